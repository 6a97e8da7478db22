import { existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { GALLERY_NAMES, galleryScenario } from '../../src/scenario/gallery';
import { toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { angleOf, attitudeOfFracture, centreOf, resized, sizeOf, tidy, tilted, turned } from '../../src/scenario/pose';
import { parseQuantity } from '../../src/io/units';
import { longIf } from '../support/long';

describe('typed quantities', () => {
  test.each([
    ['2e-13', 'conductivity', 2e-13],
    ['1,5', 'length', 1.5],
    ['0.3 mm', 'length', 3e-4],
    [' −,5km', 'length', -500],
    ['250 μm', 'length', 2.5e-4],
    ['8.64 m/d', 'conductivity', 1e-4],
    ['1e-12 m^2', 'conductivity', 9.81e-6],
    ['2 l/s', 'rate', 2e-3],
    ['20%', 'none', 0.2],
  ] as const)('%s', (text, kind, expected) => expect(parseQuantity(text, kind)).toBe(expected));

  test.each([
    ['1,500', /could be 1500 or 1\.500/],
    ['3 kg', /not a unit for this/],
    ['', /Type a number/],
    ['1e999', /too large/],
  ])('refuses %j', (text, message) => {
    expect(() => parseQuantity(text, 'length')).toThrow(message);
  });
});

test('turning and resizing keep the centre', () => {
  const line = {
    id: 'a',
    aperture: 1,
    points: [
      [0, 0],
      [3, 1],
      [4, 3],
    ],
  };
  const moved = { ...line, ...resized({ ...line, ...turned(line, 120) }, 10) };
  expect([angleOf(moved), sizeOf(moved), ...centreOf(moved)]).toEqual(
    [120, 10, ...centreOf(line)].map((x) => expect.closeTo(x, 3)),
  );
  const sheet = {
    id: 'b',
    aperture: 1,
    points: [
      [0, 0, 0],
      [2, 0, 0],
      [2, 1, 0],
      [0, 1, 0],
    ],
  };
  const dipping = { ...sheet, ...tilted(sheet, { dip: 30, dipDirection: 90 }) };
  expect(attitudeOfFracture(dipping)).toEqual({ dip: 30, dipDirection: 90 });
  expect(dipping.points[1]).toEqual([1 + Math.sqrt(0.75), 0, -0.5].map((x) => expect.closeTo(x, 5)));
});

test.each([2, 3])('a link to ten fractures in %iD, with its view, stays under 1,000 characters', (dimension) => {
  let count = 2;
  const digits = (scale: number) => tidy(((Math.sqrt(count++) * 1e4) % 1) * scale, scale, 1e-7);
  const fractures = Array.from({ length: 10 }, () => ({
    ...(dimension === 2
      ? {
          points: [
            [digits(100), digits(60)],
            [digits(100), digits(60)],
          ],
        }
      : {
          center: [digits(100), digits(60), digits(60)],
          radius: digits(30) + 1,
          dip: digits(90),
          dipDirection: digits(360),
        }),
    aperture: digits(1e-3) + 1e-6,
  }));
  const view = {
    field: 'flux',
    camera: { azimuth: -41.3, elevation: 17.2, zoom: 1.327, pan: [0.0123, -0.0456] },
    slices: { x: 0.315, z: 0.72 },
  };
  const scenario = parseScenario({
    ...galleryScenario(dimension === 2 ? 'crack-and-fault' : 'three-discs'),
    fractures,
    view,
  });
  expect(toLink(scenario, 'https://example.org/fissure/').length).toBeLessThan(1000);
});

const SLOW_ENTRIES = [
  'tracer-test',
  'cave',
  'flowmeter',
  'borehole',
  'branching',
  'granite-block',
  'hexahedra',
  'delayed-yield',
  'spill',
  'earth-dam',
  'slug-test',
  'repository',
  'rough-joint',
  'double-porosity',
];

for (const name of GALLERY_NAMES)
  test(
    `the gallery entry ${name} solves without warning, and has a thumbnail`,
    longIf(SLOW_ENTRIES.includes(name)),
    () => {
      const { result } = solve(galleryScenario(name));
      expect(result.converged).toBe(true);
      // A random network always has some fractures that touch nothing.
      expect(result.warnings.filter((warning) => !warning.includes('isolated'))).toEqual([]);
      expect(result.flow).toBeGreaterThan(0);
      expect(existsSync(new URL(`../../public/gallery/${name}.webp`, import.meta.url))).toBe(true);
    },
  );
