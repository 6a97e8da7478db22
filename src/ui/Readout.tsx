import { ChevronDown, TriangleAlert } from 'lucide-react';
import type { Answer, Result } from '../core/results/solution';
import { clamp } from '../geometry/vector';
import { formatBounds } from '../io/answer';
import { readable, typeset } from '../io/readable';
import { useBaseline } from '../state/baseline';
import { useHidden } from '../state/concealment';
import { stopSolving, useResults } from '../state/results';
import { useUnits } from '../state/view';
import { type Headline, headlineOf, inUnits, kindOf, trustOf } from './headline';
import { Icon } from './inputs/buttons';
import { MenuButton } from './inputs/MenuButton';
import { UnitFields } from './panel/UnitFields';
import { Warnings } from './panel/WaterBudget';
import { useIsDragging, useIsFaded } from './useSolveState';

function basisOf({ guaranteed, approximated }: Answer, hasWaterTable: boolean): string {
  if (guaranteed) return 'A theorem gives these bounds, and more unknowns narrow them.';
  if (hasWaterTable) return 'With a water table this is an estimate, as the wet rock is itself found on the mesh.';
  if (approximated === 'discs')
    return 'Discs are meshed as polygons. A theorem bounds the polygons’ answer, and the difference is estimated.';
  if (approximated === 'gaps') return 'There is no guarantee, as the mesh may open or close a narrow gap.';
  return 'There is no guarantee with time, wells, pipes, drains, expressions, random fields, inertia or the papers’ own methods.';
}

function RangeCard({ result: { answer, unknowns, seconds, history, waterTable } }: { result: Result }) {
  const units = useUnits();
  const bounded = inUnits(answer, units);
  const { value, low, high } = bounded;
  const place = high > low ? (value - low) / (high - low) : 0.5;
  const digits = high > low ? clamp(Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 2, 2, 8) : 5;
  return (
    <div className="range-card" data-guaranteed={answer.guaranteed}>
      <p>{`The model’s exact answer is ${answer.guaranteed ? 'certain' : 'estimated'} to lie in`}</p>
      <b>{`${typeset(formatBounds(bounded))} ${units.name(kindOf(answer))}`}</b>
      <div className="range-bar" aria-hidden="true">
        <i style={{ left: `${100 * place}%` }} />
      </div>
      <p className="range-best">{`Best value ${readable(value, digits)}`}</p>
      <p className="hint">
        {basisOf(answer, waterTable !== undefined)} The range covers the error of the mesh alone, not that of the rock
        you described or of the model’s assumptions.
      </p>
      {history && (
        <p className="hint">{`Over the whole run, the mesh may put a curve of heads off by ${readable(100 * history.error.head, 1)}% of its own peak, and flows by ${readable(100 * history.error.flow, 1)}% of the largest.`}</p>
      )}
      <p className="hint">{`${unknowns.toLocaleString('en')} unknowns, in ${seconds.total.toFixed(2)}\u00a0s.`}</p>
    </div>
  );
}

function stateInWords(status: string, hasResult: boolean, isDragging: boolean): string {
  if (status === 'done') return 'Solved';
  if (status === 'failed') return 'Not solved';
  if (!hasResult) return 'Solving…';
  return isDragging ? 'Draft' : 'Refining…';
}

function Status({ offersUnits }: { offersUnits: boolean }) {
  const status = useResults((state) => state.status);
  const stepped = useResults((state) => state.stepped);
  const picture = useResults((state) => state.picture);
  const isDragging = useIsDragging();
  const result = useIsFaded() ? undefined : picture?.result;
  const state = stateInWords(status, Boolean(result), isDragging);
  const card = result && (
    <>
      <Warnings />
      <RangeCard result={result} />
      {offersUnits && <UnitFields />}
    </>
  );
  return (
    <div className="status" data-running={status === 'running' || undefined} data-unknowns={result?.unknowns}>
      {status === 'running' && stepped !== null && <progress aria-label="Through time" value={stepped} />}
      {status === 'running' && !isDragging && (
        <button type="button" className="link late" onClick={stopSolving}>
          Stop
        </button>
      )}
      <MenuButton
        title="The range, the mesh and the units"
        staysOpen
        content={card ?? <p className="hint">There is no answer yet.</p>}
      >
        {result ? `${state} · ${trustOf(result)}` : state}
        {Boolean(result?.warnings.length) && (
          <TriangleAlert className="warned" size={15} role="img" aria-label="with a warning" />
        )}
        <Icon of={ChevronDown} size={14} />
      </MenuButton>
    </div>
  );
}

const NO_HEADLINE: Headline = { name: 'Flow', figure: '–', aside: '' };

export function Readout({ offersUnits }: { offersUnits: boolean }) {
  const status = useResults((state) => state.status);
  const picture = useResults((state) => state.picture);
  const isFaded = useIsFaded();
  const baseline = useBaseline((state) => state.shown);
  const units = useUnits();
  const isHidden = useHidden().headline;
  const answer = picture?.result.answer;
  const other = baseline ? { result: baseline.picture.result, isPinned: baseline.isPinned } : undefined;
  const { name, figure, aside, now } = picture ? headlineOf(picture.result, units, other) : NO_HEADLINE;
  if (isHidden)
    return (
      <div className="readout">
        <p className="withheld">Results are hidden until you answer.</p>
      </div>
    );
  return (
    <div className="readout">
      <div className="headline" data-stale={isFaded}>
        <span title={name}>{name}</span>
        <output
          aria-label={answer?.quantity === 'head' ? 'Head' : 'Flow'}
          aria-live={status === 'done' && !picture?.timeline ? 'polite' : 'off'}
          data-value={answer?.value}
        >
          {figure}
        </output>
        {aside && <span className="aside">{now ? `${aside};\n${now}` : aside}</span>}
      </div>
      <Status offersUnits={offersUnits} />
    </div>
  );
}
