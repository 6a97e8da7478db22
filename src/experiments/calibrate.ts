// Adjusts some of a scenario's numbers until its curves meet its observations, by nonlinear least squares.
// fit/levenbergMarquardt.ts finds a minimum, fit/multistart.ts a start for it, and fit/uncertainty.ts the standard errors.
import { rangeOf } from '../core/arrays';
import { pathNamed } from './sweptParameter';
import { type Adjustable, adjustableAt } from '../scenario/adjustable';
import { DEFAULT_UNKNOWNS } from '../scenario/defaults';
import { refuse, unlessRefused } from '../scenario/errors';
import { type Message, message } from '../scenario/messages';
import { type ReadingKind, readingsOf, UNIT_OF_READING } from '../scenario/observations';
import { parseScenario } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';
import { compare, type Comparison, rmsOf, sumOfSquares } from './fit/comparison';
import { type Derived, derivedFrom } from './fit/derived';
import { levenbergMarquardt, type Minimum, type Evaluate, dampedStep, type Trial } from './fit/levenbergMarquardt';
import { faultsOf, noSignal } from './fit/diagnosis';
import { FitForecast, type Stage } from './fit/forecast';
import { bestStart, relativeMisfit } from './fit/multistart';
import { residualsIn } from './fit/pairings';
import { standardErrors } from './fit/uncertainty';
import { type Worded, worded } from './worded';

/** This is how far the fitted model misses one observation. */
export interface Misfit {
  of: string;
  kind: ReadingKind;
  /** Each is the model's value less the measured one, in the observation's own unit and sign. */
  residuals: number[];
  rms: number;
  /** Heads that were measured in time started from this level at rest. */
  rest?: number;
}

export interface Calibration {
  /** These are keyed by each parameter's name. */
  values: Record<string, number>;
  /** This is the root mean square of the residuals. It is in the unit of the levels if there are any, or else of the rates. */
  rms: number;
  /** Each reaches a standard error either way, which includes the mesh's error. It is null where the observations do not fix the value. */
  ranges: Record<string, [number, number] | null>;
  derived: Derived[];
  misfits: Misfit[];
  converged: boolean;
  warnings: Message[];
  scenario: Scenario;
}

export type Fitted = Worded<Calibration>;

export interface FitProgress {
  /** These are the best values so far, in the order of the parameters, and `rms` is their misfit. */
  values: number[];
  rms: number;
  /** The time that is left is likely to lie between these. */
  secondsLeft: [number, number];
}

/** Starts are sought on the rough mesh and the search is made on a finer one. Only its last steps are on the scenario's own. */
const UNKNOWNS = { rough: 800, search: 2500 };
/** Other starts are tried if the relative misfit is above these, at the first guess or at the fit that it leads to. */
const MOST_MISFIT = { guess: 0.7, fit: 0.1 };
/** The steps on the scenario's own mesh end after so many, or with one that is shorter than the tolerance. */
const POLISH = { mostSteps: 3, tolerance: 0.05, damping: 1e-4 };

/** Searches from the scenario's own values if they are near, and from the best of many starts if they are not or lead nowhere. */
function search(own: Trial, reaches: number[], evaluateRoughly: Evaluate, evaluate: Evaluate): Minimum {
  const from = (start: Trial) =>
    levenbergMarquardt(start, { evaluate, residualsOf: ({ residuals }) => residuals, isRough: false });
  const near = relativeMisfit(own.comparison) < MOST_MISFIT.guess ? from(own) : null;
  if (near?.converged && relativeMisfit(near.comparison) < MOST_MISFIT.fit) return near;
  const x = bestStart(reaches, evaluateRoughly)?.x;
  const comparison = x && evaluate(x);
  const isBetter = comparison && relativeMisfit(comparison) < relativeMisfit((near ?? own).comparison);
  return isBetter ? from({ x, comparison }) : (near ?? from(own));
}

/** Takes a few Gauss-Newton steps on a finer mesh, with the Jacobian of the coarser one. */
function polished(found: Minimum, evaluate: Evaluate): Minimum {
  let { x } = found;
  let comparison = evaluate(x);
  if (!comparison) return { ...found, converged: false };
  for (let count = 0, length = Infinity; count < POLISH.mostSteps && length > POLISH.tolerance; count++) {
    const step = dampedStep(found.jacobian, comparison.residuals, POLISH.damping);
    const next = x.map((at, k) => at + step[k]);
    const better: Comparison | null = evaluate(next);
    if (!better || sumOfSquares(better.residuals) >= sumOfSquares(comparison.residuals)) break;
    x = next;
    comparison = better;
    length = Math.hypot(...step);
  }
  return { ...found, x, comparison };
}

const misfitsOf = ({ pairings, weights }: Comparison): Misfit[] =>
  pairings.map((pairing) => {
    const { of, kind, start, times } = pairing;
    const residuals = residualsIn(pairing).map((own) => own / weights.get(UNIT_OF_READING[kind])!);
    return {
      of,
      kind,
      residuals,
      rms: rmsOf(residuals),
      ...(start !== null && times[0] < Infinity && { rest: start }),
    };
  });

/** `onProgress` is called after each solve. */
export function calibrate(
  scenario: Scenario,
  parameters: Adjustable[],
  onProgress?: (progress: FitProgress) => unknown,
): Calibration {
  const count = (scenario.observations ?? []).reduce((sum, own) => sum + readingsOf(own).length, 0);
  if (count < parameters.length) refuse('observations', 'tooFewMeasurements', { count });
  const valuesAt = (x: number[]) => parameters.map((parameter, k) => parameter.valueAt(x[k]));
  const scenarioAt = (x: number[]) =>
    valuesAt(x).reduce((changed, value, k) => parameters[k].set(changed, value), scenario);
  const { cells, unknowns = DEFAULT_UNKNOWNS } = scenario.mesh ?? {};
  const meshWithin = (most: number) =>
    cells || unknowns <= most ? scenario.mesh : { ...scenario.mesh, unknowns: most };
  const meshes = { starts: meshWithin(UNKNOWNS.rough), search: meshWithin(UNKNOWNS.search), polish: scenario.mesh };
  const isPolished = meshes.search !== scenario.mesh;
  const forecast = new FitForecast(parameters.length, isPolished ? unknowns / UNKNOWNS.search : 0);
  let best = { values: [] as number[], rms: Infinity, isFar: true };
  const solveAt = (x: number[], stage: Stage, solve: () => Comparison | null) => {
    const comparison = forecast.timed(stage, solve);
    const rms = comparison ? rmsOf(comparison.residuals) : Infinity;
    if (comparison && rms < best.rms)
      best = { values: valuesAt(x), rms, isFar: relativeMisfit(comparison) >= MOST_MISFIT.fit };
    if (best.rms < Infinity)
      onProgress?.({ values: best.values, rms: best.rms, secondsLeft: forecast.secondsLeft(best.isFar) });
    return comparison;
  };
  const guess = parameters.map(() => 0);
  const atGuess = solveAt(guess, 'search', () => compare({ ...scenario, mesh: meshes.search }));
  const own = { x: guess, comparison: atGuess ?? refuse('', 'startDoesNotConverge') };
  // A step that leaves what the format allows is only a bad step.
  const evaluateFor = (stage: Stage) => (x: number[]) =>
    solveAt(x, stage, () =>
      unlessRefused(() => compare(parseScenario({ ...scenarioAt(x), mesh: meshes[stage] }), own.comparison.weights)),
    );
  const reaches = parameters.map(({ reach }) => reach);
  const searched = search(own, reaches, evaluateFor('starts'), evaluateFor('search'));
  const found = isPolished ? polished(searched, evaluateFor('polish')) : searched;
  const { x, comparison, jacobian, converged } = found;
  const lost = noSignal(comparison, parameters.length);
  const { errors, warnings } = standardErrors(parameters, jacobian, comparison);
  const values = valuesAt(x);
  const rangeAt = (k: number, error: number | null): [number, number] | null => {
    if (error === null || lost) return null;
    return rangeOf([-error, error].map((change) => parameters[k].valueAt(x[k] + change)));
  };
  return {
    values: Object.fromEntries(parameters.map(({ name }, k) => [name, values[k]])),
    rms: rmsOf(comparison.residuals),
    ranges: Object.fromEntries(parameters.map(({ name }, k) => [name, rangeAt(k, errors[k])])),
    derived: parameters.flatMap(({ path }, k) => derivedFrom(scenarioAt(x), path, values[k], rangeAt(k, errors[k]))),
    misfits: misfitsOf(comparison),
    converged,
    warnings: [
      ...faultsOf(parameters, values, found, !lost),
      ...(lost ? [lost] : warnings),
      ...(converged ? [] : [message('', 'searchUnsettled')]),
      ...comparison.warnings,
    ],
    scenario: scenarioAt(x),
  };
}

/** Fits the numbers at these paths, for the command and the package. */
export function fitPaths(scenario: Scenario, paths: string[], onProgress?: (progress: FitProgress) => unknown): Fitted {
  if (paths.length === 0) refuse('', 'nothingToVary');
  // A fit takes the names that a sweep does, and reports each number by the name that it was given.
  const parameters = [...new Set(paths)].map((name) => ({
    ...adjustableAt(scenario, pathNamed(scenario, name)),
    name,
  }));
  return worded(calibrate(scenario, parameters, onProgress));
}
