// Checks of random samples against exact expectations. The keys are fixed, so each check always gives the same answer.
import { expect } from 'vitest';
import { sum, sumBy } from '../../src/core/lists';
import { Random } from '../../src/core/tracer/Random';

/** Draws one value for each of so many particles. */
export function samplesOf<Value>(draw: (random: Random) => Value, count = 20_000, random = new Random()): Value[] {
  return Array.from({ length: count }, (_, particle) => {
    random.restart(0, particle);
    return draw(random);
  });
}

/** The sample's mean must be within four standard errors. */
export function expectMean(values: number[], exact: number): void {
  const mean = sum(values) / values.length;
  const standardError = Math.sqrt(sumBy(values, (value) => (value - mean) ** 2)) / values.length;
  expect(Math.abs(mean - exact)).toBeLessThan(4 * standardError);
}

export function expectMoments(values: number[], mean: number, variance: number): void {
  const squares = values.map((value) => (value - mean) ** 2);
  expectMean(values, mean);
  expectMean(squares, variance);
}
