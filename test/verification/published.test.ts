import { describe, expect, test } from 'vitest';
import { expectBounds, expectClose, run } from '../support/cases';
import { longIf } from '../support/long';
import { benchmarkMeasures, benchmarkNames, benchmarkScenario, hasShared, lineError } from '../support/published';
import { REGULAR_NETWORK_CONVERGED, regularNetwork } from '../support/regularNetwork';

test('the regular network in 3D is near its converged heads on 30,000 unknowns', () => {
  const result = run(regularNetwork(30_000));
  const { unknowns, probes, boundaries } = result;
  expect(unknowns).toBeLessThanOrEqual(30_000);
  expect(lineError(probes.diagonal, REGULAR_NETWORK_CONVERGED.diagonal)).toBeLessThan(0.005);
  expect(Math.abs(boundaries.inlet.meanHead! - REGULAR_NETWORK_CONVERGED.inletMeanHead)).toBeLessThan(0.003);
  expectBounds(result, REGULAR_NETWORK_CONVERGED.inletMeanHead);
  expectClose(boundaries.inlet.inflow, 3 * 0.25 ** 2, 1e-9);
});

describe('published benchmarks (read from ../shared, skipped without it)', () => {
  for (const name of hasShared ? benchmarkNames() : ['each'])
    test.skipIf(!hasShared)(`${name} meets its bound within its budget`, longIf(name.startsWith('3d')), () => {
      const scenario = benchmarkScenario(name);
      const result = run(scenario);
      expect(result.unknowns).toBeLessThanOrEqual(scenario.mesh!.unknowns!);
      for (const { label, value, range } of benchmarkMeasures(name, result)) {
        expect(value, label).toBeGreaterThanOrEqual(range[0]);
        expect(value, label).toBeLessThanOrEqual(range[1]);
      }
    });
});
