import { describe, expect, test } from 'vitest';
import { centroidRule, gaussPoints, gaussRule, quadraticRule } from '../../src/core/fem/quadrature';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Every list of powers with this sum. */
const powersOf = (count: number, degree: number): number[][] =>
  count === 1
    ? [[degree]]
    : Array.from({ length: degree + 1 }, (_, first) =>
        powersOf(count - 1, degree - first).map((rest) => [first, ...rest]),
      ).flat();

/** The largest error in the mean of a product of barycentric coordinates, whose closed form is Dirichlet's. */
function errorAt(rule, degree: number) {
  const corners = rule[0].at.length;
  const errors = powersOf(corners, degree).map((powers) => {
    const exact = powers.reduce(
      (product, power) => product * factorial(power),
      factorial(corners - 1) / factorial(corners - 1 + degree),
    );
    const sum = rule.reduce(
      (total, { at, weight }) => total + powers.reduce((product, power, k) => product * at[k] ** power, weight),
      0,
    );
    return Math.abs(sum / exact - 1);
  });
  return Math.max(...errors);
}

test.each([1, 2, 3, 5, 8])('%i Gauss points are exact below twice that degree, and no further', (count) => {
  const errorOf = (degree: number) =>
    Math.abs(gaussPoints(count).reduce((sum, { x, weight }) => sum + weight * x ** degree, 0) - 1 / (degree + 1));
  for (let degree = 0; degree < 2 * count; degree++) expect(errorOf(degree)).toBeLessThan(1e-14);
  expect(errorOf(2 * count)).toBeGreaterThan(1e-11);
});

describe.each([2, 3, 4])('on a simplex of %i corners', (corners) => {
  test.each([
    ['the centroid', centroidRule(corners), 1],
    ['the quadratic rule', quadraticRule(corners), 2],
    ['three Gauss points a direction', gaussRule(corners, 3), 7 - corners],
    ['four', gaussRule(corners, 4), 9 - corners],
  ])('%s: exact to its degree, with its points inside', (_, rule, exactTo) => {
    for (let degree = 0; degree <= exactTo; degree++) expect(errorAt(rule, degree)).toBeLessThan(1e-13);
    expect(errorAt(rule, exactTo + 2)).toBeGreaterThan(1e-6);
    expect(Math.min(...rule.flatMap(({ at, weight }) => [...at, weight]))).toBeGreaterThan(0);
  });
});
