// An outlet's breakthrough curve from all the sources, with its error and its *landmarks*: the first arrival, the half
// time and the peak.
import { clamp } from '../../geometry/vector';
import { leastBy, sumBy } from '../lists';
import { isSpill } from '../results/dosing';
import type { Outlet } from '../results/tracerResult';
import type { Breakthrough, Estimate } from './Breakthrough';
import { stepsToRead, timesAtArrivals } from './curveTimes';

/** A curve has first arrived when it reaches this share of its peak. */
const FIRST = 0.01;
/** A 95% confidence interval reaches this many standard errors to either side. */
const CONFIDENCE = 1.96;
/**
 * Narrower kernels truly give another value if the difference is this many of its standard errors. A curve that has
 * already proved rough needs less proof.
 */
const SIGNIFICANT = { smooth: 4, rough: 3.5 };
/** The band also allows for a bias that is only probable, so its thresholds are lower. */
const PROBABLE = { smooth: 3.5, rough: 3 };
/** The kernels are scaled by at least this, from those that suit a bell curve. */
const LEAST_WIDTH_FACTOR = 1 / 16;
/** A peak is unresolved if kernels below the least width would raise it by more than this share. */
const UNRESOLVED = 0.1;
/** That is judged where the curve is over this share of its peak. */
const FOOT = 0.05;

export interface CurvePoint {
  time: number;
  concentration: number;
  standardError: number;
  /** Smoothing has taken this much off the concentration. It is negative where smoothing has added some. */
  biasCorrection: number;
  /** This is the half-width of a 95% confidence interval, which allows for the bias. */
  uncertainty: number;
  /** The tracer that leaves at this time has taken this long, on average. */
  meanAge: number;
}

/** Returns what narrower kernels would add to a concentration, less what `noise` could explain. */
function beyondNoise(concentration: number, difference: number, noise: number): number {
  if (difference === 0) return 0;
  // Counts scatter as Poisson's do, so the noise reads too high in a clump of arrivals, and too low in a gap.
  const ratio = clamp(concentration / Math.max(0, concentration + difference), 1 / 4, 4);
  const corrected = (noise * (1 + Math.sqrt(ratio))) / 2;
  return Math.sign(difference) * Math.sqrt(Math.max(0, difference ** 2 - corrected ** 2));
}

export const highestOf = (points: CurvePoint[], key: keyof CurvePoint): number =>
  points.reduce((most, point) => Math.max(most, point[key]), 0);

export class OutletCurve {
  /** The kernels are scaled by this, from those that suit a bell curve. */
  widthFactor = 1;
  /** The curve must be shown at this time, or its peak could be missed. */
  timeOfHighest = 0;

  constructor(
    readonly parts: Breakthrough[],
    /** No water can leave with more than the highest concentration that enters, but sampling error could say so. */
    private readonly maxConcentration: number,
    end: number,
  ) {
    this.chooseWidths(end);
  }

  /**
   * Channels and networks give curves with many narrow peaks. So, as in Lepski's method, the kernels are halved while
   * their bias anywhere exceeds the curve's largest standard error.
   */
  private chooseWidths(end: number): void {
    for (;;) {
      const points = this.sample(timesAtArrivals(stepsToRead(this.parts, this.widthFactor), end));
      this.timeOfHighest = leastBy(points, ({ concentration }) => -concentration)?.time ?? 0;
      const noise = highestOf(points, 'standardError');
      const isTooSmooth = points.some(({ biasCorrection }) => Math.abs(biasCorrection) > noise);
      if (!isTooSmooth || this.widthFactor <= LEAST_WIDTH_FACTOR) return;
      this.widthFactor /= 2;
      for (const part of this.parts) part.setWidthFactor(this.widthFactor);
    }
  }

  /**
   * Each source has particles of its own, so their errors are independent. But one set of backward particles serves
   * every source, so those errors may all have one sign.
   */
  private combined(estimates: Estimate[], key: 'standardError' | 'differenceError'): number {
    const isShared = (k: number) => this.parts[k].reading.isTracedBack;
    const shared = sumBy(estimates, (estimate, k) => (isShared(k) ? estimate[key] : 0));
    return Math.sqrt(shared ** 2 + sumBy(estimates, (estimate, k) => (isShared(k) ? 0 : estimate[key] ** 2)));
  }

  private at(time: number, isFinest = false): CurvePoint {
    const estimates = this.parts.map((part) => part.at(time, isFinest));
    const total = (key: keyof Estimate): number => sumBy(estimates, (estimate) => estimate[key]);
    const concentration = total('concentration');
    const standardError = Math.min(this.maxConcentration / 2, this.combined(estimates, 'standardError'));
    const kind = this.widthFactor < 1 ? 'rough' : 'smooth';
    const noise = this.combined(estimates, 'differenceError');
    const biasBeyond = (errors: number) => beyondNoise(concentration, total('difference'), errors * noise);
    return {
      time,
      concentration: Math.min(this.maxConcentration, concentration),
      standardError,
      biasCorrection: biasBeyond(SIGNIFICANT[kind]),
      uncertainty: CONFIDENCE * standardError + Math.abs(biasBeyond(PROBABLE[kind])),
      meanAge: total('ageMoment') / concentration || 0,
    };
  }

  sample(times: number[]): CurvePoint[] {
    return times.map((time) => this.at(time));
  }

  /** Says whether the true curve has a spike that is narrower than any kernel, and so is higher than these points show. */
  isPeakUnresolved(points: CurvePoint[]): boolean {
    const peak = highestOf(points, 'concentration');
    // A dose's step may be a little early or late. A spill has no step, so its front must be within the band too.
    const isOfSpills = this.parts.every(({ reading }) => isSpill(reading.dosing));
    const band = highestOf(points, 'uncertainty');
    const isSharper = ({ time, concentration, uncertainty }: CurvePoint): boolean => {
      const { biasCorrection } = this.at(time, true);
      const risesHigher = biasCorrection > uncertainty && concentration + biasCorrection > (1 + UNRESOLVED) * peak;
      return risesHigher || (isOfSpills && Math.abs(biasCorrection) > band);
    };
    const onPeaks = points.filter(({ concentration }) => concentration > FOOT * peak);
    return peak > 0 && (this.parts.some(({ hasSpikes }) => hasSpikes) || onPeaks.some(isSharper));
  }

  /** Finds the landmarks by bisection, from the curve's points at times that show it well. */
  landmarks(points: CurvePoint[]): Pick<Outlet, 'firstArrival' | 'halfTime' | 'peakTime' | 'peak'> {
    const peak = highestOf(points, 'concentration');
    const reaching = (share: number): number | null => {
      if (!(peak > 0)) return null;
      const after = points.findIndex(({ concentration }) => concentration >= share * peak);
      let early = points[after - 1]?.time ?? 0;
      let late = points[after].time;
      for (let halving = 0; halving < 12; halving++) {
        const middle = (early + late) / 2;
        if (this.at(middle).concentration >= share * peak) late = middle;
        else early = middle;
      }
      return late;
    };
    return { firstArrival: reaching(FIRST), halfTime: reaching(0.5), peakTime: reaching(1 - 1e-6), peak };
  }
}
