// A few seeded draws from each family of exact answers. `npm run stress` solves 500.
import { describe, expect, test } from 'vitest';
import { drawOf, FAMILIES, judge } from '../families';
import { NARROW_GEOMETRY } from '../families/narrowGeometry';
import { LONG, longIf } from '../support/long';

/** These have seeded draws beside the other tests of the guarantee and of the tracer. */
const TESTED_ELSEWHERE = [...Object.keys(NARROW_GEOMETRY), 'convergentTracer', 'monitoringWell'];

const SLOW = [
  'dippingFracture',
  'doublePorosity',
  'drainingBlocks',
  'shortScreen',
  'intactPacker',
  'levelBeds',
  'twoAquifers',
  'nearSide',
];

function expectRight(name: string, seed: number): void {
  const verdict = judge(drawOf(name, seed));
  expect(verdict, JSON.stringify(verdict.errors)).toMatchObject({ isRight: true, isWithinStated: true, warnings: [] });
}

describe.each(Object.keys(FAMILIES).filter((name) => !TESTED_ELSEWHERE.includes(name)))('%s', (name) => {
  test('a draw is within 3% and within its stated error, with no warning', longIf(SLOW.includes(name)), () =>
    expectRight(name, 1),
  );
  test('so is another', LONG, () => expectRight(name, 2));
});
