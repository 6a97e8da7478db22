// Gives each of a source's arrivals at an outlet the width of its kernel.
//
// A kernel reaches to its nearest neighbours. So the kernels narrow as particles are added, and where many arrive at
// once, which keeps a front sharp. The rules for the width are our own heuristics.

/** Particles are followed to this many times the end, as the curve at the end is smoothed from both sides. */
export const OVERRUN = 1.8;
/** In the tail of matrix diffusion, `factor` times as many particles come after that time as in this last `share` of it. */
const STILL_TO_COME = { share: 1 / 6, factor: 10 };
/** A kernel's half-width is at most this share of its age. */
const WIDEST = 0.45;
/** A half-width grows by at most this much for each second of age. In the tail the limit rises to `WIDEST`. */
const STEEPEST = 0.2;
/** A spike holds this `share` of the arrivals or more, within this `span` of the least half-width. */
const SPIKE = { share: 1 / 400, span: 0.01 };

/** These say how far the arrivals are smoothed. */
export interface Smoothing {
  /** This scales the kernels, and is 1 for those that suit a bell curve. */
  widthFactor: number;
  /** An earlier arrival counts as being at this age, so that no kernel has a width of zero. */
  leastAge: number;
  /** This is the length of the run. */
  end: number;
  leastHalfWidth: (age: number) => number;
}

/** Estimates how many particles would arrive if they were followed for ever. */
function eventualCount(ages: Float64Array, end: number): number {
  const late = ages.filter((age) => age > (1 - STILL_TO_COME.share) * OVERRUN * end);
  return ages.length + STILL_TO_COME.factor * late.length;
}

/** Returns a function that gives the half-width which covers an arrival's neighbours, as a share of its age. */
function neighbourWidths(ages: Float64Array, { widthFactor, leastAge, end }: Smoothing): (index: number) => number {
  const { length } = ages;
  const eventual = eventualCount(ages, end);
  // About n^(4/5) neighbours are best for a bell curve.
  const most = widthFactor * Math.min(0.15 * eventual, eventual ** 0.8);
  // The first arrivals are too few to set their own widths, and would each be a spike.
  const earliest = Math.min(length >> 1, Math.round(2 * Math.sqrt(widthFactor * length)));
  // The arrivals after the end lack their later neighbours, which were not followed so long.
  const latest = ages.findLastIndex((age) => age <= end);
  return (wanted) => {
    const index = Math.max(Math.min(wanted, latest), earliest);
    // The number of neighbours falls smoothly toward the ends, as a kink in the widths would show in the curve.
    const neighbours = Math.round(3 + 4 * most * (index / eventual) * (1 - index / eventual));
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
  const few = Math.round(5 + 0.2 * Math.sqrt(widthFactor * ages.length));
  return ages[Math.min(ages.length - 1, few)] - ages[0];
}

/**
 * Narrows kernels until their widths change only slowly with age. Wide kernels beside a narrow peak would otherwise
 * reach over it. They would raise it, and show tracer before any has arrived.
 */
function limitSlope(halfWidths: Float64Array, ages: Float64Array): void {
  const { length } = ages;
  // A long tail has few arrivals, and needs wide kernels to be smooth.
  const slopeAt = (k: number) => STEEPEST + (WIDEST - STEEPEST) * (k / length) ** 4;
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
  const ofBell = neighbourWidths(ages, { ...smoothing, widthFactor: 1 });
  const ofFewer = neighbourWidths(ages, smoothing);
  const halfWidths = counted.map((age, k) => {
    const least = leastHalfWidth(age);
    if (isInSpike(ages, k, SPIKE.span * least)) return least;
    // A few neighbours follow a narrow peak, but also clump by chance. So they count by their square root (Abramson).
    return Math.max(least, age * Math.sqrt(widthFactor * ofBell(k) * ofFewer(k)));
  });
  halfWidths[0] = Math.min(halfWidths[0], Math.max(leastHalfWidth(counted[0]), frontWidth(ages, widthFactor)));
  limitSlope(halfWidths, counted);
  return halfWidths;
}
