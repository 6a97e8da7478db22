// A breakthrough curve by adaptive kernel density estimation, from the ages at which one source's particles reach one
// outlet.
//
// The mass that leaves in a second is the dosing, convolved with the density of those ages. Each arrival is spread by
// Epanechnikov's kernel. Narrower kernels give a second curve, which is noisier but less biased, and so shows what the
// first has smoothed away.
import { clamp } from '../../geometry/vector';
import { type Dosing, enteredBy, isSpill } from '../results/dosing';
import { type ArrivalBin, type Arrivals, binsOf, NARROW, type SortedArrivals, sortedArrivals } from './arrivalBins';

/**
 * A kernel's least half-width is the share `usual` of its age, or `ofSpill` for a spill that disperses at all. For a short
 * dose it is the share `ofStep` of the shortest step, if that is less, but no less than `ofDose` of the age.
 */
const LEAST_WIDTH = { usual: 1e-3, ofSpill: 1e-5, ofDose: 1e-9, ofStep: 1 / 8 };
/** No arrival is younger than this share of the run. */
const LEAST_AGE = 1e-13;
/** Paths have no dispersion if over a `share` of the arrivals are at the age of the one before, up to `rounding`. */
const TIED = { share: 0.01, rounding: 1e-13 };
/** A box has the variance of Epanechnikov's kernel at the share `same` of its width. A long dose needs only `least` of that. */
const BOX = { same: Math.sqrt(0.6), least: 0.3 };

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

export interface Estimate {
  concentration: number;
  standardError: number;
  /** The narrow kernels give this much more, with this standard error. */
  difference: number;
  differenceError: number;
  /** This is the concentration times the mean age of the tracer that makes it up. */
  ageMoment: number;
}

const hasTies = (ages: Float64Array): boolean =>
  ages.filter((age, k) => age - ages[k - 1] <= TIED.rounding * age).length > TIED.share * ages.length;

export class Breakthrough {
  bins: ArrivalBin[] = [];
  private readonly arrivals: SortedArrivals;
  /** This is the shortest time for which the dosing holds one rate. */
  private readonly shortestStep: number;
  /** Where the kernels are what smooths the curve, the variance is doubled, for a bias that is too small to be seen. */
  private varianceFactor = 1;
  /** This is set on a spill with no dispersion, whose true curve has spikes of no width. */
  readonly hasSpikes: boolean;

  constructor(
    readonly reading: Reading,
    decay: number,
    private readonly end: number,
  ) {
    this.arrivals = sortedArrivals(reading.arrivals, decay);
    const { times } = reading.dosing;
    this.shortestStep = times.slice(1).reduce((least, time, k) => Math.min(least, time - times[k]), Infinity);
    this.hasSpikes = isSpill(reading.dosing) && hasTies(this.arrivals.ages);
    this.setWidthFactor(1);
  }

  private leastHalfWidth(age: number): number {
    const { usual, ofSpill, ofDose, ofStep } = LEAST_WIDTH;
    if (isSpill(this.reading.dosing)) return (this.hasSpikes ? usual : ofSpill) * age;
    return clamp(ofStep * this.shortestStep, ofDose * age, usual * age);
  }

  /** Scales the kernels from those that suit a bell curve. */
  setWidthFactor(widthFactor: number): void {
    const smoothing = {
      widthFactor,
      leastAge: LEAST_AGE * this.end,
      runLength: this.end,
      leastHalfWidth: (age: number) => this.leastHalfWidth(age),
    };
    const bins = (this.bins = binsOf(this.arrivals, smoothing));
    const isBlurred = isSpill(this.reading.dosing) || this.shortestStep < 2 * bins[bins.length >> 1].halfWidth;
    this.varianceFactor = isBlurred ? 2 : 1;
  }

  /** Returns the rate of dosing at a time, smoothed by a kernel. */
  private smoothedDosing(time: number, halfWidth: number): number {
    const { dosing } = this.reading;
    const since = time - dosing.times[0];
    if (isSpill(dosing)) return (0.75 * dosing.entered[0] * Math.max(0, 1 - (since / halfWidth) ** 2)) / halfWidth;
    // A box kernel serves here. A long dose smooths the curve by itself.
    const half = halfWidth * BOX.same * clamp(halfWidth / this.shortestStep, BOX.least, 1);
    return Math.max(0, enteredBy(dosing, time + half) - enteredBy(dosing, time - half)) / (2 * half);
  }

  /**
   * Returns the concentration at a time, with what the narrow kernels would change.
   *
   * Those keep to the least width, so that a front which is off by less time does not count as an error in
   * the concentration. With `isFinest` they go below it.
   */
  at(time: number, isFinest = false): Estimate {
    const { dosing, particles, flow } = this.reading;
    const youngest = time - dosing.times.at(-1)!;
    const oldest = time - dosing.times[0];
    const lastRate = dosing.rates.at(-1)!;
    let total = 0;
    let totalSquares = 0;
    let totalAge = 0;
    let gain = 0;
    let gainSquares = 0;
    for (const { age, halfWidth, narrowHalfWidth, weight, squares } of this.bins) {
      if (age - halfWidth >= oldest) continue;
      // Most kernels lie wholly after the dosing's last change, and need no smoothing.
      const isSettled = age + halfWidth <= youngest;
      const rate = isSettled ? lastRate : this.smoothedDosing(time - age, halfWidth);
      const narrowRate = isSettled
        ? rate
        : this.smoothedDosing(time - age, isFinest ? NARROW * halfWidth : narrowHalfWidth);
      const change = narrowRate - rate;
      total += weight * rate;
      totalSquares += squares * rate * rate;
      totalAge += weight * rate * age;
      gain += weight * change;
      gainSquares += squares * change * change;
    }
    // The last term allows for paths so rare that no particle has taken them.
    const scatter = Math.max(0, totalSquares - (total * total) / particles) + (2 * totalSquares) / particles;
    const scale = 1 / (particles * flow);
    return {
      concentration: scale * total,
      standardError: scale * Math.sqrt(this.varianceFactor * scatter),
      difference: scale * gain,
      differenceError: scale * Math.sqrt(gainSquares),
      ageMoment: scale * totalAge,
    };
  }
}
