// Chooses the times at which breakthrough curves are read.
import { clamp } from '../../geometry/vector';
import { rangeOf } from '../arrays';
import { sortedBy, sumBy } from '../lists';
import { type Dosing, enteredBy } from '../results/dosing';
import type { ArrivalBin } from './arrivalBins';
import type { Breakthrough } from './Breakthrough';

/** A curve is shown at this many evenly spaced times, geometrically spaced times, and times at which tracer arrives. */
const TIMES = { linear: 100, geometric: 100, atArrivals: 160 };
/** Those last serve a dosing of `steps` steps. One with more gets more times, by at most the factor `most`. */
const DOSING = { steps: 4, most: 3 };
/** A step is small if it is under this share of the highest rate, and does not halve the rate. */
const SMALL_STEP = 0.02;
/** A kernel is sharp if its half-width is under this share of its age. The curve is then also read just beyond its ends. */
const SHARP = 0.005;
const BEYOND = 1.01;
/** In a gap, each time is further from the arrivals by a factor. That is the least of `growths` that needs at `most` so many times. */
const GAPS = { growths: [2, 4, 16, Infinity], most: 3000 };
/** The density of arrivals is judged over this share of the bins, as that of one is noisy. */
const RUN = 0.1;

/** Rounds a time to seven digits, or to more if it must keep a `detail` that is shorter than those. */
const rounded = (time: number, detail = time): number =>
  Number(time.toPrecision(clamp(Math.ceil(Math.log10(Math.abs(time / detail))) + 4 || 0, 7, 15)));

const timeBeside = (onset: number, { age, halfWidth }: ArrivalBin, halfWidths: number): number =>
  rounded(onset + age + halfWidths * halfWidth, halfWidth);

const distinctBefore = (end: number, times: number[]): number[] =>
  [...new Set(times)].filter((time) => time >= 0 && time < end).sort((a, b) => a - b);

/** Returns the times of a dosing's steps. A smooth signal's many small steps leave only its turning points. */
function mainSteps({ times, rates }: Dosing): number[] {
  const [, highest] = rangeOf(rates);
  return times.filter((_, k) => {
    const rise = rates[k] - (rates[k - 1] ?? 0);
    const turns = rise * (rates[k + 1] - rates[k]) < 0;
    return k === 0 || turns || Math.abs(rise) > Math.min(SMALL_STEP * highest, rates[k]);
  });
}

/**
 * Shares out about `wanted` times among a dosing's steps: half evenly, and half by the mass that enters within the
 * arrivals' `spread` of each. Of too many steps, those with the least mass get none.
 */
function sharedAmongSteps(dosing: Dosing, spread: number, wanted: number): { onset: number; count: number }[] {
  const massNear = (onset: number) => enteredBy(dosing, onset + spread) - enteredBy(dosing, onset - spread);
  const all = mainSteps(dosing).map((onset) => ({ onset, mass: massNear(onset) }));
  const total = wanted * clamp(all.length / DOSING.steps, 1, DOSING.most);
  const steps = sortedBy(all, ({ mass }) => -mass).slice(0, Math.max(DOSING.steps, total));
  const masses = sumBy(steps, ({ mass }) => mass);
  const shareOf = (mass: number) => (1 / steps.length + (mass / masses || 0)) / 2;
  return steps.map(({ onset, mass }) => ({ onset, count: Math.ceil(total * shareOf(mass)) }));
}

/** Returns the middle of the run of bins that holds the most tracer for its length, which is near the curve's peak. */
function densestOf(bins: ArrivalBin[]): ArrivalBin {
  const length = Math.ceil(RUN * bins.length);
  let best = { middle: bins[0], density: 0 };
  for (let first = 0; first + length <= bins.length; first += Math.ceil(RUN * length)) {
    const run = bins.slice(first, first + length);
    const middle = run[length >> 1];
    const density = sumBy(run, ({ weight }) => weight) / (run[length - 1].age - run[0].age + middle.halfWidth);
    if (density > best.density) best = { middle, density };
  }
  return best.middle;
}

/** The tracer of one step of a dosing is read as these bins arrive. */
interface StepToRead {
  onset: number;
  /** These are the source's bins, the one near its peak, and others that are evenly spread among its arrivals. */
  bins: ArrivalBin[];
  densest: ArrivalBin;
  others: ArrivalBin[];
  /** The dosing has this many steps that are read. */
  stepCount: number;
}

/** Narrower kernels leave more detail, so more bins are read. */
export function stepsToRead(all: Breakthrough[], widthFactor: number): StepToRead[] {
  const wanted = TIMES.atArrivals / Math.sqrt(widthFactor) / all.length;
  return all.flatMap(({ reading, bins }) => {
    const binAt = (share: number): ArrivalBin => bins[Math.floor(share * bins.length)];
    const spread = binAt(0.75).age - binAt(0.25).age + binAt(0.5).halfWidth;
    const steps = sharedAmongSteps(reading.dosing, spread, wanted);
    const densest = densestOf(bins);
    return steps.map(({ onset, count }) => {
      // Among many steps or sources each has few times, so one is kept for its peak.
      const length = Math.min(bins.length, count - 1);
      const others = Array.from({ length }, (_, k) => binAt((k + 0.5) / length));
      return { onset, bins, densest, others, stepCount: steps.length };
    });
  });
}

/** Returns times that are densest where most tracer arrives. */
export function timesAtArrivals(steps: StepToRead[], end: number): number[] {
  const times = steps.flatMap(({ onset, densest, others, stepCount }) => {
    const timesOf = (bin: ArrivalBin, withEnds: boolean): number[] => {
      const sides = withEnds || bin.halfWidth < SHARP * bin.age ? [-BEYOND, 0, BEYOND] : [0];
      return sides.map((side) => timeBeside(onset, bin, side));
    };
    const isOutermost = (k: number) => stepCount <= DOSING.steps && (k === 0 || k === others.length - 1);
    return [...timesOf(densest, stepCount === 1), ...others.flatMap((bin, k) => timesOf(bin, isOutermost(k)))];
  });
  return distinctBefore(end, times);
}

/** Returns the times just outside a step's arrivals, and times that go ever further into each gap between the bins read. */
function timesInGapsOf({ onset, bins, densest, others }: StepToRead, growth: number): number[] {
  const read = sortedBy([bins[0], densest, ...others, bins.at(-1)!], ({ age }) => age);
  const times = [timeBeside(onset, read[0], -BEYOND), timeBeside(onset, read.at(-1)!, BEYOND)];
  const goOut = ({ age, halfWidth }: ArrivalBin, toward: ArrivalBin): void => {
    const gap = toward.age - age;
    for (let away = 2 * halfWidth; away < Math.abs(gap) / 2; away *= growth)
      times.push(rounded(onset + age + Math.sign(gap) * away, away));
  };
  for (let k = 1; k < read.length; k++) {
    goOut(read[k - 1], read[k]);
    goOut(read[k], read[k - 1]);
  }
  return times;
}

/** Without these times, a straight line from a sharp peak to a distant time would show tracer where there is none. */
function timesInGaps(steps: StepToRead[], end: number): number[] {
  for (const growth of GAPS.growths) {
    const times = distinctBefore(
      end,
      steps.flatMap((step) => timesInGapsOf(step, growth)),
    );
    if (times.length <= GAPS.most) return times;
  }
  return [];
}

interface Curve {
  parts: Breakthrough[];
  widthFactor: number;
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
  const widthFactor = Math.min(1, ...curves.map((curve) => curve.widthFactor));
  const steps = stepsToRead(all, widthFactor);
  return [
    ...distinctBefore(end, [
      ...times.map((time) => rounded(time)),
      ...timesAtArrivals(steps, end),
      ...timesInGaps(steps, end),
      ...curves.map(({ timeOfHighest }) => timeOfHighest),
    ]),
    end,
  ];
}
