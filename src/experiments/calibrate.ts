// Adjusts some of a scenario's numbers until its curves meet its observations, by least squares (Levenberg and Marquardt).
import { sumOfProducts } from '../core/arrays';
import { headReader, readingsAt } from '../core/results/timeline';
import { solve } from '../core/solve';
import { principalAxes } from '../geometry/principalAxes';
import { DEFAULT_UNKNOWNS } from '../scenario/defaults';
import { InputError, refuse } from '../scenario/errors';
import type { Adjustable } from '../scenario/adjustable';
import { parseScenario } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';

export interface Calibration {
  /** By name. */
  values: Record<string, number>;
  /** Of what the curves miss the observations by, in m. */
  rms: number;
  /** For each value, a standard error either way; null where the observations do not fix it. */
  ranges: Record<string, [number, number] | null>;
  converged: boolean;
  warnings: string[];
  scenario: Scenario;
}

/** The search is made on this budget, and only its last steps on the scenario's own. */
const SEARCH_UNKNOWNS = 2500;
/** In each parameter's own unit of change. Each solve has its own mesh, so a slope needs a wide base. */
const [NUDGE, LONGEST_STEP, SETTLED] = [0.1, 2.5, 2e-3];
const MOST_STEPS = 40;
/** A change that moves the curves by less than this share of their size is lost in the mesh's error. */
const UNSEEN = 3e-3;
/** The cosine between two parameters' effects, beyond which they are as one. */
const ALIKE = 0.998;

/** What the curves miss each observation by, and how far they move; null if the solve did not converge. */
function misfitOf(scenario: Scenario): { misses: Float64Array; size: number } | null {
  const { result, timeline } = solve(scenario);
  if (!result.converged || !timeline) return null;
  const pairs = (scenario.observations ?? []).flatMap(({ of, times, heads, drawdowns = [] }, index) => {
    const read = headReader(timeline.layout, of);
    const start = read(readingsAt(timeline, 0));
    if (Number.isNaN(start)) refuse(`observations[${index}].of`, `"${of}" has no head, as it lies outside the model`);
    return times.map((time, k) => [read(readingsAt(timeline, time)) - start, heads ? heads[k] - start : -drawdowns[k]]);
  });
  return {
    misses: Float64Array.from(pairs, ([model, measured]) => model - measured),
    size: Math.sqrt(pairs.reduce((sum, [, measured]) => sum + measured ** 2, 0)),
  };
}

const squares = (values: Float64Array): number => sumOfProducts(values, values);
const axesOf = (slopes: Float64Array[]) => principalAxes(slopes.map((a) => slopes.map((b) => sumOfProducts(a, b))));

/** Gauss and Newton's step, damped by this share of the stiffest direction, and no longer than is safe. */
function stepFrom(slopes: Float64Array[], misses: Float64Array, damping: number): number[] {
  const axes = axesOf(slopes);
  const pull = slopes.map((slope) => -sumOfProducts(slope, misses));
  const parts = axes.map(
    ({ value, direction }) =>
      direction.reduce((sum, part, k) => sum + part * pull[k], 0) / (value + damping * axes[0].value) || 0,
  );
  const step = slopes.map((_, k) => axes.reduce((sum, { direction }, axis) => sum + parts[axis] * direction[k], 0));
  return step.map((part) => part * Math.min(1, LONGEST_STEP / Math.hypot(...step)));
}

/** Each parameter's standard error, or null where the observations do not fix it, and why not. */
function doubtsOf(names: string[], slopes: Float64Array[], misses: Float64Array, size: number) {
  const lengths = slopes.map((slope) => Math.sqrt(squares(slope)));
  const isSeen = lengths.map((length) => length > UNSEEN * size);
  const seen = [...names.keys()].filter((k) => isSeen[k]);
  const warnings = names.flatMap((name, k) => (isSeen[k] ? [] : `The observations hardly depend on ${name}.`));
  const axes = axesOf(seen.map((k) => slopes[k].map((slope) => slope / lengths[k])));
  const loose = new Set<number>();
  for (const { direction } of axes.filter(({ value }) => value < 1 - ALIKE)) {
    // One with a small effect takes part if it must change much to keep the curves as they are.
    const changes = seen.map((k, place) => Math.abs(direction[place]) / lengths[k]);
    const alike = seen.filter(
      (_, place) => Math.abs(direction[place]) > 0.2 || changes[place] > Math.max(...changes) / 2,
    );
    for (const k of alike) loose.add(k);
    warnings.push(
      `The observations cannot tell ${alike.map((k) => names[k]).join(' from ')}: other values would fit as well.`,
    );
  }
  const variance = squares(misses) / Math.max(1, misses.length - names.length);
  const errors = names.map((_, k) => {
    if (!isSeen[k] || loose.has(k)) return null;
    const spread = axes.reduce(
      (sum, { value, direction }) => sum + direction[seen.indexOf(k)] ** 2 / Math.max(value, 1 - ALIKE),
      0,
    );
    return Math.sqrt(variance * spread) / lengths[k];
  });
  return { errors, warnings };
}

/** Yields the rms of each better fit, and may be left there. */
export function* calibrate(scenario: Scenario, parameters: Adjustable[]): Generator<number, Calibration> {
  // A tracer excludes time, so such a scenario has no levels.
  if (scenario.tracer) refuse('tracer', 'cannot be fitted: a fit needs time, and measured heads or drawdowns');
  const count = (scenario.observations ?? []).reduce((sum, { times }) => sum + times.length, 0);
  if (count < parameters.length)
    refuse('observations', `must hold at least one measurement for each parameter to fit, and there are ${count}`);
  const valuesAt = (place: number[]) => parameters.map((parameter, k) => parameter.valueAt(place[k]));
  const scenarioAt = (place: number[]) =>
    valuesAt(place).reduce((changed, value, k) => parameters[k].set(changed, value), scenario);
  const isSmall = scenario.mesh?.cells || (scenario.mesh?.unknowns ?? DEFAULT_UNKNOWNS) <= SEARCH_UNKNOWNS;
  const searchMesh = isSmall ? scenario.mesh : { ...scenario.mesh, unknowns: SEARCH_UNKNOWNS };
  const tried = (place: number[], mesh = searchMesh) => {
    try {
      return misfitOf(parseScenario({ ...scenarioAt(place), mesh }));
    } catch (error) {
      // A step that leaves what the format allows is only a bad step.
      if (error instanceof InputError) return null;
      throw error;
    }
  };
  let place = parameters.map(() => 0);
  const first =
    misfitOf({ ...scenario, mesh: searchMesh }) ??
    refuse('', 'The scenario does not converge as it is, so it cannot be fitted.');
  let { misses } = first;
  const slopesHere = () =>
    place.map((at, k) => {
      const [less, more] = [-NUDGE, NUDGE].map((nudge) => tried(place.with(k, at + nudge))?.misses);
      const base = less && more ? 2 * NUDGE : NUDGE;
      return misses.map((miss, row) => ((more?.[row] ?? miss) - (less?.[row] ?? miss)) / base);
    });
  let [slopes, damping, converged] = [slopesHere(), 1e-3, false];
  for (let steps = 0; steps < MOST_STEPS && !converged; steps++) {
    const step = stepFrom(slopes, misses, damping);
    const next = place.map((at, k) => at + step[k]);
    const found = tried(next)?.misses;
    converged = Math.hypot(...step) < SETTLED;
    if (!found || squares(found) >= squares(misses)) {
      damping *= 8;
      continue;
    }
    converged ||= squares(found) > (1 - 1e-4) * squares(misses) && Math.hypot(...step) < NUDGE;
    [place, misses, damping] = [next, found, Math.max(damping / 8, 1e-6)];
    yield Math.sqrt(squares(misses) / count);
    if (Math.hypot(...step) > NUDGE / 4) slopes = slopesHere();
  }
  if (!isSmall) {
    const fine = tried(place, { ...scenario.mesh })?.misses;
    misses = fine ?? misses;
    const next = stepFrom(slopes, misses, 1e-4).map((part, k) => place[k] + part);
    const found = fine && tried(next, { ...scenario.mesh })?.misses;
    if (found && squares(found) < squares(misses)) [place, misses] = [next, found];
    converged &&= Boolean(fine);
  }
  const names = parameters.map(({ name }) => name);
  const { errors, warnings } = doubtsOf(names, slopes, misses, first.size);
  const rangeOf = (k: number, error: number | null): [number, number] | null =>
    error === null ? null : [parameters[k].valueAt(place[k] - error), parameters[k].valueAt(place[k] + error)];
  return {
    values: Object.fromEntries(valuesAt(place).map((value, k) => [names[k], value])),
    rms: Math.sqrt(squares(misses) / count),
    ranges: Object.fromEntries(errors.map((error, k) => [names[k], rangeOf(k, error)])),
    converged,
    warnings: [...warnings, ...(converged ? [] : ['The search did not settle: start it from better values.'])],
    scenario: scenarioAt(place),
  };
}
