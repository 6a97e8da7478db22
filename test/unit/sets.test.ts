import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { pieceMeasure } from '../../src/geometry/piece';
import { attitudeFrame } from '../../src/geometry/shapes';
import { dot } from '../../src/geometry/vector';
import { buildModel } from '../../src/core/model/build';
import { galleryScenario } from '../../src/scenario/gallery';
import { toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { sizeOf } from '../../src/scenario/pose';
import { allFractures, unpackedSet } from '../../src/scenario/sets/generate';
import * as portable from '../../src/scenario/sets/portable';
import { expectClose, unitBox } from '../support/cases';

const COUNT = 8000;
const fixed = (value: number) => ({ distribution: 'fixed', value });
const set = (fields = {}) => ({ count: COUNT, size: fixed(0.1), aperture: fixed(1e-4), ...fields });
const drawn = (dimension: number, fields) => allFractures(parseScenario(unitBox(dimension, { sets: [set(fields)] })));
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

/** Kolmogorov and Smirnov's test, at the 0.1% level. */
function expectDistribution(values: number[], cumulative: (value: number) => number) {
  const gaps = values
    .toSorted((a, b) => a - b)
    .map((value, k) => Math.abs(cumulative(value) - (k + 0.5) / values.length));
  expect(Math.max(...gaps) * Math.sqrt(values.length)).toBeLessThan(1.95);
}

function integral(density: (x: number) => number, from: number, to: number) {
  return mean(Array.from({ length: 200 }, (_, k) => density(from + ((to - from) * (k + 0.5)) / 200))) * (to - from);
}

const normalBelow = (z: number) => 0.5 + integral((x) => Math.exp((-x * x) / 2), 0, z) / Math.sqrt(2 * Math.PI);

test('the portable functions agree with the built-in ones', () => {
  for (let k = 1; k < 400; k++) {
    const x = k * 1.837 - 367;
    expect(portable.sine(x)).toBeCloseTo(Math.sin((x * Math.PI) / 180), 13);
    expectClose(portable.exp(x / 9), Math.exp(x / 9), 1e-13);
    expect(portable.log(Math.exp(x / 9))).toBeCloseTo(x / 9, 12);
    expect(portable.bearing(portable.cosine(x), portable.sine(x))).toBeCloseTo((x + 720) % 360, 10);
  }
});

describe('distributions', () => {
  test('centres are uniform', () => {
    const fractures = drawn(3, {});
    for (const axis of [0, 1, 2])
      expectDistribution(
        fractures.map(({ center }) => center![axis]),
        (x) => x,
      );
    expect(Math.abs(mean(fractures.map(({ center }) => (center![0] - 0.5) * (center![1] - 0.5))) * 12)).toBeLessThan(
      0.04,
    );
  });

  test.each([0, 2, 40])('poles follow Fisher, kappa = %d', (kappa) => {
    const { normal, strike } = attitudeFrame({ dip: 70, dipDirection: 130 });
    const poles = drawn(3, { orientation: { dip: 70, dipDirection: 130, kappa } }).map(
      (fracture) => attitudeFrame(fracture as never).normal,
    );
    // A pole and its opposite are one plane.
    expectDistribution(
      poles.map((pole) => Math.abs(dot(pole, normal))),
      (cosine) => (kappa === 0 ? cosine : Math.sinh(kappa * cosine) / Math.sinh(kappa)),
    );
    expectClose(
      mean(poles.map((pole) => dot(pole, strike) ** 2)),
      mean(poles.map((pole) => 1 - dot(pole, normal) ** 2)) / 2,
      0.05,
    );
  });

  test.each([0, 1.5, 30])('angles follow von Mises, kappa = %d', (kappa) => {
    const deviations = drawn(2, { orientation: { angle: 0, kappa } }).map(({ points }) =>
      Math.atan2(points![1][1] - points![0][1], points![1][0] - points![0][0]),
    );
    const density = (angle: number) => Math.exp(kappa * Math.cos(angle));
    const whole = integral(density, -Math.PI, Math.PI);
    expectDistribution(deviations, (angle) => 0.5 + integral(density, 0, angle) / whole);
  });

  test.each([1, 2.5])('sizes follow a power law, exponent %d', (exponent) => {
    const below = (size: number) =>
      exponent === 1 ? Math.log(size / 0.02) : 0.02 ** (1 - exponent) - size ** (1 - exponent);
    expectDistribution(
      drawn(2, { size: { distribution: 'power-law', min: 0.02, max: 0.7, exponent } }).map(sizeOf),
      (size) => below(size) / below(0.7),
    );
  });

  test('sizes and apertures are lognormal, or tied to each other', () => {
    const size = { distribution: 'lognormal', median: 0.1, sigma: 0.6 };
    const fractures = drawn(3, { size, aperture: { distribution: 'lognormal', median: 2e-4, sigma: 0.3 } });
    expectDistribution(fractures.map(sizeOf), (value) => normalBelow(Math.log(value / 0.1) / 0.6));
    expectDistribution(
      fractures.map(({ aperture }) => aperture),
      (value) => normalBelow(Math.log(value / 2e-4) / 0.3),
    );
    for (const fracture of drawn(3, {
      count: 20,
      size,
      aperture: { distribution: 'size', factor: 1e-3, exponent: 0.5 },
    })) {
      expectClose(fracture.aperture, 1e-3 * Math.sqrt(sizeOf(fracture)), 1e-5);
    }
  });

  test.each([2, 3])('an intensity is met inside the %iD box', (dimension) => {
    const { fractures } = buildModel(
      parseScenario(unitBox(dimension, { sets: [set({ count: undefined, intensity: 12, size: fixed(0.3) })] })),
    );
    expect(Math.abs(fractures.reduce((total, { pieces }) => total + pieceMeasure(pieces[0]), 0) - 12)).toBeLessThan(
      dimension === 2 ? 0.15 : 0.036,
    );
  });
});

test('changing one set leaves the others, and its own positions, in place', () => {
  const sets = [set({ id: 'a', count: 5 }), set({ id: 'b', count: 5 })];
  const before = allFractures(parseScenario(unitBox(3, { sets })));
  const after = allFractures(
    parseScenario(unitBox(3, { sets: [{ ...sets[0], count: 7, orientation: { dip: 20, kappa: 9 } }, sets[1]] })),
  );
  expect(after.slice(7)).toEqual(before.slice(5));
  expect(after.slice(0, 5).map(({ center }) => center)).toEqual(before.slice(0, 5).map(({ center }) => center));
  expect(allFractures(parseScenario(unitBox(3, { sets: [sets[1]] })))).toEqual(before.slice(5));
  expect(allFractures(parseScenario(unitBox(3, { sets, seed: 2 })))[0].center).not.toEqual(before[0].center);
});

test('a set turns into the same ordinary fractures, and a link to 1,000 stays short', () => {
  const block = galleryScenario('granite-block');
  expect(allFractures(parseScenario({ ...block, ...unpackedSet(block, 0) }))).toEqual(allFractures(block));
  expect(
    toLink(parseScenario({ ...block, sets: block.sets.map((one) => ({ ...one, count: 334 })) }), '').length,
  ).toBeLessThan(1000);
});

test('an intensity that needs too many fractures is refused', () => {
  expect(() => drawn(2, { count: undefined, intensity: 1e9 })).toThrow(
    /sets\[0\]\.intensity: needs more than the limit/,
  );
});

// This is the one place where earlier output is the reference: links in the wild depend on it. Never update these.
test('the generator is pinned', () => {
  const sizes = [
    fixed(0.2),
    { distribution: 'lognormal', median: 0.2, sigma: 0.5 },
    { distribution: 'power-law', min: 0.1, max: 0.8, exponent: 2.5 },
  ];
  const apertures = [
    { distribution: 'size', factor: 1e-3, exponent: 0.5 },
    fixed(1e-4),
    { distribution: 'lognormal', median: 1e-4, sigma: 0.4 },
  ];
  const digests = [
    { angle: 25, kappa: 12 },
    { dip: 60, dipDirection: 200, kappa: 12 },
  ].map((orientation, k) => {
    const sets = sizes.map((size, index) => ({
      size,
      aperture: apertures[index],
      ...(index === 1 ? { intensity: 3 } : { count: 100, orientation }),
    }));
    return createHash('sha256')
      .update(JSON.stringify(allFractures(parseScenario(unitBox(2 + k, { sets, seed: 2026 })))))
      .digest('hex')
      .slice(0, 16);
  });
  expect(digests).toEqual(['3533e3a7ea1dcd81', 'ed8f960dec0702b8']);
});
