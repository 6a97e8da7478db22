import { expect, test } from 'vitest';
import { buildModel } from '../../src/core/model/build';
import { forecastOf } from '../../src/core/forecast';
import { solve, solveEvents } from '../../src/core/solve';
import { LIMITS } from '../../src/scenario/limits';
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

const nearlyParallel = (count, size, kappa) => {
  const scenario = randomCase(3, count, size, 1e4, { unknowns: 600 });
  return { ...scenario, sets: [{ ...scenario.sets[0], orientation: { dip: 10, dipDirection: 70, kappa } }] };
};

test('discs that lie side by side, and seldom cross, are foreseen too', () => {
  const scenario = nearlyParallel(70, 0.6, 300);
  const ratio = solve(scenario).result.unknowns / forecastOf(buildModel(scenario)).unknowns;
  expect(ratio).toBeGreaterThan(0.5);
  expect(ratio).toBeLessThan(2);
});

test('lying side by side announces a solve, and never refuses one', () => {
  const { value } = solveEvents(nearlyParallel(2500, 0.6, 1000), { kind: 'final' }).next();
  expect(value.kind).toBe('long');
  expect(value.forecast.unknowns).toBeGreaterThan(LIMITS.unknowns);
});

test('a spring makes a solve long that would not be without it', () => {
  const scenario = randomCase(3, 6000, 0.01, 1e4, {});
  const spring = { id: 'spring', on: 'zmax', head: 0.5, drain: true };
  expect(forecastOf(buildModel(scenario)).seconds).toBeLessThan(30);
  const { value } = solveEvents(
    { ...scenario, boundaries: [...scenario.boundaries, spring] },
    { kind: 'final' },
  ).next();
  expect(value).toMatchObject({ kind: 'long' });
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
