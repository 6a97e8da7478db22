import { useEffect } from 'react';
import { setTool, startTracing, type Traced, usePage } from '../../state/page';
import { useIsMap } from '../../state/site';
import { finishTrace, leastPointsOf, undoTracedPoint, useTrace, watchTrace } from '../../view/tracing';
import { Chips } from '../inputs/buttons';

const TRACED: [Traced, string][] = [
  ['crack', 'Crack'],
  ['barrier', 'Barrier'],
  ['river', 'River'],
  ['zone', 'Zone'],
  ['outline', 'Outline'],
];

/** While there are points, these keys act on the trace and not on the model. */
function onKey(event: KeyboardEvent): void {
  const action = { Enter: finishTrace, Backspace: undoTracedPoint }[event.key];
  if (!action || useTrace.getState().points.length === 0 || (event.target as Element).closest('input, textarea'))
    return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

/** Chooses what is traced, and ends a trace. */
export function TraceBar() {
  const traced = usePage((state) => state.traced);
  const count = useTrace((state) => state.points.length);
  const isMap = useIsMap();
  useEffect(watchTrace, []);
  useEffect(() => {
    addEventListener('keydown', onKey, true);
    return () => removeEventListener('keydown', onKey, true);
  }, []);
  return (
    <div className="trace-bar" role="group" aria-label="Tracing">
      {count === 0 ? (
        <>
          <Chips
            label="What to trace"
            options={TRACED.filter(([own]) => isMap || own !== 'river')}
            isOn={(own) => own === traced}
            onPick={startTracing}
          />
          <span>{traced === 'river' ? 'Click along it, downstream' : 'Click its points'}</span>
          <button type="button" onClick={() => setTool('select')}>
            Done
          </button>
        </>
      ) : (
        <>
          <span>Click the last point again to finish</span>
          <button type="button" onClick={undoTracedPoint}>
            Back
          </button>
          <button type="button" className="primary" disabled={count < leastPointsOf(traced)} onClick={finishTrace}>
            Finish
          </button>
        </>
      )}
    </div>
  );
}
