import { useMemo } from 'react';
import type { Timeline } from '../../core/results/timeline';
import type { Scenario } from '../../scenario/schema';
import { useMoment } from '../../state/clock';
import { setView, useDocument } from '../../state/document';
import { addPiezometer } from '../../state/items';
import { useResults } from '../../state/results';
import { gaugesOf } from '../../state/time';
import { useUnits, useViewOption } from '../../state/view';
import { Plot } from '../charts/Plot';
import { useReferenceRun } from '../charts/useReferenceRun';
import { Chips } from '../inputs/buttons';
import { hydrographOf } from './hydrographCurves';
import { MomentMark } from './MomentMark';
import { TextbookChip } from './TextbookChip';

const CURVES = [
  ['heads', 'Heads'],
  ['flows', 'Flows'],
  ['recession', 'Log flows'],
] as const;

export interface TimeChartProps {
  timeline: Timeline;
  scenario: Scenario;
  isFixed: boolean;
}

export function Hydrograph({ timeline, scenario, isFixed }: TimeChartProps) {
  const units = useUnits();
  const curves = useViewOption('curves') ?? (gaugesOf(scenario).length > 0 ? 'heads' : 'flows');
  const isLogarithmic = useViewOption('timeAxis') === 'logarithmic';
  const moment = useMoment() ?? timeline.end;
  const [unit, length] = units.timeUnit(isLogarithmic ? timeline.end / 30 : timeline.end);
  const other = useReferenceRun(scenario);
  const selected = useDocument((state) => state.selection?.id);
  const history = useResults(({ picture }) => (picture?.timeline === timeline ? picture.result.history : undefined));
  const withTextbook = useViewOption('textbook');
  const size = curves === 'heads' ? 1 : units.size('rate');
  const { series, undrawn, note, reference, label } = useMemo(() => {
    const choice = { curves, length, size, isLogarithmic, selected };
    const own = hydrographOf(timeline, scenario, { ...choice, history, withTextbook });
    const compared = other?.timeline && hydrographOf(other.timeline, other.scenario, choice);
    // On a logarithmic axis, an inflow and an outflow would look alike.
    const isComparable = compared && (curves !== 'recession' || compared.quantity === own.quantity);
    const behind = (isComparable ? [...compared.series, ...compared.undrawn] : []).flatMap((line) => {
      const colour = own.series.findIndex(({ name }) => name === line.name);
      return colour < 0 || line.look === 'points' ? [] : { ...line, colour };
    });
    return { ...own, reference: other && behind.length > 0 ? { name: other.name, series: behind } : undefined };
  }, [timeline, scenario, other, curves, size, length, isLogarithmic, selected, history, withTextbook]);
  const whereRead =
    curves === 'heads' ? 'Heads are read at probes and boreholes.' : 'Flows are read at boundaries and boreholes.';
  const where = series.length === 1 ? ` at ${series[0].name}` : '';
  return (
    <>
      {!isFixed && (
        <div className="chart-choice">
          <Chips
            label="Curves"
            options={CURVES}
            isOn={(own) => own === curves}
            onPick={(own) => setView({ curves: own })}
          />
          {curves === 'heads' && <TextbookChip scenario={scenario} />}
        </div>
      )}
      {series.length === 0 ? (
        <p className="empty">
          {note || whereRead}
          {curves === 'heads' && !isFixed && (
            <button type="button" onClick={addPiezometer}>
              Add a probe
            </button>
          )}
        </p>
      ) : (
        <Plot
          title="Hydrograph"
          x={{ label: `Time (${unit})`, isLogarithmic, includes: [0] }}
          y={{
            label: `${label}${where} (${curves === 'heads' ? 'm' : units.name('rate')})`,
            isLogarithmic: curves === 'recession',
            includes: curves === 'flows' ? [0] : [],
          }}
          series={series}
          undrawn={undrawn}
          note={note}
          reference={reference}
        >
          {(x, y) => (
            <MomentMark time={moment / length} x={x} y={y} read={curves === 'heads' ? [] : series.slice(0, 1)} />
          )}
        </Plot>
      )}
    </>
  );
}
