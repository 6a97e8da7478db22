// The *representative elementary volume* (Bear, 1972) is the size of block from which a conductivity no longer depends on the draw.
import { domainFrame } from '../scenario/pose';
import type { Scenario } from '../scenario/schema';

/** The blocks' sides are these shares of the domain's width. */
const BLOCK_SHARES = [1 / 16, 1 / 11, 1 / 8, 1 / 5.7, 1 / 4, 1 / 2.8, 1 / 2, 1 / 1.4, 1];

export function blockSidesOf({ domain }: Pick<Scenario, 'domain'>): number[] {
  const { width } = domainFrame(domain);
  return BLOCK_SHARES.map((share) => (share === 1 ? width : Number((share * width).toPrecision(2))));
}

export interface BlockStatistics {
  mean: number;
  /** This is the standard deviation over the mean. It is NaN if no block conducts. */
  scatter: number;
  deviation: number;
}

export function statisticsOf(values: number[]): BlockStatistics {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
  return { mean, deviation, scatter: deviation / mean };
}

/** A block is representative if its scatter, and that of every larger one, is within this share of the mean. */
export const REPRESENTATIVE = 0.2;

/** Gives the place of the smallest representative block, or -1 if there is none. */
export function representativeBlock(statistics: BlockStatistics[]): number {
  const first = statistics.findLastIndex(({ scatter }) => !(scatter <= REPRESENTATIVE)) + 1;
  return first < statistics.length ? first : -1;
}
