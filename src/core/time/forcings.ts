// All that varies in time is written as *forcings*. Each is a fixed pattern of conditions in space, times an amplitude that is
// piecewise linear in time.
import { lerp, toVec3, type Vec3 } from '../../geometry/vector';
import { zoneBounds } from '../../scenario/geology/layers';
import { refuse } from '../../scenario/errors';
import { compileExpression, mentions, withTime } from '../../scenario/expression';
import { LIMITS } from '../../scenario/limits';
import { clause } from '../../scenario/messages';
import { partsOf } from '../../scenario/sides';
import type { Scenario, Value, Well } from '../../scenario/schema';
import { type Site, sitesOf, valueAt, varies } from '../../scenario/signals';
import { fractureCorners } from '../model/build';
import type { Amplitude } from '../results/modalResponse';
import { firstKnots, goldenShares, piecewiseLinear } from './amplitudes';
import { crossApproximation } from './crossApproximation';
import { hiddenPeaks, pulseTimes } from './pulses';

export interface Forcing {
  /** This maps the path of each of its fields to that field's value at an amplitude of 1. */
  pattern: Map<string, Value>;
  /** The pattern has this weight in the steady state before the start. The amplitude is the change from that. */
  before: number;
  amplitude: Amplitude;
}

/**
 * An expression in space is sampled at this many `points` and `times`, at the first knots, and at up to this many
 * `pulses`.
 */
const SAMPLED = { points: 300, times: 200, pulses: 500 };
/** An expression is searched for pulses in time at this many `points`, and for peaks in space at this many `times`. */
const SEARCHED = { points: 6, times: 8 };

/** Spreads points quasi-randomly over where a field applies. */
function samplePoints(scenario: Scenario, { list, index }: Site): Vec3[] {
  const shares = (k: number) => [0.8192, 0.671, 0.5497].map((step) => (0.5 + k * step) % 1);
  const { domain } = scenario;
  const shapes =
    list === 'boundaries'
      ? partsOf(scenario.boundaries[index], domain).map(({ corners }) => corners)
      : list === 'fractures'
        ? [fractureCorners(scenario.fractures[index], [0, 0, 0])]
        : list === 'rivers'
          ? [scenario.rivers[index].points.map(toVec3)]
          : [];
  const { min, max } = zoneBounds(list === 'zones' ? scenario.zones[index].region : domain, domain);
  return Array.from({ length: SAMPLED.points }, (_, k) => {
    const [a, b, c] = shares(k);
    if (shapes.length === 0) return toVec3(min.map((low, axis) => low + [a, b, c][axis] * (max[axis] - low)));
    const corners = shapes[k % shapes.length];
    const along = a * (corners.length - 1);
    const onEdge = lerp(corners[Math.floor(along)], corners[Math.floor(along) + 1], along % 1);
    return min.length === 3 ? lerp(onEdge, lerp(corners[0], corners.at(-1)!, c), b) : onEdge;
  });
}

/** Gives an expression as a function that refuses a value that is not finite. */
function checkedFormula(text: string, path: string): (point: Vec3, time: number) => number {
  const clock = { now: 0 };
  const formula = compileExpression(text, clock);
  return (point, time) => {
    clock.now = time;
    const value = formula(...point);
    if (Math.abs(value) <= LIMITS.largest) return value;
    const where = clause('atTime', { time: Number(time.toPrecision(6)) });
    return refuse(path, 'notFinite', { expression: `"${text}"`, value, where });
  };
}

/** Separates an expression into patterns in space, each with its amplitude over a period. */
function separated(text: string, scenario: Scenario, site: Site, [start, end]: number[]) {
  const { path } = site;
  const formula = checkedFormula(text, path);
  const spread = mentions(text, 'x', 'y', 'z') ? samplePoints(scenario, site) : [];
  const searched = goldenShares(SEARCHED.times).map((share) => start + (end - start) * share);
  const points: Vec3[] = spread.length > 0 ? [...hiddenPeaks(text, spread, searched), ...spread] : [[0, 0, 0]];
  const found = points.slice(0, SEARCHED.points).flatMap((point) => pulseTimes(text, point, [start, end]));
  const pulses = [...new Set(found)];
  const amplitudeOf = (signalAt: (time: number) => number): Amplitude => {
    const timeAt = (age: number) => Math.min(start + age, end);
    const pulseAges = pulses.map((time) => time - start);
    const { times, values } = piecewiseLinear((age) => signalAt(timeAt(age)), end - start, path, pulseAges);
    return { times: times.map(timeAt), values };
  };
  if (points.length === 1) return [{ value: 1, amplitude: amplitudeOf((time) => formula(points[0], time)) }];

  const times = [
    ...firstKnots(end),
    ...goldenShares(SAMPLED.times).map((share) => end * share),
    ...pulses.filter((_, k) => k % Math.ceil(pulses.length / SAMPLED.pulses) === 0),
  ];
  const terms = crossApproximation(formula, points, times, LIMITS.signals);
  if (!terms) return refuse(path, 'signalNotSeparable', { limit: LIMITS.signals });
  return terms.map(({ time, weightAt }) => ({ value: withTime(text, time), amplitude: amplitudeOf(weightAt) }));
}

function addJump({ times, values }: Amplitude, time: number, value: number): void {
  times.push(time, time);
  values.push(values.at(-1)!, value);
}

function stepped(steps: number[][], [start, stop]: number[]): Amplitude {
  const amplitude = { times: [start], values: [valueAt({ steps }, start) as number] };
  for (const [time, value] of steps) if (time > start && time < stop) addJump(amplitude, time, value);
  return amplitude;
}

/** Extends an amplitude from a period to the whole run, with constants before and after. The result is the change from `before`. */
function overWholeRun(own: Amplitude, [start, stop]: number[], end: number, before = 0, after = 0): Amplitude {
  const earlier = start > 0 ? [0, 0, start] : [0];
  const whole = { times: [...earlier, ...own.times], values: [...earlier.map(() => before), ...own.values] };
  if (stop < end) addJump(whole, stop, after);
  return { ...whole, values: whole.values.map((value) => value - before) };
}

/** Gives an amplitude that is 1 over a period, and 0 before and after. */
const switched = ([start, stop]: number[], end: number): Amplitude =>
  overWholeRun({ times: [start], values: [Number(start < end)] }, [start, stop], end);

export const isPump = ({ list, field }: Site): boolean => list === 'wells' && field === 'rate';

/** Gives the part of the run in which a well is active. It is empty if the well starts too late. */
const periodOf = ({ active }: Pick<Well, 'active'>, end: number): number[] =>
  (active ?? [0, end]).map((time) => Math.min(time, end));

/** A well's signal is read only while it is active. Outside that a pump is off, and a level that is not held does not matter. */
function forcingsAt(site: Site, scenario: Scenario, end: number): Forcing[] {
  const { signal, path, list, index } = site;
  const period = periodOf(list === 'wells' ? scenario.wells[index] : {}, end);
  if (period[0] === end) return [];
  const terms =
    typeof signal === 'object'
      ? [{ value: 1, amplitude: stepped(signal.steps, period) }]
      : separated(String(signal), scenario, site, period);
  return terms.map(({ value, amplitude }) => {
    const [before, after] = isPump(site) ? [0, 0] : [amplitude.values[0], amplitude.values.at(-1)!];
    const pattern = new Map<string, Value>([[path, value]]);
    return { pattern, before, amplitude: overWholeRun(amplitude, period, end, before, after) };
  });
}

/** Pumps are off before the start, so even the steady ones are forcings: one for all that start and stop together. */
function steadyPumps(sites: Site[], { wells }: Scenario, end: number): Forcing[] {
  const forcings = new Map<string, Forcing>();
  for (const { path, signal, index } of sites.filter((site) => isPump(site) && !varies(site.signal) && site.signal)) {
    const period = periodOf(wells[index], end);
    const key = period.join();
    if (!forcings.has(key)) forcings.set(key, { pattern: new Map(), before: 0, amplitude: switched(period, end) });
    forcings.get(key)!.pattern.set(path, signal as Value);
  }
  return [...forcings.values()];
}

export function forcingsOf(scenario: Scenario, end: number): Forcing[] {
  const sites = sitesOf(scenario);
  const varying = sites.filter(({ signal }) => varies(signal)).flatMap((site) => forcingsAt(site, scenario, end));
  const pumps = steadyPumps(sites, scenario, end);
  // Pumps that run throughout do not count toward the limit.
  const counted = [...varying, ...pumps.filter(({ amplitude }) => amplitude.times.at(-1)! > 0)];
  if (counted.length > LIMITS.signals)
    refuse([...counted.at(-1)!.pattern.keys()][0], 'tooManyPatterns', { limit: LIMITS.signals });
  return [...varying, ...pumps];
}

/** Gives an amplitude for each held well, which is 1 while it is held. Its start and its stop are sudden changes, though no signal has them. */
export const heldWellAmplitudes = ({ wells }: Scenario, end: number): Amplitude[] =>
  wells.filter(({ head }) => head !== undefined).map((well) => switched(periodOf(well, end), end));

export const UNIT_STEP: Amplitude = { times: [0, 0], values: [0, 1] };
