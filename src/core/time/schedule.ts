// The schedule says which times matter: the sudden changes, how soon after one an answer is wanted, and enough to draw the
// curves. Its rules are our own heuristics.
import { clamp } from '../../geometry/vector';
import type { Scenario, Time } from '../../scenario/schema';
import { rangeOf } from '../arrays';
import { type Amplitude, knotBefore } from '../results/modalResponse';
import type { Timeline } from '../results/timeline';
import { risingSet } from './amplitudes';

export type Schedule = Pick<Timeline, 'end' | 'earliest' | 'jumps' | 'hasSmoothSignal' | 'times'>;

/**
 * By default, a sudden change is resolved from this share of the run after it: `afterStart` if the run starts with one
 * and has few, and otherwise `afterChange`. No delay shorter than `least` is ever resolved.
 */
const EARLIEST = { afterStart: 1e-5, afterChange: 1e-3, least: 1e-9 };
/** By default, the shortest period between two changes is resolved this many times more finely. */
const WITHIN_PERIOD = 10;
/** A curve is drawn at `perDecade` times in each decade, and at `leastEven` to `mostEven` evenly spaced times. */
const DRAWN = { perDecade: 12, leastEven: 100, mostEven: 2000 };
/** If there are more changes than this, each gets only a point or two of its own. */
const FEW_JUMPS = 12;

/** Gives the time that the quickest smooth signal would take over its whole range. */
function quickestChange(amplitudes: Amplitude[]): number {
  return amplitudes.reduce((least, { times, values }) => {
    const [low, high] = rangeOf(values);
    for (let k = 1; k < times.length; k++)
      if (times[k] > times[k - 1] && values[k] !== values[k - 1])
        least = Math.min(least, ((high - low) * (times[k] - times[k - 1])) / Math.abs(values[k] - values[k - 1]));
    return least;
  }, Infinity);
}

const jumpsOf = (amplitudes: Amplitude[]): number[] =>
  risingSet(
    amplitudes.flatMap(({ times, values }) =>
      times.filter((time, k) => time === times[k + 1] && values[k] !== values[k + 1]),
    ),
  );

/** Gives the *age*, which is the time since the last sudden change. */
export const ageAt = (jumps: number[], time: number): number =>
  time > jumps[0] ? time - jumps[knotBefore(jumps, time)] : Infinity;

/** Gives the least age that the mesh and the integration must resolve. */
function earliestAge({ observations = [] }: Scenario, { end, outputs }: Time, jumps: number[], quickest: number) {
  const asked = [end, ...(outputs ?? []), ...observations.flatMap(({ times = [] }) => times)];
  const [leastAsked] = rangeOf(asked.map((time) => ageAt(jumps, time)));
  // Each jump is drawn, and so the time since the one before it must be resolved.
  const [shortestPeriod] = rangeOf(jumps.slice(1).map((jump, k) => jump - jumps[k]));
  const share = jumps[0] === 0 && jumps.length <= FEW_JUMPS ? EARLIEST.afterStart : EARLIEST.afterChange;
  const ofJumps =
    outputs || jumps.length === 0 ? shortestPeriod : Math.min(shortestPeriod / WITHIN_PERIOD, end * share);
  const ofSmoothSignals = Math.max(quickest / 8, EARLIEST.afterStart * end);
  return clamp(Math.min(leastAsked, ofJumps, ofSmoothSignals), EARLIEST.least * end, end / 100);
}

/** Gives times for a linear axis. Even ones would step over a brief pulse, so its own knots are then added. */
function evenTimes(amplitudes: Amplitude[], end: number, quickest: number): number[] {
  const wanted = Math.ceil((10 * end) / quickest);
  const count = clamp(wanted, DRAWN.leastEven, DRAWN.mostEven);
  const even = Array.from({ length: count }, (_, k) => Number(((end * k) / count).toPrecision(10)));
  if (wanted <= DRAWN.mostEven) return even;
  return [...even, ...amplitudes.flatMap(({ times }) => (times.length <= DRAWN.mostEven ? times : []))];
}

/** Gives times for a logarithmic axis, after the start and after each jump. */
function logarithmicTimes(jumps: number[], earliest: number, end: number): number[] {
  const origins = risingSet([0, ...jumps]).slice(0, DRAWN.mostEven);
  return origins.flatMap((origin, index) => {
    const perDecade = index === 0 ? DRAWN.perDecade : jumps.length > FEW_JUMPS ? 1 : DRAWN.perDecade / 2;
    const next = index === 0 && jumps[0] !== 0 ? end : (jumps.find((later) => later > origin) ?? end);
    const times = [origin];
    for (let k = Math.ceil(perDecade * Math.log10(earliest) - 1e-9); origin + 10 ** (k / perDecade) < next; k++)
      times.push(origin + Number((10 ** (k / perDecade)).toPrecision(3)));
    return times;
  });
}

export function scheduleOf(scenario: Scenario, time: Time, amplitudes: Amplitude[]): Schedule {
  const { end } = time;
  const jumps = jumpsOf(amplitudes);
  const quickest = quickestChange(amplitudes);
  const earliest = earliestAge(scenario, time, jumps, quickest);
  const drawn = [...evenTimes(amplitudes, end, quickest), ...logarithmicTimes(jumps, earliest, end)];
  const resolved = drawn.filter((own) => own < end && ageAt(jumps, own) > 0.99 * earliest);
  return { end, earliest, jumps, hasSmoothSignal: quickest < Infinity, times: risingSet([...resolved, end]) };
}
