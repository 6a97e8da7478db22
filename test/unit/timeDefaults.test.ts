import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { withTime } from '../../src/state/timeDefaults';
import { expectClose } from '../support/cases';

test.each(['springs', 'maze', 'joint-sets'] as const)(
  'given time, %s has a curve that ends near its steady state',
  (name) => {
    const scenario = { ...galleryScenario(name), mesh: { unknowns: 1500 } };
    const steady = solve(scenario);
    const { answer, probes } = solve({ ...scenario, ...withTime(scenario, steady) }).result;
    expectClose(answer.value, steady.result.answer.value, 0.06);
    expect(Object.values(probes).flat()).not.toContain(null);
  },
);
