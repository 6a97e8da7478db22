import { expect } from 'vitest';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';

export const LEFT_TO_RIGHT = [
  { id: 'left', on: 'xmin', head: 1 },
  { id: 'right', on: 'xmax', head: 0 },
];

/** Unit rock in a unit box, under a unit head drop: without fractures the flow is 1. */
export const unitBox = (dimension: number, fields = {}) => ({
  version: 1,
  domain: { shape: 'box', min: Array(dimension).fill(0), max: Array(dimension).fill(1) },
  matrix: { conductivity: 1 },
  boundaries: LEFT_TO_RIGHT,
  mesh: { unknowns: dimension === 2 ? 2000 : 4000 },
  ...fields,
});

/** Solves, and checks what must hold for every solve. */
export function run(input) {
  const { result } = solve(parseScenario(input));
  expect(result.converged).toBe(true);
  expect(Math.abs(result.imbalance)).toBeLessThan(1e-6);
  return result;
}

export const flowOf = (input) => run(input).boundaries.left.inflow;

export function expectClose(actual: number | null, expected: number, tolerance: number) {
  expect(Math.abs(actual! / expected - 1), `${actual} against ${expected}`).toBeLessThan(tolerance);
}

/** The answer's bounds hold the exact value, and say rightly whether they had to. */
export function expectBounds({ answer }, exact: number, guaranteed = true) {
  expect(answer.low).toBeLessThanOrEqual(Math.min(exact, answer.value));
  expect(answer.high).toBeGreaterThanOrEqual(Math.max(exact, answer.value));
  expect(answer.guaranteed).toBe(guaranteed);
}

/** A 2D segment; in 3D, the wall that stands on it, so that both have the same flow. */
export const trace = (dimension: number, a: number[], b: number[]) =>
  dimension === 2
    ? [a, b]
    : [
        [...a, 0],
        [...b, 0],
        [...b, 1],
        [...a, 1],
      ];

export const APERTURE = 1e-4;
export const conductor = (points, transmissivity = 1) => ({
  points,
  aperture: APERTURE,
  conductivity: transmissivity / APERTURE,
});
export const barrier = (points, resistance = 1) => ({
  points,
  aperture: APERTURE,
  conductivity: APERTURE / resistance,
});

export function expectBetween(value: number, low: number, high: number) {
  expect(value).toBeGreaterThan(low);
  expect(value).toBeLessThan(high);
}
