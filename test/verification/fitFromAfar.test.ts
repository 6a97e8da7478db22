import type Complex from 'complex.js';
import { describe, expect, test } from 'vitest';
import type { Calibration } from '../../src/experiments/calibrate';
import { hasPattern } from '../../src/experiments/fit/diagnosis';
import { Random } from '../families/family';
import { logTimes, responsesOf, underSteps } from '../families/wellTest';
import { expectBetween, expectClose } from '../support/cases';
import { drawTestToFit, fitted, K, STORAGE } from '../support/fitting';
import { aquifer } from '../support/inTime';
import { LONG } from '../support/long';
import { given } from '../support/numbers';

const COARSE = { mesh: { unknowns: 800 } };

/** The truth is within so many standard errors, and nothing is warned of. */
function expectFound({ values, ranges, warnings, converged }: Calibration, truths: number[], errors = 1) {
  expect({ warnings, converged }).toEqual({ warnings: [], converged: true });
  for (const [k, path] of [K, STORAGE].entries()) {
    const [low, high] = ranges[path]!.map((end) => values[path] * (end / values[path]) ** errors);
    expectBetween(truths[k], low, high);
  }
}

test("a fit finds the rock from a blank map's, and not the modes' ripple", () => {
  const found = fitted({ ...given('fit-from-afar'), ...COARSE }, K, STORAGE);
  expectFound(found, [1e-3, 1e-4]);
  expectClose(found.values[K], 1e-3, 0.05);
  expectClose(found.values[STORAGE], 1e-4, 0.05);
});

test('a slug test gives back its rock', LONG, () => {
  const found = fitted(given('slug-fit'), K, STORAGE);
  expectFound(found, [1e-7, 0.0625]);
  expectClose(found.values[K], 1e-7, 0.05);
  expectClose(found.values[STORAGE], 0.0625, 0.05);
});

test('two readings give two parameters no range', () => {
  const { ranges, warnings } = fitted({ ...given('fit-two-readings'), ...COARSE }, K, STORAGE);
  expect(Object.values(ranges)).toEqual([null, null]);
  expect(warnings).toEqual([expect.stringContaining('no degree of freedom')]);
});

test.for([1, 2, 3, 4, 5, 6])('a drawn test is fitted from three decades away: seed %d', LONG, (seed) => {
  const kind = (['piezometer', 'well', 'slug'] as const)[seed % 3];
  const { rock, scenario } = drawTestToFit(new Random(seed), kind, seed % 2 === 0 ? 0.01 : 0);
  const found = fitted(scenario, K, STORAGE);
  expectFound(found, [rock.conductivity, rock.specificStorage], 3);
  expectClose(found.values[K], rock.conductivity, seed % 2 === 0 ? 0.15 : 0.03);
});

test('independent misses are seldom taken for a pattern, and a swing always is', () => {
  const random = new Random(1);
  for (const length of [8, 20, 200]) {
    const noise = () => Array.from({ length }, () => random.between(-1, 1) + random.between(-1, 1));
    expect(Array.from({ length: 500 }, noise).filter((misses) => hasPattern([misses])).length).toBeLessThan(12);
    expect(hasPattern([noise().map((miss, k) => 0.05 * miss + Math.cos((6 * k) / length))])).toBe(true);
  }
});

describe('a fit that cannot be trusted says why', () => {
  const times = logTimes(1e4, 2.5, 14);
  const headsIn = (specificStorage: number, leakance = 0) => {
    const layer = { transmissivity: 1e-4, storage: (s: Complex) => s.mul(specificStorage).add(leakance), rim: 1500 };
    return underSteps(responsesOf(layer, { radius: 0.1 }).headAt(10), [[0, -1e-4]], times);
  };
  const theis = headsIn(1e-4);
  const fitTo = (readings: object, fields = {}) =>
    fitted(
      {
        ...aquifer({ rate: -1e-4, radius: 0.1 }, times),
        probes: [{ id: 'near', points: [[10, 0]] }],
        observations: [{ of: 'near', times, ...readings }],
        mesh: { unknowns: 1500 },
        ...fields,
      },
      K,
      STORAGE,
    );
  const holding = (words: RegExp) => expect.arrayContaining([expect.stringMatching(words)]);

  test('leakage that the model lacks leaves a pattern', LONG, () => {
    expect(fitTo({ heads: headsIn(1e-4, 1e-7) }).warnings).toEqual([expect.stringMatching(/"near" has a pattern/)]);
  });

  test('a storage below that of solid rock is impossible', LONG, () => {
    const early = times.map((time) => 1e-5 * time);
    const fields = { time: { end: 0.1 }, matrix: { conductivity: 1e-4, specificStorage: 1e-8 } };
    const { values, warnings } = fitTo({ times: early, heads: theis }, fields);
    expectClose(values[STORAGE], 1e-9, 0.05);
    expect(warnings).toEqual([expect.stringMatching(/specificStorage.* is impossible/)]);
  });

  test.for([100, -100, 0.1])('heads that are %d m off have another datum', LONG, (offset) => {
    expect(fitTo({ heads: theis.map((head) => head + offset) }).warnings).toEqual(holding(/another datum/));
  });

  test('noise is no signal', LONG, () => {
    const random = new Random(3);
    const { warnings, ranges } = fitTo({ drawdowns: times.map(() => random.between(-0.01, 0.01)) });
    expect(warnings).toEqual(holding(/values mean nothing/));
    expect(Object.values(ranges)).toEqual([null, null]);
  });
});
