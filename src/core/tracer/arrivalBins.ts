// Pools a source's arrivals at an outlet in bins, and gives each bin the width of its kernel.
//
// A kernel reaches to its nearest neighbours. So the kernels narrow as particles are added, and where many arrive at
// once, which keeps a front sharp. The rules for the width are our own heuristics.

/** No bin holds more than this share of the arrivals. */
const LARGEST_BIN = 1 / 400;
/** A narrow kernel reaches over this many bins on either side. With fewer, it would draw a smooth curve as a comb. */
const BINS_IN_KERNEL = 4;
/** These bound a kernel's half-width, as shares of its age. */
export const HALF_WIDTH = { least: 1e-3, most: 0.45 };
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
  /** These are the sums of its arrivals' weights, and of their squares. */
  weight: number;
  squares: number;
}

export function sortedArrivals({ ages, weights }: Arrivals, decay: number): SortedArrivals {
  const order = weights && [...ages.keys()].sort((a, b) => ages[a] - ages[b]);
  const sorted = order ? Float64Array.from(order, (k) => ages[k]) : new Float64Array(ages).sort();
  return { ages: sorted, weights: sorted.map((age, k) => (order ? weights[order[k]] : 1) * Math.exp(-decay * age)) };
}

/** Returns how many of `length` sorted arrivals the kernel of one of them covers on either side. */
function neighbourCount(length: number, index: number, smoothing: number): number {
  // About n^(4/5) neighbours are best for a bell curve.
  const most = smoothing * Math.min(0.15 * length, length ** 0.8);
  // Their number falls smoothly toward the ends, as a kink in the widths would show in the curve.
  return Math.round(3 + 4 * most * (index / length) * (1 - index / length));
}

/** Returns the half-width that covers an arrival's neighbours, as a share of its age. */
function neighbourWidth(ages: Float64Array, wanted: number, smoothing: number, leastAge: number): number {
  const { length } = ages;
  // The first arrivals are too few to set their own widths, and would each be a spike.
  const index = Math.max(wanted, Math.min(length >> 1, Math.round(2 * Math.sqrt(smoothing * length))));
  const neighbours = neighbourCount(length, index, smoothing);
  const before = ages[index] - ages[Math.max(0, index - neighbours)];
  const after = ages[Math.min(length - 1, index + neighbours)] - ages[index];
  // The harmonic mean follows the denser side, as the other may reach over a gap to another peak.
  const width = before * after > 0 ? (2 * before * after) / (before + after) : before + after;
  return Math.min(HALF_WIDTH.most, width / Math.max(leastAge, ages[index]));
}

/** Says whether an arrival is one of many at the same age, as those of a path with no dispersion are. */
function isInSpike(ages: Float64Array, index: number): boolean {
  const many = Math.max(4, Math.round(LARGEST_BIN * ages.length));
  const isSameAge = (other: number) => Math.abs(ages[other] - ages[index]) < 1e-2 * HALF_WIDTH.least * ages[index];
  const count = Math.min(many, ages.length - 1);
  return (index >= count && isSameAge(index - count)) || (index + count < ages.length && isSameAge(index + count));
}

/** Returns the half-width of an arrival's kernel, as a share of its age. */
function relativeWidth(ages: Float64Array, index: number, smoothing: number, leastAge: number): number {
  if (ages.length <= 2) return HALF_WIDTH.most;
  if (isInSpike(ages, index)) return HALF_WIDTH.least;
  const scaled = smoothing * neighbourWidth(ages, index, 1, leastAge);
  // A few neighbours follow a narrow peak, but also clump by chance. So they count by their square root (Abramson).
  return Math.max(HALF_WIDTH.least, Math.sqrt(scaled * neighbourWidth(ages, index, smoothing, leastAge)));
}

/** A `smoothing` of 1 suits a bell curve, and a smaller one gives each kernel that share of its neighbours. */
export function binsOf({ ages, weights }: SortedArrivals, smoothing: number, leastAge: number): ArrivalBin[] {
  const { length } = ages;
  const bins: ArrivalBin[] = [];
  for (let first = 0, end = 0; first < length; first = end) {
    const width = relativeWidth(ages, first, smoothing, leastAge);
    const oldest = Math.max(leastAge, ages[first]) * (1 + (NARROW * width) / BINS_IN_KERNEL);
    let total = 0;
    let weight = 0;
    let squares = 0;
    for (; end < length && end - first < LARGEST_BIN * length && ages[end] <= oldest; end++) {
      total += ages[end];
      weight += weights[end];
      squares += weights[end] ** 2;
    }
    const age = Math.max(leastAge, total / (end - first));
    bins.push({ age, halfWidth: width * age, weight, squares });
  }
  return bins;
}
