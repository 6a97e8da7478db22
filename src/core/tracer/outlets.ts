// An outlet's breakthrough curve from all the sources, the times that show it well, and its *landmarks*: the first
// arrival, the half time and the peak.
import { clamp } from '../../geometry/vector';
import { sumBy } from '../lists';
import type { Outlet } from '../results/tracerResult';
import type { Breakthrough } from './Breakthrough';

/** A curve is shown at this many evenly spaced times, geometrically spaced times, and times at which tracer arrives. */
const TIMES = { linear: 100, geometric: 100, atArrivals: 160 };
/** A curve has first arrived when it reaches this share of its peak. */
const FIRST = 0.01;

/**
 * Returns times from 0 to the end that suit a linear and a logarithmic axis. A spill first changes compartment at
 * `departure`.
 */
export function timesToShow(all: Breakthrough[], end: number, departure: number): number[] {
  const times = Array.from({ length: TIMES.linear }, (_, k) => (end * k) / TIMES.linear);
  const youngest = all.reduce((least, { bins }) => Math.min(least, bins[0].age), end);
  const earliest = Math.max(1e-9 * end, Math.min(youngest / 3, clamp(departure / 3, 1e-5 * end, 1e-3 * end)));
  for (let k = 0; k < TIMES.geometric; k++) times.push(earliest * (end / earliest) ** (k / TIMES.geometric));
  for (const { reading, bins } of all) {
    const onsets = reading.dosing.times.slice(0, reading.dosing.times.length > 4 ? 1 : 4);
    const count = Math.min(bins.length, Math.ceil(TIMES.atArrivals / (all.length * onsets.length)));
    for (const onset of onsets)
      for (let k = 0; k < count; k++) {
        const { age, halfWidth } = bins[Math.floor(((k + 0.5) * bins.length) / count)];
        const isSharp = k === 0 || k === count - 1 || halfWidth < 0.005 * age;
        times.push(...(isSharp ? [-1.01, 0, 1.01] : [0]).map((side) => onset + age + side * halfWidth));
      }
  }
  const rounded = new Set(times.map((time) => Number(time.toPrecision(7))));
  return [...[...rounded].filter((time) => time < end).sort((a, b) => a - b), end];
}

export class OutletCurve {
  constructor(
    private readonly parts: Breakthrough[],
    /** No water can leave with more than the highest concentration that enters, but sampling error could say so. */
    private readonly maxConcentration: number,
  ) {}

  /** Returns the concentration, and its standard error. */
  private at(time: number): [number, number] {
    if (this.parts.length === 0) return [0, 0];
    const parts = this.parts.map((part) => part.at(time));
    const concentration = sumBy(parts, (part) => part.concentration);
    const variance = sumBy(parts, (part) => part.variance);
    return [Math.min(this.maxConcentration, concentration), Math.min(this.maxConcentration / 2, Math.sqrt(variance))];
  }

  /** The uncertainty is the half-width of a 95% confidence interval. */
  sample(times: number[]): { values: number[]; uncertainty: number[] } {
    const read = times.map((time) => this.at(time));
    return { values: read.map(([value]) => value), uncertainty: read.map(([, error]) => 1.96 * error) };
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
        if (this.at(middle)[0] >= share * peak) late = middle;
        else early = middle;
      }
      return late;
    };
    return { firstArrival: reaching(FIRST), halfTime: reaching(0.5), peakTime: reaching(1 - 1e-6), peak };
  }
}
