// A family is one kind of problem with an exact answer, drawn at random over the range of real rock.
import type { Result } from '../../src/core/results/solution';

export interface Curve {
  name: string;
  exact: number[];
  read(result: Result): number[];
  /** The error that the result states for this curve, as a share of the curve's peak. */
  stated(result: Result): number;
}

export interface Draw {
  scenario: object;
  curves: Curve[];
}

export type Family = (random: Random) => Draw;

/** A seeded source of parameters (Mulberry32). */
export class Random {
  constructor(private state: number) {}

  between(low: number, high: number): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return low + (((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * (high - low);
  }

  /** Every decade between the two is as likely as any other. */
  logBetween(low: number, high: number): number {
    return Math.exp(this.between(Math.log(low), Math.log(high)));
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  oneOf<Choice>(...choices: Choice[]): Choice {
    return choices[Math.floor(this.between(0, choices.length))];
  }
}
