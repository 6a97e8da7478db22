// An outlet's curve, the times that show it well, and what is read from it.
import { clamp } from '../../geometry/vector';
import { isSpill } from '../results/dosing';
import type { Outlet } from '../results/tracerResult';
import type { Breakthrough } from './Breakthrough';

/** Times in even steps, in even factors, and where tracer arrives. */
const [EVEN, GEOMETRIC, AT_ARRIVALS] = [100, 100, 160];
/** The share of its peak at which a curve has first arrived. */
const FIRST = 0.01;

/** For linear and logarithmic axes both, from 0 to the end. `settling` is when a spill first changes its place. */
export function timesToShow(all: Breakthrough[], end: number, settling: number): number[] {
  const times = Array.from({ length: EVEN }, (_, k) => (end * k) / EVEN);
  const youngest = all.reduce((least, { bunches }) => Math.min(least, bunches[0].age), end);
  const earliest = Math.max(1e-9 * end, Math.min(youngest / 3, clamp(settling / 3, 1e-5 * end, 1e-3 * end)));
  for (let k = 0; k < GEOMETRIC; k++) times.push(earliest * (end / earliest) ** (k / GEOMETRIC));
  for (const { dosing, bunches } of all) {
    const onsets = dosing.times.slice(0, isSpill(dosing) || dosing.times.length > 4 ? 1 : 4);
    const count = Math.min(bunches.length, Math.ceil(AT_ARRIVALS / (all.length * onsets.length)));
    for (const onset of onsets)
      for (let k = 0; k < count; k++) {
        const { age, halfWidth } = bunches[Math.floor(((k + 0.5) * bunches.length) / count)];
        const isSharp = k === 0 || k === count - 1 || halfWidth < 0.005 * age;
        times.push(...(isSharp ? [-1.01, 0, 1.01] : [0]).map((side) => onset + age + side * halfWidth));
      }
  }
  const rounded = new Set(times.map((time) => Number(time.toPrecision(7))));
  return [...[...rounded].filter((time) => time < end).sort((a, b) => a - b), end];
}

/** What all the sources bring to one outlet. */
export class OutletCurve {
  constructor(
    /** Each with the flow that its rate is divided by. */
    readonly parts: { curve: Breakthrough; flow: number }[],
    /** Nothing can make water richer than it entered, but chance could where few particles leave. */
    private readonly richest: number,
  ) {}

  /** The concentration, and its standard error. */
  private at(time: number): [number, number] {
    let [concentration, variance] = [0, 0];
    for (const { curve, flow } of this.parts) {
      curve.read(time);
      concentration += curve.rate / flow;
      variance += curve.variance / flow ** 2;
    }
    if (this.parts.length === 0) return [0, 0];
    return [Math.min(this.richest, concentration), Math.min(this.richest / 2, Math.sqrt(variance))];
  }

  sample(times: number[]): { values: number[]; uncertainty: number[] } {
    const read = times.map((time) => this.at(time));
    return { values: read.map(([value]) => value), uncertainty: read.map(([, error]) => 1.96 * error) };
  }

  /** From its values at times that show it well. */
  landmarks(times: number[], values: number[]): Pick<Outlet, 'firstArrival' | 'halfTime' | 'peakTime' | 'peak'> {
    const peak = Math.max(...values);
    const reaching = (share: number): number | null => {
      if (!(peak > 0)) return null;
      const after = values.findIndex((value) => value >= share * peak);
      let [early, late] = [times[after - 1] ?? 0, times[after]];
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
