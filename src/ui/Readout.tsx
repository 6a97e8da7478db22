import type { Answer } from '../core/results/solution';
import { clamp } from '../geometry/vector';
import {
  answerName,
  compareAnswers,
  describeTrust,
  drawdownOf,
  formatBounds,
  formatCertain,
  unitOf,
} from '../io/answer';
import { useBaseline } from '../state/baseline';
import { useDocument } from '../state/document';
import { stopSolving, useResults } from '../state/results';
import { readable, typeset } from './readable';

function Status() {
  const { status, picture, isStale } = useResults();
  const isDragging = useDocument((state) => state.gesture?.isDrag ?? false);
  if (status === 'failed') return <p className="status">Not solved</p>;
  const result = picture?.result;
  const facts = result ? `${describeTrust(result)} · ${result.unknowns.toLocaleString('en')} unknowns` : '';
  if (status === 'done')
    return <p className="status">{`Solved · ${facts} · ${result?.seconds.total.toFixed(2)}\u00a0s`}</p>;
  return (
    <p className="status" data-running>
      {isDragging ? `Draft · ${facts}` : isStale || !picture ? 'Solving…' : `Refining… ${facts}`}
      {!isDragging && (
        <button type="button" className="link late" onClick={stopSolving}>
          Stop
        </button>
      )}
    </p>
  );
}

/** The page's font has no raised minus, and not every machine has one that does. */
function Figure({ text }: { text: string }) {
  return text.split(/(⁻)/).map((part, index) =>
    part === '⁻' ? (
      <span key={index} className="raised-minus">
        ⁻
      </span>
    ) : (
      part
    ),
  );
}

function RangeOf({ answer }: { answer: Answer }) {
  const { value, low, high, guaranteed } = answer;
  const place = high > low ? (value - low) / (high - low) : 0.5;
  const digits = high > low ? clamp(Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 2, 2, 8) : 5;
  return (
    <details className="range">
      <summary>Range</summary>
      <div className="range-card" data-guaranteed={guaranteed}>
        <p>{guaranteed ? 'The exact answer is certain to lie in' : 'The exact answer is estimated to lie in'}</p>
        <b>
          <Figure text={`${typeset(formatBounds(answer))} ${unitOf(answer)}`} />
        </b>
        <div className="range-bar" aria-hidden="true">
          <i style={{ left: `${100 * place}%` }} />
        </div>
        <p className="range-best">
          <Figure text={`Best value ${readable(value, digits)}`} />
        </p>
        <p className="hint">
          {guaranteed
            ? 'A theorem gives these bounds, and more unknowns narrow them.'
            : 'There is no guarantee with wells, pipes, springs, expressions, inertia or the papers’ own methods.'}{' '}
          The range covers the error of the mesh, not that of the rock you described.
        </p>
      </div>
    </details>
  );
}

export function Readout() {
  const { picture, isStale, status } = useResults();
  const isDragging = useDocument((state) => state.gesture?.isDrag ?? false);
  const baseline = useBaseline((state) => state.shown);
  const answer = picture?.result.answer;
  const name = picture ? answerName(picture.result) : 'Flow';
  const amount = answer ? `${typeset(formatCertain(answer))} ${unitOf(answer)}` : '–';
  const change = answer && baseline && compareAnswers(answer, baseline.picture.result.answer);
  const isFlow = answer?.quantity !== 'head';
  const other = baseline?.isPinned ? `the pinned ${answer?.quantity}` : `the ${answer?.quantity} without fractures`;
  const flowing =
    picture && !isFlow && picture.result.flow > 0 ? `with ${readable(picture.result.flow, 2)} m³/s flowing` : '';
  const drawdown = picture && drawdownOf(picture.result);
  const usual = drawdown ? `drawdown ${typeset(formatCertain(drawdown))} m` : flowing;
  const aside = change ? `${isFlow ? '' : 'from '}${other}; now ${amount}` : usual;
  return (
    <div className="readout">
      <div className="headline" data-stale={isStale && !isDragging}>
        <span>{change && !isFlow ? `Change in ${name[0].toLowerCase()}${name.slice(1)}` : name}</span>
        <output
          aria-label={isFlow ? 'Flow' : 'Head'}
          aria-live={status === 'done' ? 'polite' : 'off'}
          data-value={answer?.value}
        >
          <Figure text={change ? `${typeset(formatCertain(change))} ${isFlow ? '×' : 'm'}` : amount} />
        </output>
        {aside && (
          <span>
            <Figure text={aside} />
          </span>
        )}
        {answer && <RangeOf answer={answer} />}
      </div>
      <Status />
    </div>
  );
}
