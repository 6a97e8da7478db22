// Pools a source's arrivals at an outlet in bins, and gives each bin the width of its kernel.
//
// A kernel reaches to its nearest neighbours. So the kernels narrow as particles are added, and where many arrive at
// once, which keeps a front sharp. The rules for the width are our own heuristics.
import { clamp } from '../../geometry/vector';

/** No bin holds more than this share of the arrivals. */
const LARGEST_BIN = 1 / 400;
/** A narrow kernel reaches over this many bins on either side. With fewer, it would draw a smooth curve as a comb. */
const BINS_IN_KERNEL = 4;
/** A kernel's half-width is at most this share of its age. */
const WIDEST = 0.45;
/** Arrivals are at the same age if they are within this share of the least half-width. */
const SAME_AGE = 0.01;
/** A kernel's bias is measured against a narrow kernel, which has this share of its width. */
export const NARROW = 1 / 4;

/** These are the ages at which particles arrive. Each counts for its weight, or for 1 if there are no weights. */
export interface Arrivals {
  ages: number[];
  weights?: number[];
}

/** The ages are in rising order, and each weight is what remains after decay. */
export interface SortedArrivals {
  ages: Float64Array;
  weights: Float64Array;
}

export interface ArrivalBin {
  age: number;
  halfWidth: number;
  /** The narrow kernel is no narrower than the least width, so at that width it shows no bias. */
  narrowHalfWidth: number;
  /** These are the sums of its arrivals' weights, and of their squares. */
  weight: number;
  squares: number;
}

/** These say how far the arrivals are smoothed. */
export interface Smoothing {
  /** This scales the kernels, and is 1 for those that suit a bell curve. */
  widthFactor: number;
  /** An earlier arrival counts as being at this age, so that no kernel has a width of zero. */
  leastAge: number;
  leastHalfWidth: (age: number) => number;
}

export function sortedArrivals({ ages, weights }: Arrivals, decay: number): SortedArrivals {
  const order = weights && [...ages.keys()].sort((a, b) => ages[a] - ages[b]);
  const sorted = order ? Float64Array.from(order, (k) => ages[k]) : new Float64Array(ages).sort();
  return { ages: sorted, weights: sorted.map((age, k) => (order ? weights[order[k]] : 1) * Math.exp(-decay * age)) };
}

/** Returns how many of `length` sorted arrivals the kernel of one of them covers on either side. */
function neighbourCount(length: number, index: number, widthFactor: number): number {
  // About n^(4/5) neighbours are best for a bell curve.
  const most = widthFactor * Math.min(0.15 * length, length ** 0.8);
  // Their number falls smoothly toward the ends, as a kink in the widths would show in the curve.
  return Math.round(3 + 4 * most * (index / length) * (1 - index / length));
}

/** Returns the half-width that covers an arrival's neighbours, as a share of its age. */
function neighbourWidth(ages: Float64Array, wanted: number, widthFactor: number, leastAge: number): number {
  const { length } = ages;
  // The first arrivals are too few to set their own widths, and would each be a spike.
  const index = Math.max(wanted, Math.min(length >> 1, Math.round(2 * Math.sqrt(widthFactor * length))));
  const neighbours = neighbourCount(length, index, widthFactor);
  const before = ages[index] - ages[Math.max(0, index - neighbours)];
  const after = ages[Math.min(length - 1, index + neighbours)] - ages[index];
  // The harmonic mean follows the denser side, as the other may reach over a gap to another peak.
  const width = before * after > 0 ? (2 * before * after) / (before + after) : before + after;
  return Math.min(WIDEST, width / Math.max(leastAge, ages[index]));
}

/** Says whether an arrival is one of many within a moment, as those of a path with no dispersion are. */
function isInSpike(ages: Float64Array, index: number, moment: number): boolean {
  const many = Math.min(Math.max(4, Math.round(LARGEST_BIN * ages.length)), ages.length - 1);
  const isWithin = (other: number) => other >= 0 && other < ages.length && Math.abs(ages[other] - ages[index]) < moment;
  return isWithin(index - many) || isWithin(index + many);
}

/** Returns the half-width of an arrival's kernel, as a share of its age. */
function relativeWidth(
  ages: Float64Array,
  index: number,
  { widthFactor, leastAge, leastHalfWidth }: Smoothing,
): number {
  if (ages.length <= 2) return WIDEST;
  const age = Math.max(leastAge, ages[index]);
  const least = leastHalfWidth(age);
  if (isInSpike(ages, index, SAME_AGE * least)) return least / age;
  const scaled = widthFactor * neighbourWidth(ages, index, 1, leastAge);
  // A few neighbours follow a narrow peak, but also clump by chance. So they count by their square root (Abramson).
  return Math.max(least / age, Math.sqrt(scaled * neighbourWidth(ages, index, widthFactor, leastAge)));
}

export function binsOf({ ages, weights }: SortedArrivals, smoothing: Smoothing): ArrivalBin[] {
  const { length } = ages;
  const bins: ArrivalBin[] = [];
  for (let first = 0, end = 0; first < length; first = end) {
    const width = relativeWidth(ages, first, smoothing);
    const oldest = Math.max(smoothing.leastAge, ages[first]) * (1 + (NARROW * width) / BINS_IN_KERNEL);
    let total = 0;
    let weight = 0;
    let squares = 0;
    for (; end < length && end - first < LARGEST_BIN * length && ages[end] <= oldest; end++) {
      total += ages[end];
      weight += weights[end];
      squares += weights[end] ** 2;
    }
    const age = Math.max(smoothing.leastAge, total / (end - first));
    const halfWidth = width * age;
    const narrowHalfWidth = clamp(smoothing.leastHalfWidth(age), NARROW * halfWidth, halfWidth);
    bins.push({ age, halfWidth, narrowHalfWidth, weight, squares });
  }
  return bins;
}
