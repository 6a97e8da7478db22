import { expect, test } from 'vitest';
import { buildModel } from '../../src/core/model/build';
import { forecastOf } from '../../src/core/model/forecast';
import { solve, solveEvents } from '../../src/core/solve';
import { randomCase } from '../bench/cases';

test.each([
  [2, 1500, 0.02, 1e4],
  [2, 400, 0.3, 1e4],
  [2, 400, 0.3, 1e-8],
  [3, 250, 0.02, 1e4],
  [3, 40, 0.6, 1e4],
  [3, 40, 0.6, 1e-8],
])('in %iD, the least mesh for %i fractures of size %d and conductivity %d is foreseen', (...given) => {
  const scenario = randomCase(...given, { unknowns: 600 });
  const ratio = solve(scenario).result.unknowns / forecastOf(buildModel(scenario)).unknowns;
  expect(ratio).toBeGreaterThan(0.5);
  expect(ratio).toBeLessThan(2);
});

test('a long solve is announced before any mesh is made', () => {
  const { value } = solveEvents(randomCase(3, 20_000, 0.01, 1e4, {}), { kind: 'final' }).next();
  expect(value).toMatchObject({ kind: 'long' });
});

test('one past the limit is refused, with the way out', () => {
  expect(() => solve(randomCase(3, 20_000, 0.055, 1e-8, {}))).toThrow(
    /fractures: need a mesh of about .* network method/,
  );
});
