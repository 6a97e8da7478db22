// The answer that the lab gives to each study's question, against the study's own errors.
import { expect, test } from 'vitest';
import { STUDIES } from '../../src/studies';
import { DESCRIPTIONS, VARIANTS } from '../../src/ui/lab/descriptions';
import { expectBetween, expectClose } from '../support/cases';
import { LONG } from '../support/long';

const errorsOf = (study: string, variant: string, n: number) => STUDIES.get(study)!.run(variant, n).errors;

test('every variant is explained', () => {
  expect([...STUDIES.values()].flatMap(({ variants }) => variants).filter((name) => !VARIANTS[name])).toEqual([]);
});

test('from the first meshes that the lab gives Liu 1, its three elements have one order', LONG, () => {
  const [own, plain, wilson] = ['anisotropic', 'q1', 'wilson'].map((variant) => {
    const [coarse, fine] = DESCRIPTIONS['liu-1'].meshes!.slice(0, 2).map((n) => errorsOf('liu-1', variant, n).matrixL2);
    expectBetween(Math.log2(coarse / fine), 1.8, 2.2);
    return fine;
  });
  expectClose(own / plain, 0.5, 0.1);
  expect(wilson).toBeGreaterThan(plain);
});

test.each([
  ['chen-1', 4, 4, '4 times'],
  ['chen-2', 8, 1, '8 times'],
  ['chen-3', 1.5, 1, '1.5 times'],
  ['chen-4', 1.025, 1, 'within 5%'],
])(
  'in %s, solving apart makes the fracture’s H1 error %d times as large, or %d in turn',
  LONG,
  (study, apart, inTurn, words) => {
    const [coupled, ...others] = STUDIES.get(study)!.variants.map((variant) => errorsOf(study, variant, 64).fractureH1);
    expectClose(others[0] / coupled, apart, 0.025);
    expectClose(others[1] / coupled, inTurn, 0.025);
    expect(DESCRIPTIONS[study].answer).toContain(words);
  },
);

test.each([
  ['cao', 'p1', { matrixL2: 2, matrixH1: 1 }],
  ['cao', 'p2', { matrixL2: 3, matrixH1: 2 }],
  ['maryska', 'mixed-hybrid', { headL2: 1, fluxL2: 1 }],
  ['maryska-star', 'mixed-hybrid', { headL2: 1, fluxL2: 1 }],
])('%s with %s has the orders %j', LONG, (study, variant, orders) => {
  const [coarse, fine] = [16, 32].map((n) => errorsOf(study, variant, n));
  for (const [measure, order] of Object.entries(orders))
    expectClose(Math.log2(coarse[measure] / fine[measure]), order, 0.1);
});
