// Gives each of a source's arrivals at an outlet the half-width of its kernel, in three steps:
//
// 1. A kernel reaches to the arrival's nearest neighbours. So it narrows as particles are added, and where many arrive at once.
// 2. The first kernel is made no wider than the curve's front.
// 3. Kernels are narrowed until their widths change only slowly with age.
//
// Only the ages count, and not the arrivals' weights or decay. The rules and their numbers are our own heuristics, which
// `npm run bench tracer` judges against closed forms.

/** Particles are followed to this many times the run's length, as the curve at its end is smoothed from both sides. */
export const OVERRUN = 1.8;
/**
 * Matrix diffusion gives the longest tail, which falls as t^(-3/2). In such a tail, the *censored* particles, which come too
 * late to be followed, are `factor` times as many as those that arrive in the `lastShare` of the time followed.
 */
const CENSORED = { lastShare: 1 / 6, factor: 10 };
/** A kernel covers at least `least` neighbours on either side. On a bell curve it covers at most `mostShare` of the arrivals. */
const NEIGHBOURS = { least: 3, mostShare: 0.15 };
/** A kernel's half-width is at most this share of its age. */
const WIDEST = 0.45;
/** A half-width changes by at most this much for each second of age, among the `first` arrivals and among the `last`. */
const STEEPEST = { first: 0.2, last: WIDEST };
/** Of n arrivals, the front is the first `least` + `perRoot` * sqrt(n). */
const FRONT = { least: 5, perRoot: 0.2 };
/** A spike holds this `share` of the arrivals or more, within this `span` of the least half-width. */
const SPIKE = { share: 1 / 400, span: 0.01 };

/** These say how far the arrivals are smoothed. */
export interface Smoothing {
  /** The widths are roughly in proportion to this, which is 1 for kernels that suit a bell curve. */
  widthFactor: number;
  /** An earlier arrival counts as being at this age, so that no kernel has a width of zero. */
  leastAge: number;
  runLength: number;
  leastHalfWidth: (age: number) => number;
}

/** Estimates how many particles would arrive if they were followed for ever. */
function eventualCount(ages: Float64Array, runLength: number): number {
  const late = ages.filter((age) => age > (1 - CENSORED.lastShare) * OVERRUN * runLength);
  return ages.length + CENSORED.factor * late.length;
}

/** Returns a function that gives the half-width which covers an arrival's neighbours, as a share of its age. */
function relativeWidths(
  ages: Float64Array,
  { widthFactor, leastAge, runLength }: Smoothing,
): (index: number) => number {
  const { length } = ages;
  const eventual = eventualCount(ages, runLength);
  // About n^(4/5) neighbours are best for a bell curve.
  const most = widthFactor * Math.min(NEIGHBOURS.mostShare * eventual, eventual ** 0.8);
  // The first arrivals are too few to set their own widths, and would each be a spike. So they borrow one.
  const firstIndex = Math.min(length >> 1, Math.round(2 * Math.sqrt(widthFactor * length)));
  // So do those that are older than the run, as their later neighbours were not followed.
  const lastIndex = ages.findLastIndex((age) => age <= runLength);
  return (wanted) => {
    const index = Math.max(Math.min(wanted, lastIndex), firstIndex);
    // The number of neighbours falls toward both ends as a parabola, because a kink in the widths would show in the curve.
    const rank = index / eventual;
    const neighbours = Math.round(NEIGHBOURS.least + most * 4 * rank * (1 - rank));
    const before = ages[index] - ages[Math.max(0, index - neighbours)];
    const after = ages[Math.min(length - 1, index + neighbours)] - ages[index];
    // The harmonic mean follows the denser side, as the other may reach over a gap to another peak.
    const width = before * after > 0 ? (2 * before * after) / (before + after) : before + after;
    return Math.min(WIDEST, width / Math.max(leastAge, ages[index]));
  };
}

/** Says whether an arrival is one of many within a moment, as those of a path with no dispersion are. */
function isInSpike(ages: Float64Array, index: number, moment: number): boolean {
  const many = Math.min(Math.max(4, Math.round(SPIKE.share * ages.length)), ages.length - 1);
  const isWithin = (other: number) => other >= 0 && other < ages.length && Math.abs(ages[other] - ages[index]) < moment;
  return isWithin(index - many) || isWithin(index + many);
}

/** Returns the time over which the first few particles arrive. It is short if the curve starts with a sheer front. */
function frontWidth(ages: Float64Array, widthFactor: number): number {
  const few = Math.round(FRONT.least + FRONT.perRoot * Math.sqrt(widthFactor * ages.length));
  return ages[Math.min(ages.length - 1, few)] - ages[0];
}

/**
 * Narrows kernels until their widths change only slowly with age. Wide kernels beside a narrow peak would otherwise
 * reach over it. They would raise it, and show tracer before any has arrived.
 */
function limitSlope(halfWidths: Float64Array, ages: Float64Array): void {
  const { length } = ages;
  // A long tail has few arrivals, and needs wide kernels to be smooth. The fourth power keeps those to the last arrivals.
  const slopeAt = (k: number) => STEEPEST.first + (STEEPEST.last - STEEPEST.first) * (k / length) ** 4;
  const limit = (k: number, beside: number): void => {
    halfWidths[k] = Math.min(halfWidths[k], halfWidths[beside] + slopeAt(k) * Math.abs(ages[k] - ages[beside]));
  };
  for (let k = 1; k < length; k++) limit(k, k - 1);
  for (let k = length - 2; k >= 0; k--) limit(k, k + 1);
}

/** Returns the half-width of each arrival's kernel, for ages in rising order. */
export function halfWidthsOf(ages: Float64Array, smoothing: Smoothing): Float64Array {
  const { widthFactor, leastAge, leastHalfWidth } = smoothing;
  const counted = ages.map((age) => Math.max(leastAge, age));
  if (ages.length <= 2) return counted.map((age) => WIDEST * age);
  const shareForBell = relativeWidths(ages, { ...smoothing, widthFactor: 1 });
  const shareForFewer = relativeWidths(ages, smoothing);
  const halfWidths = counted.map((age, k) => {
    const least = leastHalfWidth(age);
    if (isInSpike(ages, k, SPIKE.span * least)) return least;
    // Fewer neighbours follow a narrow peak, but also clump by chance. So the width is the geometric mean of theirs and
    // of a bell curve's, scaled down. That is Abramson's square-root law.
    return Math.max(least, age * Math.sqrt(widthFactor * shareForBell(k) * shareForFewer(k)));
  });
  halfWidths[0] = Math.min(halfWidths[0], Math.max(leastHalfWidth(counted[0]), frontWidth(ages, widthFactor)));
  limitSlope(halfWidths, counted);
  return halfWidths;
}
