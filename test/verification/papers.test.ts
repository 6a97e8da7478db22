/** @module-tag long */
import { describe, expect, test } from 'vitest';
import { STUDIES } from '../../src/studies';
import { fittedRate } from '../../src/studies/norms';
import { PRINTED } from '../../src/studies/printed';
import REFERENCE_ERRORS from '../data/reference-errors.json' with { type: 'json' };
import { expectClose } from '../support/cases';
import { LONG } from '../support/long';

const study = (name: string) => STUDIES.get(name)!;

describe("an independent code's errors", () => {
  const isLarge = ({ study: name, n }) => name.startsWith('liu') && n > 8;

  function check({ study: name, variant, n, ...expected }) {
    const { errors, converged } = study(name).run(variant, n);
    expect(converged).toBe(true);
    expect(Object.keys(errors)).toEqual(Object.keys(expected));
    for (const measure of Object.keys(expected))
      expectClose(errors[measure], expected[measure], name === 'burman' ? 0.03 : 0.01);
  }

  test.each(REFERENCE_ERRORS.filter((row) => !isLarge(row)))('$study $variant $n', check);
  test.each(REFERENCE_ERRORS.filter(isLarge))('$study $variant $n', LONG, check);
});

test.each([1, 2, 3, 4])("Chen's coupled table for Example %i is met to 1e-4", (example) => {
  for (const [n, pressure, velocity] of PRINTED[`chen-${example}`]!.coupled!.rows.slice(0, 5)) {
    const ours = study(`chen-${example}`).asPrinted!('coupled', n);
    expectClose(ours.pressure, pressure, 1e-4);
    expectClose(ours.velocity, velocity, 1e-4);
  }
});

test.each([
  ['burman', 'refined', [8, 16, 32, 64], 1.7, 0.85],
  ['burman', 'uniform', [8, 16, 32, 64], 0.9, 0.4],
  ['cao', 'p1', [7, 15, 31], 1.85, 0.9],
  ['cao', 'p2', [7, 15, 31], 2.8, 1.85],
  ['chen-4', 'two-grid-sequential', [9, 20, 45], 1.6, 0.9],
  ['liu-2', 'anisotropic', [6, 12], 1.8, 0.9],
  ['liu-5', 'wilson', [7, 13], 1.8, 0.9],
])('%s %s converges at its rates, on any n', (name, variant, meshes, l2, h1) => {
  const errors = meshes.map((n) => study(name).run(variant, n).errors);
  expect(
    fittedRate(
      meshes,
      errors.map(({ matrixL2 }) => matrixL2),
    ),
  ).toBeGreaterThan(l2);
  expect(
    fittedRate(
      meshes,
      errors.map(({ matrixH1 }) => matrixH1),
    ),
  ).toBeGreaterThan(h1);
});
