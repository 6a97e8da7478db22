import type { Result } from '../../core/results/solution';
import type { Units } from '../../io/readable';
import { headlineOf } from '../headline';

/** What a figure says of the answer. Side by side, each run has its own number, and their ratio or difference follows. */
export function answerLines(
  result: Result,
  units: Units,
  baseline: { result: Result; isPinned: boolean } | undefined,
  isSideBySide: boolean,
): string[][] {
  const sentence = ({ name, figure, aside }: ReturnType<typeof headlineOf>) =>
    `${name}: ${figure}${aside && `, ${aside}`}`;
  const compared = headlineOf(result, units, baseline);
  // The headline of a comparison has a second line, for the present answer.
  const [against, present] = compared.aside.split(';\n');
  const change = `${compared.name}: ${compared.figure} ${against}`;
  if (!baseline || !isSideBySide) return [[present ? `${change}; ${present}` : sentence(compared)]];
  return [[baseline.result, result].map((own) => sentence(headlineOf(own, units))), ...(present ? [[change]] : [])];
}
