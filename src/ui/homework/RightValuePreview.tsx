// Shows the teacher the right value as it will be marked, and warns if the model is too unsure of it.
import { useMemo } from 'react';
import { isLooselyMarked, type RightAnswer } from '../../experiments/rightAnswer';
import type { AnswerUnit } from '../../io/homework/question';
import type { NumberQuestion } from '../../scenario/homework/schema';
import { modelOf } from '../../scenario/steps';
import { isArrival } from '../../scenario/view';
import { useScenario } from '../../state/document';
import { whenIdle } from '../../state/results';
import type { ExploreApi } from '../../workers/explore.worker';
import { explorePool } from '../explore/background';
import { Flaw } from '../guide/Flaw';
import { type Plan, useBatch } from '../useBatch';
import { valueInWords } from './Verdict';

const REMEDIES = {
  flow: 'Widen the tolerance, or give the mesh more unknowns.',
  tracer:
    'Widen the tolerance, or follow more particles. The time to half the peak is usually the surest of the times.',
};

export function RightValuePreview({ asked, unit }: { asked: NumberQuestion; unit: AnswerUnit }) {
  const scenario = useScenario();
  // The step goes by its text, so that rewording the question does not solve it again.
  const text = JSON.stringify({ controls: [], number: asked, model: modelOf(scenario) });
  const plan = useMemo(
    (): Plan<ExploreApi, RightAnswer | null> => ({
      tasks: [(api) => api.rightAnswer(JSON.parse(text))],
      whenClear: whenIdle,
    }),
    [text],
  );
  const { results, state } = useBatch(explorePool, plan);
  const [right] = results;
  if (right === undefined) return state === 'running' && <p className="hint">Working out the right value…</p>;
  if (!right || !('value' in right))
    return <Flaw text="The model gives no such value, so this step would not be marked." />;
  const remedy = REMEDIES[isArrival(asked.quantity!.kind) ? 'tracer' : 'flow'];
  return (
    <>
      <p data-right-value>{`This model has ${valueInWords(right, unit)}.`}</p>
      {isLooselyMarked(asked, right) && (
        <Flaw text={`That error is over twice your tolerance, and any answer within it would pass. ${remedy}`} />
      )}
    </>
  );
}
