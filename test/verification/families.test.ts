// A few seeded draws from each family of exact answers. `npm run stress` solves 900.
import { expect, test } from 'vitest';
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
  'damInBlock',
  'damUnderRain',
  'damWithFault',
  'drainingBank',
  'bankOfFracture',
  'delayedYield',
  'leakyAquifer',
  'wellBesideRiver',
];

/** Returns the draw's warnings. */
function expectRight(name: string, seed: number): string[] {
  const verdict = judge(drawOf(name, seed));
  expect(verdict, `${name}: ${JSON.stringify(verdict.errors)}`).toMatchObject({ isRight: true, isWithinStated: true });
  return verdict.warnings;
}

const NAMES = Object.keys(FAMILIES).filter((name) => !TESTED_ELSEWHERE.includes(name));

for (const name of NAMES)
  test(`a draw of ${name} is within 3% and within its stated error, with no warning`, longIf(SLOW.includes(name)), () =>
    expect(expectRight(name, 1)).toEqual([]),
  );

test('so is another of each, and fewer than one in ten has a warning', { ...LONG, timeout: 300_000 }, () => {
  expect(NAMES.filter((name) => expectRight(name, 2).length > 0).length).toBeLessThan(NAMES.length / 10);
});
