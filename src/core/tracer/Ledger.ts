// Where one source's particles are at each age. The flow is steady, so that gives the masses for any dosing.
import { type Dosing, isSpill } from '../results/dosing';

/** The row of what has left the model. */
export const GONE = 0;

/** The first bin runs from 0 to this share of the end, and each later one is a fixed factor longer. */
const YOUNGEST = 1e-12;

/** For each row, the masses at some times. */
export interface Masses {
  rows: Float64Array[];
  decayed: Float64Array;
}

export class Ledger {
  /** By row, how the mean number of particles there changes from each bin to the next. */
  private readonly changes: (Float64Array | undefined)[] = [];
  private readonly edges: Float64Array;
  private readonly binsPerLog: number;

  constructor(
    end: number,
    private readonly bins: number,
  ) {
    // Two bins lie past the end, to interpolate toward.
    this.binsPerLog = (bins - 3) / -Math.log(YOUNGEST);
    this.edges = Float64Array.from(
      { length: bins + 1 },
      (_, k) => k && YOUNGEST * end * Math.exp((k - 1) / this.binsPerLog),
    );
  }

  private binOf(age: number): number {
    return age < this.edges[1] ? 0 : 1 + Math.floor(this.binsPerLog * Math.log(age / this.edges[1]));
  }

  /** A particle starts among the GONE, and is moved out of them at age 0. */
  move(from: number, to: number, age: number): void {
    const { edges, changes } = this;
    const bin = this.binOf(age);
    if (!(bin < this.bins)) return;
    const later = (age - edges[bin]) / (edges[bin + 1] - edges[bin]);
    const left = (changes[from] ??= new Float64Array(this.bins + 1));
    const entered = (changes[to] ??= new Float64Array(this.bins + 1));
    left[bin] -= 1 - later;
    left[bin + 1] -= later;
    entered[bin] += 1 - later;
    entered[bin + 1] += later;
  }

  /** The age by which half of the particles are no longer in the row where they began. */
  settlingAge(particles: number): number {
    const first = this.changes.find((changes) => changes && changes[0] > particles / 2);
    let count = 0;
    const bin = first?.findIndex((change) => (count += change) < particles / 2) ?? -1;
    return bin < 0 ? Infinity : this.edges[bin];
  }

  /** In each bin, the shares of a unit of mass: in each row that it reaches, and last what has decayed. */
  private shares(particles: number, decay: number): [row: number, shares: Float64Array][] {
    const { bins, edges } = this;
    const surviving = Float64Array.from({ length: bins }, (_, k) => Math.exp((-decay * (edges[k] + edges[k + 1])) / 2));
    const [left, decayed] = [new Float64Array(bins), new Float64Array(bins)];
    const inside = new Float64Array(bins);
    const rows = this.changes.flatMap((changes, row): [number, Float64Array][] => {
      if (!changes || row === GONE) return [];
      const shares = new Float64Array(bins);
      for (let [bin, count] = [0, 0]; bin < bins; bin++) {
        count += changes[bin];
        inside[bin] += count / particles;
        shares[bin] = (surviving[bin] * count) / particles;
      }
      return [[row, shares]];
    });
    for (let bin = 0; bin < bins; bin++) {
      const leaving = Number(bin === 0) + (this.changes[GONE]?.[bin] ?? 0) / particles;
      left[bin] = (left[bin - 1] ?? 0) + surviving[bin] * leaving;
      decayed[bin] = (decayed[bin - 1] ?? 0) + (inside[bin - 1] ?? 1) * ((surviving[bin - 1] ?? 1) - surviving[bin]);
    }
    return [...rows, [GONE, left], [-1, decayed]];
  }

  /** Adds the masses of so many particles, dosed like this, at each time. */
  addMasses(masses: Masses, dosing: Dosing, times: number[], particles: number, decay: number): void {
    const { edges, bins } = this;
    const rows = this.shares(particles, decay).map(([row, shares]) => {
      const before = new Float64Array(bins);
      for (let bin = 1; bin < bins; bin++)
        before[bin] = before[bin - 1] + shares[bin - 1] * (edges[bin] - edges[bin - 1]);
      return { shares, before, into: row < 0 ? masses.decayed : masses.rows[row] };
    });
    const middleOf = (bin: number) => (edges[bin] + edges[bin + 1]) / 2;
    for (const [k, time] of times.entries())
      for (let step = 0; dosing.times[step] <= time; step++) {
        const age = time - dosing.times[step];
        const bin = this.binOf(age);
        if (isSpill(dosing)) {
          const early = Math.max(0, bin - Number(age < middleOf(bin)));
          const later = Math.max(0, (age - middleOf(early)) / (middleOf(early + 1) - middleOf(early)));
          for (const { shares, into } of rows)
            into[k] += dosing.entered[0] * ((1 - later) * shares[early] + later * shares[early + 1]);
        } else {
          const rise = dosing.rates[step] - (dosing.rates[step - 1] ?? 0);
          for (const { shares, before, into } of rows)
            into[k] += rise * (before[bin] + shares[bin] * (age - edges[bin]));
        }
      }
  }
}
