import type { Formula } from '../../scenario/expression';
import type { ModelBoundary } from '../model/model';

/** What a condition can do to a stretch of boundary. Each way of discretising says how. */
interface Effects<Outcome> {
  fixHead(head: Formula): Outcome;
  addInflow(inflow: Formula): Outcome;
}

/** The one place that tells the kinds of boundary apart. */
export function impose<Outcome>({ condition }: ModelBoundary, effects: Effects<Outcome>): Outcome {
  switch (condition.kind) {
    case 'head':
      return effects.fixHead(condition.head);
    case 'inflow':
      return effects.addInflow(condition.inflow);
  }
}

const FIXES_HEAD: Effects<boolean> = { fixHead: () => true, addInflow: () => false };

/** Where it does not, the water that enters is a term of the system, and the assembler keeps account of it. */
export const fixesHead = (boundary: ModelBoundary): boolean => impose(boundary, FIXES_HEAD);
