import type { Step } from '../../scenario/exercise';
import type { Predictions } from '../../state/predictions';

/** Every step with a right answer counts, whether or not the student asked to have it marked. Null for fewer than two. */
export function scoreOf(steps: Step[], predictions: Predictions): string | null {
  const marked = steps.flatMap(({ answer }, index) =>
    answer === undefined ? [] : { number: index + 1, answer, guess: predictions[index + 1]?.guess },
  );
  if (marked.length < 2) return null;
  const score = `${marked.filter(({ guess, answer }) => guess === answer).length} of ${marked.length} predictions right`;
  const skipped = marked.filter(({ guess }) => guess === undefined).map(({ number }) => String(number));
  if (skipped.length === 0) return `Finished, with ${score}.`;
  const numbers = new Intl.ListFormat('en-GB').format(skipped);
  return `${score}. ${skipped.length > 1 ? `Steps ${numbers} still need` : `Step ${numbers} still needs`} one.`;
}
