// Marks a number or a line on the student's own page, as the teacher's page will.
import { useMemo } from 'react';
import { marginOf, type RightAnswer, type RightValue } from '../../experiments/rightAnswer';
import { clamp } from '../../geometry/vector';
import { type Answer, type AnswerUnit, hasEitherSign, type Mark, markOf } from '../../io/homework/question';
import { readable } from '../../io/readable';
import type { Step } from '../../scenario/exercise';
import type { ExploreApi } from '../../workers/explore.worker';
import { BatchProgress } from '../BatchProgress';
import { explorePool } from '../explore/background';
import { type Plan, useBatch } from '../useBatch';
import { digitsFor, inUnit } from './NumberAnswer';

export function valueInWords({ value, error }: RightValue, unit: AnswerUnit): string {
  if (error === 0) return inUnit(value, unit, digitsFor(value, unit.kind));
  const digits = clamp(Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 1, 2, 8);
  return `${inUnit(value, unit, digits)}, give or take ${readable(error / unit.size, 1)}`;
}

function lineInWords({ miss = Infinity, allowed = 0 }: Mark): string {
  if (!Number.isFinite(miss)) return 'Your line lies outside the site.';
  return `Your dashed line lies ${readable(miss, 2)} m from the fracture on average, and ${readable(allowed)} m was allowed.`;
}

export function Verdict({ step, answer, unit }: { step: Step; answer: Answer; unit?: AnswerUnit }) {
  const plan = useMemo(
    (): Plan<ExploreApi, RightAnswer | null> => ({ tasks: [(api) => api.rightAnswer(step)] }),
    [step],
  );
  const batch = useBatch(explorePool, plan);
  const [right] = batch.results;
  const yours =
    unit && typeof answer === 'number' ? `You gave ${inUnit(answer, unit, digitsFor(answer, unit.kind))}. ` : '';
  if (right === undefined)
    return batch.state === 'running' ? (
      <p className="hint">{`${yours}Working out the answer…`}</p>
    ) : (
      <BatchProgress batch={batch} noun="solves" />
    );
  const mark = markOf(step, answer, right);
  if (!right || !mark)
    return <p className="warning">{`${yours}The model gives no right answer here, so this step is not marked.`}</p>;
  // Where either sign is right, the model's value is written with the student's.
  const isNegative = typeof answer === 'number' && answer < 0;
  const asAnswered = (own: RightValue) =>
    hasEitherSign(step.number!, own) ? { ...own, value: (isNegative ? -1 : 1) * Math.abs(own.value) } : own;
  return (
    <>
      <p className="verdict" role="status" data-right={mark.isRight}>
        <b>{mark.isRight ? 'You were right. ' : 'Not quite. '}</b>
        {'value' in right ? `${yours}The model has ${valueInWords(asAnswered(right), unit!)}.` : lineInWords(mark)}
      </p>
      {'value' in right && mark.isRight && mark.miss! > marginOf(step.number!, right.value) && (
        <p className="hint">That is outside the tolerance, but the model itself is no surer.</p>
      )}
      {'value' in right && right.warning && <p className="warning">{right.warning}</p>}
    </>
  );
}
