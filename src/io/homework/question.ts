// What a step asks for, in which unit, and whether an answer to it is right.
import { marginOf, type RightAnswer, type RightValue } from '../../experiments/rightAnswer';
import { pointsWithin } from '../../experiments/survey';
import { distance, toVec3 } from '../../geometry/vector';
import type { Step } from '../../scenario/exercise';
import { siteOf } from '../../scenario/homework/hiding';
import type { NumberQuestion } from '../../scenario/homework/schema';
import type { Domain, Point, Scenario } from '../../scenario/schema';
import { parameterFor } from '../../scenario/vary';
import { Units } from '../readable';
import { unitFactor, type UnitKind } from '../units';

/** An answer is the index of a choice, a number in the unit that is stored, or the two ends of a line. */
export type Answer = number | Point[];

export function kindOfQuestion(step: Step): 'choice' | 'number' | 'line' | null {
  if (step.choices?.length) return 'choice';
  return step.number ? 'number' : siteOf(step)?.locate ? 'line' : null;
}

const UNITS_OF_QUANTITIES: Partial<Record<string, UnitKind>> = {
  flow: 'rate',
  boundary: 'rate',
  probe: 'length',
  well: 'length',
  peak: 'concentration',
  recovery: 'none',
};

export interface AnswerUnit {
  kind: UnitKind;
  name: string;
  /** This is its size in the unit that is stored. */
  size: number;
}

/** A unit that does not suit the question gives way to the page's own, and the editor warns of it. */
export function unitOfAnswer({ quantity, parameter = '', of, unit }: NumberQuestion, scenario: Scenario): AnswerUnit {
  const kind = quantity
    ? (UNITS_OF_QUANTITIES[quantity.kind] ?? 'duration')
    : (parameterFor(scenario, { parameter, of })?.unit ?? 'none');
  const size = unit === undefined ? undefined : unitFactor(unit, kind);
  const units = new Units(scenario.view?.units);
  return size ? { kind, name: unit!, size } : { kind, name: units.name(kind), size: units.size(kind) };
}

const meanDistance = (from: Point[], to: Point[]): number =>
  from.reduce((sum, point) => sum + Math.min(...to.map((other) => distance(toVec3(point), toVec3(other)))), 0) /
  from.length;

/** Both ways are measured, so that neither a short line on the fracture nor a long one across it will do. */
export function distanceFromTrace(domain: Domain, line: Point[], trace: Point[]): number {
  const drawn = pointsWithin(domain, line);
  return drawn.length === 0 ? Infinity : Math.max(meanDistance(drawn, trace), meanDistance(trace, drawn));
}

export interface Mark {
  isRight: boolean;
  /** For a number or a line: how far off it is, and how far off it may be. */
  miss?: number;
  allowed?: number;
}

/** Rounding must not fail an answer that is exactly at the edge of the tolerance. */
const ROUNDING = 1e-9;

/** Students are told no rule of signs, so an outflow or a pumping rate may be given as positive or as negative. */
export const hasEitherSign = ({ quantity }: NumberQuestion, { isRate }: RightValue): boolean =>
  isRate ?? quantity?.kind === 'boundary';

/** Null if the step has no right answer. A step that was left blank is wrong. */
export function markOf(step: Step, answer: Answer | null, right?: RightAnswer | null): Mark | null {
  const { number, site, model } = step;
  if (kindOfQuestion(step) === 'choice') return step.answer === undefined ? null : { isRight: answer === step.answer };
  if (!right) return null;
  const marked = (miss: number, allowed: number) => ({ isRight: miss <= allowed * (1 + ROUNDING), miss, allowed });
  if ('trace' in right) {
    const miss = Array.isArray(answer) ? distanceFromTrace(model.domain as Domain, answer, right.trace) : Infinity;
    return marked(miss, site!.locate!.within);
  }
  const compared = hasEitherSign(number!, right) ? Math.abs : (own: number) => own;
  const miss = typeof answer === 'number' ? Math.abs(compared(answer) - compared(right.value)) : Infinity;
  return marked(miss, Math.max(marginOf(number!, right.value), right.error));
}
