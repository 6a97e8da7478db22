// Chooses the times at which breakthrough curves are read.
import { clamp } from '../../geometry/vector';
import { rangeOf } from '../arrays';
import { sortedBy, sumBy } from '../lists';
import type { Dosing } from '../results/dosing';
import type { ArrivalBin } from './arrivalBins';
import type { Breakthrough } from './Breakthrough';

/** A curve is shown at this many evenly spaced times, geometrically spaced times, and times at which tracer arrives. */
const TIMES = { linear: 100, geometric: 100, atArrivals: 160 };
/** Those last serve a dosing of `steps` steps. One with more gets more times, by at most the factor `most`. */
const DOSING = { steps: 4, most: 3 };
/** A step is small if it is under this share of the highest rate. */
const SMALL_STEP = 0.02;
/** A kernel is sharp if its half-width is under this share of its age. The curve is then also read just beyond its ends. */
const SHARP = 0.005;
const ENDS_AND_MIDDLE = [-1.01, 0, 1.01];
/** The density of arrivals is judged over this share of the bins, as that of one is noisy. */
const RUN = 0.1;

/** Rounds a time to seven digits, or to more if it must keep a `detail` that is shorter than those. */
const rounded = (time: number, detail = time): number =>
  Number(time.toPrecision(clamp(Math.ceil(Math.log10(Math.abs(time / detail))) + 4 || 0, 7, 15)));

const distinctBefore = (end: number, times: number[]): number[] =>
  [...new Set(times)].filter((time) => time >= 0 && time < end).sort((a, b) => a - b);

/** Returns a dosing's steps, each with its size. A smooth signal's many small steps leave only its turning points. */
function mainSteps({ times, rates }: Dosing): { onset: number; size: number }[] {
  const [, highest] = rangeOf(rates);
  return times.flatMap((onset, k) => {
    const rise = rates[k] - (rates[k - 1] ?? 0);
    const turns = rise * (rates[k + 1] - rates[k]) < 0;
    if (k > 0 && !turns && Math.abs(rise) < SMALL_STEP * highest) return [];
    // A spill has no rate, and is its dosing's only step.
    return { onset, size: (turns && rise > 0 ? rates[k] : Math.abs(rise)) || 1 };
  });
}

/** Shares out about `wanted` times among a dosing's steps. The larger steps get more, and of too many the smallest get none. */
function sharedAmongSteps(dosing: Dosing, wanted: number): { onset: number; count: number }[] {
  const all = mainSteps(dosing).map(({ onset, size }) => ({ onset, weight: Math.sqrt(size) }));
  const total = wanted * clamp(all.length / DOSING.steps, 1, DOSING.most);
  const steps = sortedBy(all, ({ weight }) => -weight).slice(0, Math.max(DOSING.steps, total));
  const weights = sumBy(steps, ({ weight }) => weight);
  return steps.map(({ onset, weight }) => ({ onset, count: Math.ceil((total * weight) / weights) }));
}

/** Returns the middle of the run of bins that holds the most tracer for its length, which is near the curve's peak. */
function densestOf(bins: ArrivalBin[]): ArrivalBin {
  const length = Math.ceil(RUN * bins.length);
  const runs = bins.slice(length - 1).map((last, first) => {
    const own = bins.slice(first, first + length);
    const density = sumBy(own, ({ weight }) => weight) / (last.age - own[0].age);
    return { middle: own[length >> 1], density };
  });
  return runs.reduce((best, run) => (run.density > best.density ? run : best)).middle;
}

/** Returns times that are densest where most tracer arrives. Less smoothing leaves more detail, which needs more times. */
export function timesAtArrivals(all: Breakthrough[], smoothing: number, end: number): number[] {
  const times: number[] = [];
  const wanted = TIMES.atArrivals / Math.sqrt(smoothing) / all.length;
  for (const { reading, bins } of all) {
    const steps = sharedAmongSteps(reading.dosing, wanted);
    // Among many steps each has few times, which could all miss its peak.
    const densest = steps.length > DOSING.steps ? densestOf(bins) : undefined;
    for (const step of steps) {
      const count = Math.min(bins.length, step.count);
      const add = ({ age, halfWidth }: ArrivalBin, isOutermost: boolean): void => {
        for (const side of isOutermost || halfWidth < SHARP * age ? ENDS_AND_MIDDLE : [0])
          times.push(rounded(step.onset + age + side * halfWidth, halfWidth));
      };
      for (let k = 0; k < count; k++)
        add(bins[Math.floor(((k + 0.5) * bins.length) / count)], !densest && (k === 0 || k === count - 1));
      if (densest) add(densest, false);
    }
  }
  return distinctBefore(end, times);
}

interface Curve {
  parts: Breakthrough[];
  smoothing: number;
  timeOfHighest: number;
}

/**
 * Returns times from 0 to the end that suit a linear and a logarithmic axis. A spill first changes compartment at
 * `departure`.
 */
export function timesToShow(curves: Curve[], end: number, departure: number): number[] {
  const all = curves.flatMap(({ parts }) => parts);
  const times = Array.from({ length: TIMES.linear }, (_, k) => (end * k) / TIMES.linear);
  const youngest = all.reduce((least, { bins }) => Math.min(least, bins[0].age), end);
  const earliest = Math.max(1e-9 * end, Math.min(youngest / 3, clamp(departure / 3, 1e-5 * end, 1e-3 * end)));
  for (let k = 0; k < TIMES.geometric; k++) times.push(earliest * (end / earliest) ** (k / TIMES.geometric));
  const smoothing = Math.min(1, ...curves.map((curve) => curve.smoothing));
  const atArrivals = timesAtArrivals(all, smoothing, end);
  return [
    ...distinctBefore(end, [
      ...times.map((time) => rounded(time)),
      ...atArrivals,
      ...curves.map(({ timeOfHighest }) => timeOfHighest),
    ]),
    end,
  ];
}
