// The *representative elementary volume* (Bear, 1972) is the size of block from which a conductivity depends neither on the draw
// nor on the size.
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
  standardError: number;
}

export function statisticsOf(values: number[]): BlockStatistics {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const deviation = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
  return { mean, deviation, scatter: deviation / mean, standardError: deviation / Math.sqrt(values.length) };
}

/** From the representative block on, the scatter and the drift of the mean both stay within this share. */
export const REPRESENTATIVE = 0.2;
/** A mean has settled only if it holds over this many blocks, which is from half the largest side. */
const LEAST_PLATEAU = 3;

/** Gives the place of the smallest representative block, or -1 if there is none. */
export function representativeBlock(statistics: BlockStatistics[]): number {
  const largest = statistics.at(-1)!;
  // A drift that sampling error could explain does not count.
  const isLevel = ({ mean, standardError }: BlockStatistics): boolean =>
    Math.abs(mean - largest.mean) <= Math.max(REPRESENTATIVE * largest.mean, 2 * standardError);
  const firstLevel = statistics.findLastIndex((block) => !isLevel(block)) + 1;
  const firstNarrow = statistics.findLastIndex(({ scatter }) => !(scatter <= REPRESENTATIVE)) + 1;
  const isFound = firstNarrow < statistics.length && firstLevel <= statistics.length - LEAST_PLATEAU;
  return isFound ? Math.max(firstLevel, firstNarrow) : -1;
}
