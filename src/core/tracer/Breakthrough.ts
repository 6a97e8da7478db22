// From the ages at which one source's particles reach one outlet, to the mass that leaves there in a second.
//
// Each arrival is spread over a window that holds a fixed share of its neighbours, and that share falls as particles are
// added. Windows close up where many arrive at once, so that a front stays sharp.
import { clamp } from '../../geometry/vector';
import { type Dosing, enteredBy, isSpill } from '../results/dosing';

/** Arrivals are pooled in about so many bunches, none spanning more than this share of its age. */
const [BUNCHES, LONGEST_BUNCH] = [400, 0.05];
/** A window's half-width, as a share of its age. */
const [NARROWEST, WIDEST] = [1e-3, 0.45];
/** Its neighbours on either side, as a share of n^(4/5): near the best for a bell curve. */
const NEIGHBOURS = 1;

/** The ages at which particles arrive. Each counts for its weight, or for 1 if there are none. */
export interface Arrivals {
  ages: number[];
  weights?: number[];
}

export interface Bunch {
  age: number;
  halfWidth: number;
  /** Its share of the particles, and the mean and the mean square of their weights after decay. */
  share: number;
  surviving: number;
  meanSquare: number;
}

function byAge({ ages, weights }: Arrivals): [ages: ArrayLike<number>, weights?: number[]] {
  if (!weights) return [new Float64Array(ages).sort()];
  const order = [...ages.keys()].sort((a, b) => ages[a] - ages[b]);
  return [order.map((k) => ages[k]), order.map((k) => weights[k])];
}

function bunchesOf(arrivals: Arrivals, particles: number, decay: number, least: number): Bunch[] {
  const [ages, weights] = byAge(arrivals);
  const { length } = ages;
  const bunches: Bunch[] = [];
  const reach = Math.min(0.15 * length, NEIGHBOURS * length ** 0.8);
  const around = (index: number, side: number) =>
    ages[Math.min(length - 1, index + side)] - ages[Math.max(0, index - side)];
  /** As a share of the age. */
  const widthAt = (index: number): number => {
    // Smoothly fewer toward the ends, as a kink in the widths would show in the curve.
    const neighbours = Math.round(3 + 4 * reach * (index / length) * (1 - index / length));
    // The density on either side counts, and not the span, which may reach over a gap to another peak.
    const [before, after] = [-neighbours, neighbours].map((side) =>
      Math.abs(ages[clamp(index + side, 0, length - 1)] - ages[index]),
    );
    return (
      (before * after > 0 ? (2 * before * after) / (before + after) : before + after) / Math.max(least, ages[index])
    );
  };
  // The forerunners are too few to set their own windows, and would each be a spike.
  const vanguard = Math.min(length >> 1, Math.round(2 * Math.sqrt(length)));
  for (let [first, end] = [0, 0]; first < length; first = end) {
    let [total, surviving, squares] = [0, 0, 0];
    for (; end < length && end - first < length / BUNCHES && ages[end] <= ages[first] * (1 + LONGEST_BUNCH); end++) {
      total += ages[end];
      const weight = (weights?.[end] ?? 1) * Math.exp(-decay * ages[end]);
      surviving += weight;
      squares += weight * weight;
    }
    const [count, middle] = [end - first, (first + end) >> 1];
    const age = Math.max(least, total / count);
    const isAtOnce = length > 2 && around(middle, Math.max(2, count >> 1)) < 1e-2 * NARROWEST * age;
    const width = isAtOnce ? 0 : length > 2 ? widthAt(Math.max(middle, vanguard)) : WIDEST;
    // A window that is narrower than its own bunch would draw a curve's flanks as a comb.
    const span = isAtOnce ? 0 : (ages[end - 1] - ages[first]) / age;
    const halfWidth = age * clamp(Math.max(width, span), NARROWEST, WIDEST);
    bunches.push({
      age,
      halfWidth,
      share: count / particles,
      surviving: surviving / count,
      meanSquare: squares / count,
    });
  }
  return bunches;
}

export class Breakthrough {
  readonly bunches: Bunch[];
  /** Set by `read`: the rate in kg/s times the arrivals' weight, and its mean square error for want of particles. */
  rate = 0;
  variance = 0;
  /** The shortest time for which the dosing holds one rate. */
  private readonly briefest: number;
  /** Whether it is the windows that smooth the curve. Their blur is then about as large as the scatter. */
  private readonly isBlurred: boolean;

  constructor(
    readonly dosing: Dosing,
    arrivals: Arrivals,
    private readonly particles: number,
    decay: number,
    end: number,
  ) {
    this.bunches = bunchesOf(arrivals, particles, decay, 1e-9 * end);
    const { times } = dosing;
    this.briefest = times.slice(1).reduce((least, time, k) => Math.min(least, time - times[k]), Infinity);
    this.isBlurred = isSpill(dosing) || this.briefest < 2 * this.bunches[this.bunches.length >> 1].halfWidth;
  }

  /** The rate at which tracer was put in, as a window centred on a time sees it. */
  private seen(time: number, halfWidth: number): number {
    const { dosing } = this;
    const since = time - dosing.times[0];
    if (since <= -halfWidth) return 0;
    if (isSpill(dosing))
      return since < halfWidth ? (0.75 * dosing.entered[0] * (1 - (since / halfWidth) ** 2)) / halfWidth : 0;
    // An even window, at most with the variance of that parabola. A long dose smooths the curve by itself.
    const half = halfWidth * Math.sqrt(0.6) * clamp(halfWidth / this.briefest, 0.3, 1);
    return Math.max(0, enteredBy(dosing, time + half) - enteredBy(dosing, time - half)) / (2 * half);
  }

  read(time: number): void {
    let [mean, meanSquare] = [0, 0];
    for (const bunch of this.bunches) {
      const rate = this.seen(time - bunch.age, bunch.halfWidth);
      mean += bunch.share * bunch.surviving * rate;
      meanSquare += bunch.share * bunch.meanSquare * rate * rate;
    }
    this.rate = mean;
    // The last term is for ways so rare that no particle has taken them.
    const scatter = Math.max(0, meanSquare - mean * mean) + (2 * meanSquare) / this.particles;
    this.variance = ((this.isBlurred ? 2 : 1) * scatter) / this.particles;
  }
}
