// Words the answer in the user's units.
import type { Answer, Result } from '../core/results/solution';
import {
  answerName,
  type Bounded,
  compareAnswers,
  describeTrust,
  errorEstimateOf,
  drawdownOf,
  formatCertain,
  meshErrorWords,
} from '../io/answer';
import { readable, typeset, type Units } from '../io/readable';

export const kindOf = ({ quantity }: Answer) => (quantity === 'flow' ? 'rate' : 'length');

export function inUnits(answer: Answer, units: Units): Bounded {
  const size = units.size(kindOf(answer));
  return { quantity: answer.quantity, value: answer.value / size, low: answer.low / size, high: answer.high / size };
}

const certain = (bounded: Bounded): string => typeset(formatCertain(bounded));

/** A head has no natural size to be a share of, so its error estimate is given in metres, rounded up. */
export function trustOf(result: Result): string {
  const error = errorEstimateOf(result.answer);
  if (result.answer.quantity !== 'head' || error === 0) return describeTrust(result);
  return meshErrorWords(result.answer, `${readable(error, 1)} m`);
}

/** Says how much of the rain the ground cannot take, if that is a hundredth or more. */
function runoffWords({ boundaries }: Result): string {
  const rained = Object.values(boundaries).filter(({ runoff }) => runoff !== undefined);
  const lost = rained.reduce((sum, { runoff = 0 }) => sum + runoff, 0);
  const percent = (100 * lost) / rained.reduce((sum, { entering }) => sum + entering, lost);
  return percent >= 1 ? `${percent > 99 ? 'over 99' : Math.round(percent)}% of rain runs off` : '';
}

export interface Headline {
  name: string;
  figure: string;
  aside: string;
  /** Where the figure is a ratio or a change, this gives the present answer itself. */
  now?: string;
}

/** The baseline is the run that the answer is compared with: a pinned one, or the rock without its fractures. */
export type Baseline = { result: Result; isPinned: boolean };

/** A level above its rest, as after a slug, is a rise. */
const drawdownInWords = (figure: string): string =>
  /^−[^ ]*$/.test(figure) ? `rise ${figure.slice(1)} m` : `drawdown ${figure} m`;

export function headlineOf(result: Result, units: Units, baseline?: Baseline): Headline {
  const { answer, flow } = result;
  const name = answerName(result);
  const amount = `${certain(inUnits(answer, units))} ${units.name(kindOf(answer))}`;
  const isFlow = answer.quantity === 'flow';
  const change = baseline && compareAnswers(answer, baseline.result.answer);
  const drawdown = drawdownOf(result);
  if (!change) {
    // With time, `flow` is only a sum of net inflows.
    const flowing = !isFlow && !result.history && flow > 0 ? `with ${units.amount(flow, 'rate', 2)} flowing` : '';
    const aside = drawdown
      ? drawdownInWords(certain(drawdown))
      : [flowing, runoffWords(result)].filter(Boolean).join('; ');
    return { name, figure: amount, aside };
  }
  const otherDrawdown = !isFlow && drawdownOf(baseline.result);
  if (drawdown && otherDrawdown)
    return {
      name: `Drawdown in ${answer.of}`,
      figure: `${certain(drawdown)} m`,
      aside: `${certain(otherDrawdown)} m ${baseline.isPinned ? 'when pinned' : 'without fractures'}`,
    };
  const other = baseline.isPinned ? `the pinned ${answer.quantity}` : `the ${answer.quantity} without fractures`;
  const now = `now ${amount}`;
  if (isFlow) return { name, figure: `${certain(change)} ×`, aside: other, now };
  const changed = `Change in ${name[0].toLowerCase()}${name.slice(1)}`;
  return { name: changed, figure: `${certain(change)} m`, aside: `from ${other}`, now };
}
