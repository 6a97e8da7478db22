// An outlet's breakthrough curve from all the sources, with its error and its *landmarks*: the first arrival, the half
// time and the peak.
import { clamp } from '../../geometry/vector';
import { sumBy } from '../lists';
import { knotBefore } from '../results/modalResponse';
import type { Outlet } from '../results/tracerResult';
import { HALF_WIDTH } from './arrivalBins';
import type { Breakthrough, Estimate } from './Breakthrough';
import { timesAtArrivals } from './curveTimes';

/** A curve has first arrived when it reaches this share of its peak. */
const FIRST = 0.01;
/** A 95% confidence interval reaches this many standard errors to either side. */
const CONFIDENCE = 1.96;
/**
 * Narrower kernels truly give another value if the difference is this many of its standard errors. A curve that has
 * already proved rough needs less proof.
 */
const SIGNIFICANT = { smooth: 4, rough: 3.5 };
/** The kernels keep at least this share of the neighbours that suit a bell curve. */
const LEAST_SMOOTHING = 1 / 16;
/** A peak is unresolved if narrower kernels would raise it by more than this share. */
const UNRESOLVED = 0.1;

/** Returns what narrower kernels would take off a concentration, less what so many standard `errors` of theirs could explain. */
function significantBias(concentration: number, difference: number, variance: number, errors: number): number {
  if (difference === 0) return 0;
  // Counts scatter as Poisson's do, so the variance reads too high in a clump of arrivals, and too low in a gap.
  const ratio = clamp(concentration / Math.max(0, concentration + difference), 1 / 4, 4);
  const noise = (errors * Math.sqrt(variance) * (1 + Math.sqrt(ratio))) / 2;
  return -Math.sign(difference) * Math.sqrt(Math.max(0, difference ** 2 - noise ** 2));
}

export class OutletCurve {
  /** This is the share of a bell curve's neighbours that the kernels have. */
  smoothing = 1;
  /** Of the times at which tracer arrives, the curve is highest at this one. */
  highestAt = 0;

  constructor(
    readonly parts: Breakthrough[],
    /** No water can leave with more than the highest concentration that enters, but sampling error could say so. */
    private readonly maxConcentration: number,
    end: number,
  ) {
    this.chooseSmoothing(end);
  }

  /**
   * Channels and networks give curves with many narrow peaks. So, as in Lepski's method, the kernels are halved while
   * the bias anywhere exceeds the curve's largest standard error.
   */
  private chooseSmoothing(end: number): void {
    for (;;) {
      const times = timesAtArrivals(this.parts, this.smoothing, end);
      const read = times.map((time) => this.at(time));
      const highest = Math.max(0, ...read.map(({ concentration }) => concentration));
      this.highestAt = times[read.findIndex(({ concentration }) => concentration === highest)] ?? 0;
      const noise = Math.max(0, ...read.map(({ standardError }) => standardError));
      const isTooSmooth = read.some(({ bias }) => Math.abs(bias) > noise);
      if (!isTooSmooth || this.smoothing <= LEAST_SMOOTHING) return;
      this.smoothing /= 2;
      for (const part of this.parts) part.setSmoothing(this.smoothing);
    }
  }

  private at(time: number, finest?: number): { concentration: number; standardError: number; bias: number } {
    const parts = this.parts.map((part) => part.at(time, finest));
    const total = (key: keyof Estimate): number => sumBy(parts, (part) => part[key]);
    const concentration = total('concentration');
    const errors = this.smoothing < 1 ? SIGNIFICANT.rough : SIGNIFICANT.smooth;
    return {
      concentration: Math.min(this.maxConcentration, concentration),
      standardError: Math.min(this.maxConcentration / 2, Math.sqrt(total('variance'))),
      bias: significantBias(concentration, total('difference'), total('differenceVariance'), errors),
    };
  }

  /** The uncertainty is the half-width of a 95% confidence interval, which allows for the bias. */
  sample(times: number[]): { values: number[]; uncertainty: number[] } {
    const read = times.map((time) => this.at(time));
    return {
      values: read.map(({ concentration }) => concentration),
      uncertainty: read.map(({ standardError, bias }) => CONFIDENCE * standardError + Math.abs(bias)),
    };
  }

  /** Says whether the true curve is a spike at this time, whose height here is set by the kernels. */
  isUnresolvedAt(time: number): boolean {
    const { concentration, bias } = this.at(time, 0);
    return -bias > UNRESOLVED * concentration;
  }

  /** Returns the most that the sampled curve would change at any time, if its travel times were off by a share. */
  changeByShift(times: number[], values: number[], share: number): number {
    if (share <= HALF_WIDTH.least) return 0;
    const shift = share * Math.min(...this.parts.map(({ bins }) => bins[0].age));
    const valueAt = (time: number): number => {
      const k = knotBefore(times, time);
      return values[k] + ((values[k + 1] - values[k]) * (time - times[k])) / (times[k + 1] - times[k]);
    };
    return Math.max(0, ...times.map((time, k) => (time > shift ? Math.abs(values[k] - valueAt(time - shift)) : 0)));
  }

  /** Finds the landmarks by bisection, from the curve's values at times that show it well. */
  landmarks(times: number[], values: number[]): Pick<Outlet, 'firstArrival' | 'halfTime' | 'peakTime' | 'peak'> {
    const peak = Math.max(...values);
    const reaching = (share: number): number | null => {
      if (!(peak > 0)) return null;
      const after = values.findIndex((value) => value >= share * peak);
      let early = times[after - 1] ?? 0;
      let late = times[after];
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
