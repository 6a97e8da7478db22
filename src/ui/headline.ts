// The answer in the user's units and words.
import type { Answer, Result } from '../core/results/solution';
import { answerName, type Bounded, compareAnswers, drawdownOf, formatCertain } from '../io/answer';
import { typeset, type Units } from '../io/readable';

export const kindOf = ({ quantity }: Answer) => (quantity === 'flow' ? 'rate' : 'length');

export function inUnits(answer: Answer, units: Units): Bounded {
  const size = units.size(kindOf(answer));
  return { value: answer.value / size, low: answer.low / size, high: answer.high / size };
}

const certain = (bounded: Bounded): string => typeset(formatCertain(bounded));

export function headlineOf(
  result: Result,
  units: Units,
  baseline?: { answer: Answer; isPinned: boolean },
): { name: string; figure: string; aside: string } {
  const { answer, flow } = result;
  const name = answerName(result);
  const amount = `${certain(inUnits(answer, units))} ${units.name(kindOf(answer))}`;
  const isFlow = answer.quantity === 'flow';
  const change = baseline && compareAnswers(answer, baseline.answer);
  if (!change) {
    const drawdown = drawdownOf(result);
    const flowing = !isFlow && flow > 0 ? `with ${units.amount(flow, 'rate', 2)} flowing` : '';
    return { name, figure: amount, aside: drawdown ? `drawdown ${certain(drawdown)} m` : flowing };
  }
  const other = baseline.isPinned ? `the pinned ${answer.quantity}` : `the ${answer.quantity} without fractures`;
  return isFlow
    ? { name, figure: `${certain(change)} ×`, aside: `${other};\nnow ${amount}` }
    : {
        name: `Change in ${name[0].toLowerCase()}${name.slice(1)}`,
        figure: `${certain(change)} m`,
        aside: `from ${other};\nnow ${amount}`,
      };
}
