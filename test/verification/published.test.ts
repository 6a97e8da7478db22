import { describe, expect, test } from 'vitest';
import { run } from '../support/cases';
import { benchmarkMeasures, benchmarkNames, benchmarkScenario, hasShared } from '../support/published';

describe('published benchmarks (read from ../shared, skipped without it)', () => {
  test.skipIf(!hasShared).each(hasShared ? benchmarkNames() : ['all'])(
    '%s meets its bound within its budget',
    (name) => {
      const scenario = benchmarkScenario(name);
      const result = run(scenario);
      expect(result.unknowns).toBeLessThanOrEqual(scenario.mesh!.unknowns!);
      for (const { label, value, range } of benchmarkMeasures(name, result)) {
        expect(value, label).toBeGreaterThanOrEqual(range[0]);
        expect(value, label).toBeLessThanOrEqual(range[1]);
      }
    },
  );
});
