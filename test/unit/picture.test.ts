import { polygonArea, polygonContains } from 'd3-polygon';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { domainFrame } from '../../src/scenario/pose';
import { asGood } from '../../src/ui/explore/asGood';
import { sweepScale } from '../../src/ui/explore/sweepScale';
import { MESH_NOISE } from '../../src/experiments/noise';
import { settingsFor } from '../../src/ui/explore/settings';
import { isolines } from '../../src/io/isolines';
import { Projection } from '../../src/view/projection';
import { barrier, unitBox } from '../support/cases';

const pairs = (line: number[]) => line.flatMap((x, k) => (k % 2 === 0 ? [[x, line[k + 1]]] : []));

test('isolines of a plane are straight, stop at a barrier, and close round the area above them', () => {
  const { rock } = solve(
    parseScenario(
      unitBox(2, {
        fractures: [
          barrier(
            [
              [0.1, 0.5],
              [0.6, 0.5],
            ],
            1e6,
          ),
        ],
      }),
    ),
  );
  const values = Float32Array.from(rock.head, (_, node) => rock.points[3 * node]);
  const levels = { first: 0.23, step: 0.5, count: 2 };
  const open = isolines(rock, values, levels);
  expect(open.map(({ length }) => length)).toEqual([2, 1]);
  for (const [x] of open[0].flatMap(pairs)) expect(x).toBeCloseTo(0.23, 6);
  const areas = isolines(rock, values, levels, { isClosed: true }).map((loops) =>
    Math.abs(loops.reduce((sum, loop) => sum + polygonArea(pairs(loop)), 0)),
  );
  expect(areas).toEqual([expect.closeTo(0.77, 6), expect.closeTo(0.27, 6)]);
});

test('no pan or zoom takes the model off the middle of the screen', () => {
  const frames = ['springs', 'fractured-well', 'three-discs'].map((name) => domainFrame(galleryScenario(name).domain));
  const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const camera = fc.record({
    azimuth: number(-180, 180),
    elevation: number(-90, 90),
    zoom: number(0.3, 2000),
    pan: fc.tuple(number(0.01, 50), number(-50, 50)),
  });
  fc.assert(
    fc.property(fc.constantFrom(...frames), camera, (frame, asked) => {
      const { silhouette } = new Projection(frame, asked, 400, 300);
      const around = Array.from({ length: 16 }, (_, k) => [200 + 3 * Math.cos(k * 0.4), 150 + 3 * Math.sin(k * 0.4)]);
      expect(around.some((pixel) => polygonContains(silhouette, pixel))).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a sweep tells a band that is as good from a peak, and from no effect at all', () => {
  const sampled = (name, id, value) =>
    settingsFor(galleryScenario(name), id, 'orientation').map((setting) => ({
      setting,
      value: value(...setting.map((x) => (x * Math.PI) / 180)),
    }));
  // The square of the cosine falls by 5% at 12.9 degrees.
  expect(
    asGood(
      sampled('one-crack', 'crack', (angle) => 9 + Math.cos(angle) ** 2),
      1,
    ).words,
  ).toMatch(/from 170° to 10°/);
  const scaleOf = (effect) =>
    sweepScale(
      sampled('one-crack', 'crack', (angle) => 9 + effect * Math.cos(angle) ** 2).map(({ value }) => ({
        value,
        noise: MESH_NOISE * value,
      })),
    );
  expect(scaleOf(1)).toMatchObject({ isAlike: false, range: [9, 10] });
  expect(scaleOf(1e-3)).toMatchObject({ isAlike: true, range: [expect.closeTo(8.9645, 3), expect.closeTo(9.0365, 3)] });
  // Every plane that holds the flow's direction is best for a conductor, and only the one across it is worst.
  const inBlock = sampled('three-discs', 'first', (dip, direction) => 2 - (Math.sin(dip) * Math.sin(direction)) ** 2);
  expect(asGood(inBlock, 1).words).toMatch(/^A wide band.*90° away/);
  expect(asGood(inBlock, -1).words).toMatch(/^Nothing over 30°/);
});
