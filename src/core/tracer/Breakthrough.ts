// A breakthrough curve by adaptive kernel density estimation, from the ages at which one source's particles reach one
// outlet.
//
// The mass that leaves in a second is the dosing, convolved with the density of those ages. Each arrival is spread by
// Epanechnikov's kernel. Narrower kernels give a second curve, which is noisier but less biased, and so shows what the
// first has smoothed away.
import { clamp } from '../../geometry/vector';
import { type Dosing, enteredBy, isSpill } from '../results/dosing';
import {
  type ArrivalBin,
  type Arrivals,
  binsOf,
  HALF_WIDTH,
  NARROW,
  type SortedArrivals,
  sortedArrivals,
} from './arrivalBins';

/**
 * This is what one outlet has seen of one source's `particles`. An arrival's weight, divided by `flow`, is a
 * concentration for each kg/s of the dosing.
 */
export interface Reading {
  dosing: Dosing;
  arrivals: Arrivals;
  particles: number;
  flow: number;
  isTracedBack?: boolean;
}

/** Estimates from different sources are independent, so each of these adds up over the sources. */
export interface Estimate {
  concentration: number;
  /** This is the mean square sampling error. */
  variance: number;
  /** The narrow kernels give this much more, with this variance. */
  difference: number;
  differenceVariance: number;
}

export class Breakthrough {
  bins: ArrivalBin[] = [];
  private readonly arrivals: SortedArrivals;
  /** This is the shortest time for which the dosing holds one rate. */
  private readonly shortestStep: number;
  /** If this is set, the kernels are what smooths the curve, and a bias as large as the sampling error may go unseen. */
  private isBlurred = false;

  constructor(
    readonly reading: Reading,
    decay: number,
    private readonly end: number,
  ) {
    this.arrivals = sortedArrivals(reading.arrivals, decay);
    const { times } = reading.dosing;
    this.shortestStep = times.slice(1).reduce((least, time, k) => Math.min(least, time - times[k]), Infinity);
    this.setSmoothing(1);
  }

  /** Gives each kernel this share of the neighbours that suit a bell curve. */
  setSmoothing(smoothing: number): void {
    const bins = (this.bins = binsOf(this.arrivals, smoothing, 1e-9 * this.end));
    this.isBlurred = isSpill(this.reading.dosing) || this.shortestStep < 2 * bins[bins.length >> 1].halfWidth;
  }

  /** Returns the rate of dosing at a time, smoothed by a kernel. */
  private smoothedDosing(time: number, halfWidth: number): number {
    const { dosing } = this.reading;
    const since = time - dosing.times[0];
    if (isSpill(dosing)) return (0.75 * dosing.entered[0] * Math.max(0, 1 - (since / halfWidth) ** 2)) / halfWidth;
    // A box kernel serves here, with at most the variance of that parabola. A long dose smooths the curve by itself.
    const half = halfWidth * Math.sqrt(0.6) * clamp(halfWidth / this.shortestStep, 0.3, 1);
    return Math.max(0, enteredBy(dosing, time + half) - enteredBy(dosing, time - half)) / (2 * half);
  }

  /**
   * The narrow kernels keep a half-width of `finest` times their age. By default that is the curve's own least, so that
   * a front which is off by less time does not count as an error in the concentration.
   */
  at(time: number, finest = HALF_WIDTH.least): Estimate {
    const { dosing, particles, flow } = this.reading;
    const youngest = time - dosing.times.at(-1)!;
    const oldest = time - dosing.times[0];
    const lastRate = dosing.rates.at(-1)!;
    let total = 0;
    let totalSquares = 0;
    let gain = 0;
    let gainSquares = 0;
    for (const { age, halfWidth, weight, squares } of this.bins) {
      if (age - halfWidth >= oldest) continue;
      // Most kernels lie wholly after the dosing's last change, and need no smoothing.
      const isSettled = age + halfWidth <= youngest;
      const rate = isSettled ? lastRate : this.smoothedDosing(time - age, halfWidth);
      const narrowRate = isSettled ? rate : this.smoothedDosing(time - age, Math.max(NARROW * halfWidth, finest * age));
      const change = narrowRate - rate;
      total += weight * rate;
      totalSquares += squares * rate * rate;
      gain += weight * change;
      gainSquares += squares * change * change;
    }
    // The last term allows for paths so rare that no particle has taken them.
    const scatter = Math.max(0, totalSquares - (total * total) / particles) + (2 * totalSquares) / particles;
    const scale = 1 / (particles * flow);
    return {
      concentration: scale * total,
      variance: (this.isBlurred ? 2 : 1) * scatter * scale ** 2,
      difference: scale * gain,
      differenceVariance: gainSquares * scale ** 2,
    };
  }
}
