// Reads the right answer to a step's question from its model. The student's page and the teacher's both call this.
import { DEFAULT_UNKNOWNS } from '../scenario/defaults';
import type { Step } from '../scenario/exercise';
import { stepFor } from '../scenario/homework/draws';
import { DEFAULT_TOLERANCE, type NumberQuestion } from '../scenario/homework/schema';
import type { Point, Scenario } from '../scenario/schema';
import { scenarioAt } from '../scenario/steps';
import { parameterFor } from '../scenario/vary';
import { measureWithNoise, type Quantity, type Watch } from './measure';
import { headSpread, type Solved } from './noise';
import { pointsWithin } from './survey';

export interface RightValue {
  value: number;
  /** The model's exact value may be this far from it. */
  error: number;
  warning?: string;
  /** This is set for a rate that the model is given, whose sign says which way the water goes. */
  isRate?: true;
}

/** A fracture's trace is given by even points along its part within the model. */
export type RightAnswer = RightValue | { trace: Point[] };

/** Each mesh has this many times the unknowns of the last. */
const GROWTH = 4;
const LEAST_UNKNOWNS = 300;

export const marginOf = ({ within, tolerance = DEFAULT_TOLERANCE }: NumberQuestion, value: number): number =>
  within ?? tolerance * Math.abs(value);

/** A result states the error of its headline. That share is taken for its other numbers too. */
function statedError(solved: Solved, { kind }: Quantity, value: number): number {
  const { error, flow } = solved.result;
  const scale = kind === 'probe' || kind === 'well' ? headSpread(solved) : kind === 'time' ? value : flow;
  return (error.flow ?? 0) * scale;
}

function valueOn(scenario: Scenario, quantity: Watch): RightValue | null {
  let solved: Solved | undefined;
  const measured = measureWithNoise(scenario, quantity, (own) => (solved = own));
  if (!measured || !Number.isFinite(measured.value)) return null;
  const { value, noise } = measured;
  const error = Math.max(noise, solved ? statedError(solved, quantity, value) : 0);
  return { value, error, warning: solved?.result.warnings[0] };
}

/**
 * The error is at least the change from a mesh with a quarter of the unknowns. A class takes hundreds of solves, so the
 * model's whole budget is spent only where a quarter of it leaves an error that matters to the mark.
 */
function solvedValue(scenario: Scenario, asked: NumberQuestion, quantity: Quantity): RightValue | null {
  if (scenario.mesh?.cells) return valueOn(scenario, { ...quantity, isThorough: true });
  const budget = scenario.mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  const on = (unknowns: number) =>
    valueOn(
      { ...scenario, mesh: { ...scenario.mesh, unknowns: Math.round(unknowns) } },
      { ...quantity, isThorough: unknowns === budget },
    );
  const compared = (fine: RightValue | null, coarse: RightValue | null) =>
    fine && { ...fine, error: Math.max(fine.error, coarse ? Math.abs(fine.value - coarse.value) : 0) };
  const middle = on(Math.max(budget / GROWTH, Math.min(budget, LEAST_UNKNOWNS)));
  const suffices = (found: RightValue | null) =>
    found && !found.warning && found.error <= marginOf(asked, found.value) / 2;
  if (suffices(middle) && budget / GROWTH ** 2 >= LEAST_UNKNOWNS) {
    const coarse = on(budget / GROWTH ** 2);
    const checked = coarse && compared(middle, coarse);
    if (suffices(checked)) return checked;
  }
  return compared(on(budget), middle);
}

/** Null if the model lacks what is asked for, or does not converge. With a name, that student's numbers are drawn first. */
export function rightAnswer(step: Step, name?: string): RightAnswer | null {
  const { number, site } = step;
  const scenario = scenarioAt(name === undefined ? step : stepFor(step, name), {}, {});
  if (number?.quantity) return solvedValue(scenario, number, number.quantity);
  if (number?.parameter) {
    const { value, unit } = parameterFor(scenario, { parameter: number.parameter, of: number.of }) ?? {};
    return value === undefined ? null : { value, error: 0, ...(unit === 'rate' && { isRate: true }) };
  }
  const fracture = scenario.fractures.find(({ id, hidden }) => id === site?.locate?.of && !hidden);
  const trace = pointsWithin(scenario.domain, fracture?.points ?? []);
  return trace.length > 1 ? { trace } : null;
}

/** Whether the model's own error would be allowed in place of a much tighter tolerance. */
export const isLooselyMarked = (asked: NumberQuestion, { value, error }: RightValue): boolean =>
  error > 2 * marginOf(asked, value);
