// Pools a source's arrivals at an outlet in bins, so that one kernel serves many arrivals.
import { clamp } from '../../geometry/vector';
import { halfWidthsOf, type Smoothing } from './kernelWidths';

/** No bin holds more than this share of the arrivals. */
const LARGEST_BIN = 1 / 400;
/** A narrow kernel reaches over this many bins on either side. With fewer, it would draw a smooth curve as a comb. */
const BINS_IN_KERNEL = 4;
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
  /** The narrow kernel is no narrower than the least width, so at that width it cannot reveal a bias. */
  narrowHalfWidth: number;
  /** These are the sums of its arrivals' weights, and of their squares. */
  weight: number;
  squares: number;
}

export function sortedArrivals({ ages, weights }: Arrivals, decay: number): SortedArrivals {
  const order = weights && [...ages.keys()].sort((a, b) => ages[a] - ages[b]);
  const sorted = order ? Float64Array.from(order, (k) => ages[k]) : new Float64Array(ages).sort();
  return { ages: sorted, weights: sorted.map((age, k) => (order ? weights[order[k]] : 1) * Math.exp(-decay * age)) };
}

export function binsOf({ ages, weights }: SortedArrivals, smoothing: Smoothing): ArrivalBin[] {
  const { length } = ages;
  const halfWidths = halfWidthsOf(ages, smoothing);
  const bins: ArrivalBin[] = [];
  for (let first = 0, next = 0; first < length; first = next) {
    const youngest = Math.max(smoothing.leastAge, ages[first]);
    const oldest = youngest + (NARROW * halfWidths[first]) / BINS_IN_KERNEL;
    let totalAge = 0;
    let weight = 0;
    let squares = 0;
    for (; next < length && next - first < LARGEST_BIN * length && ages[next] <= oldest; next++) {
      totalAge += ages[next];
      weight += weights[next];
      squares += weights[next] ** 2;
    }
    // A bin is so short that its mean age needs no weights. Its kernel is the same share of its age as its first arrival's.
    const age = Math.max(smoothing.leastAge, totalAge / (next - first));
    const halfWidth = (halfWidths[first] * age) / youngest;
    const narrowHalfWidth = clamp(smoothing.leastHalfWidth(age), NARROW * halfWidth, halfWidth);
    bins.push({ age, halfWidth, narrowHalfWidth, weight, squares });
  }
  return bins;
}
