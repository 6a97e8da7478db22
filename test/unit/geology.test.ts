// How sets are placed, the random field, and the checks of their input.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { representativeBlock, statisticsOf } from '../../src/experiments/representativeVolume';
import { makePiece } from '../../src/geometry/piece';
import { heightAbove } from '../../src/geometry/polygon';
import { orientationInWords } from '../../src/io/orientations';
import { typicalAperture } from '../../src/scenario/derived';
import { GaussianField } from '../../src/scenario/geology/gaussianField';
import { parseScenario } from '../../src/scenario/parse';
import { drawAttitude } from '../../src/scenario/sets/distributions';
import { outlineOf } from '../../src/scenario/sets/draw';
import { fitSets } from '../../src/scenario/sets/fit';
import { allFractures, countOf, fracturesOfSet, intensityOf } from '../../src/scenario/sets/generate';
import { crossingOf } from '../../src/scenario/sets/Host';
import { randomStream } from '../../src/scenario/sets/portable';
import { expectBetween, expectClose, unitBox } from '../support/cases';
import { given } from '../support/numbers';

const fixed = (value: number) => ({ distribution: 'fixed', value });
const meanOf = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const boxOf = (dimension: number, low: number, high: number) => ({
  shape: 'box',
  min: Array(dimension).fill(low),
  max: Array(dimension).fill(high),
});
const withSets = (domain, sets: object[], fields = {}) =>
  parseScenario({
    ...unitBox(2),
    mesh: {},
    domain,
    sets: sets.map((set) => ({ aperture: fixed(1e-4), ...set })),
    ...fields,
  });
const shapesOf = (scenario) => allFractures(scenario).map(({ id: _id, ...shape }) => JSON.stringify(shape));

const SIZES = [
  fixed(4),
  { distribution: 'lognormal', median: 3, sigma: 0.7 },
  { distribution: 'power-law', min: 1, max: 60, exponent: 2.6 },
];

describe('a stationary set', () => {
  test('is as dense at the sides as in the middle', () => {
    const released = given('set-thins-at-sides');
    const traces = allFractures(
      parseScenario({ ...released, sets: [{ ...released.sets[0], placement: 'stationary' }] }),
    );
    for (const x of [0.01, 20, 39.99]) {
      const scanline = [0, 40].map((y) => [x, y, 0]);
      expectClose(traces.filter((trace) => crossingOf(outlineOf(trace), scanline) >= 0).length / 40, 20, 0.1);
    }
  });

  test.each([2, 3])('keeps its fractures when a count takes the place of its intensity, in %iD', (dimension) => {
    const set = { id: 'joints', placement: 'stationary', size: fixed(10) };
    // So many discs or segments of that size have this intensity in a box of 20 m.
    const intensity = dimension === 2 ? (40 * 10) / 20 ** 2 : (40 * Math.PI * 5 ** 2) / 20 ** 3;
    const byIntensity = withSets(boxOf(dimension, 0, 20), [{ ...set, intensity }]);
    expect(countOf(byIntensity, 0)).toBe(40);
    expect(shapesOf(withSets(byIntensity.domain, [{ ...set, count: 40 }]))).toEqual(shapesOf(byIntensity));
  });

  test('gives a small block its right conductivity and scatter', () => {
    const released = given('small-block');
    const sets = released.sets.map((set) => ({ ...set, placement: 'stationary' }));
    const flows = Array.from(
      { length: 200 },
      (_, k) => solve(parseScenario({ ...released, sets, seed: k + 1, mesh: { unknowns: 300 } })).result.flow,
    );
    // These are three standard errors of 200 draws.
    expectClose(meanOf(flows), 2.3e-6, 0.16);
    expectClose(Math.sqrt(meanOf(flows.map((flow) => (flow / meanOf(flows) - 1) ** 2))), 0.76, 0.15);
    expectBetween(meanOf(flows.map((flow) => Number(flow === 0))), 0.115, 0.285);
  });

  test.each([2, 3].flatMap((dimension) => SIZES.map((size) => [dimension, size])))(
    'has its intensity in %iD, with %o',
    (dimension, size) => {
      const set = { placement: 'stationary', intensity: dimension === 2 ? 3 : 1, size };
      const drawn = Array.from({ length: 40 }, (_, seed) =>
        intensityOf(withSets(boxOf(dimension, -3, 7), [set], { seed }), 0),
      );
      const error = Math.sqrt(meanOf(drawn.map((own) => (own - meanOf(drawn)) ** 2)) / 39);
      expect(error).toBeLessThan(0.04 * set.intensity);
      expect(Math.abs(meanOf(drawn) - set.intensity)).toBeLessThan(3.5 * error);
    },
  );

  test.each([2, 3])('shows the same network in a smaller box, even where it stops at another, in %iD', (dimension) => {
    const sets = [
      { id: 'old', placement: 'stationary', intensity: 0.3, size: SIZES[2] },
      { id: 'young', placement: 'stationary', intensity: 0.3, size: fixed(5), abuts: ['old'] },
    ];
    const whole = new Set(shapesOf(withSets(boxOf(dimension, -8, 12), sets)));
    const window = shapesOf(withSets(boxOf(dimension, 1, 9), sets));
    expect(window.length).toBeGreaterThan(10);
    expect(window.filter((shape) => !whole.has(shape))).toEqual([]);
  });

  test('keeps its intensity when it abuts, though its longest fractures lose most', () => {
    const size = { distribution: 'power-law', min: 0.5, max: 100, exponent: 2 };
    const sets = [
      { id: 'old', placement: 'stationary', intensity: 0.5, size: fixed(20) },
      { placement: 'stationary', intensity: 0.3, size, abuts: ['old'] },
    ];
    const drawn = [1, 2, 3, 4, 5, 6].map((seed) => intensityOf(withSets(boxOf(2, 0, 100), sets, { seed }), 1));
    expectClose(meanOf(drawn), 0.3, 0.1);
  });

  test('keeps its fractures as its intensity rises, and a count is its mean number of centres', () => {
    const at = (fields, seed = 1) =>
      withSets(boxOf(3, 0, 20), [{ placement: 'stationary', size: fixed(4), ...fields }], { seed });
    expect(shapesOf(at({ intensity: 0.2 }))).toEqual(expect.arrayContaining(shapesOf(at({ intensity: 0.1 }))));
    const counts = Array.from(
      { length: 100 },
      (_, seed) =>
        allFractures(at({ count: 30 }, seed)).filter(({ center }) => center!.every((x) => x > 0 && x < 20)).length,
    );
    expectClose(meanOf(counts), 30, 0.06);
    expectClose(meanOf(counts.map((count) => (count - 30) ** 2)), 30, 0.45);
  });
});

describe('a regular set', () => {
  const level = { placement: 'regular', orientation: { kappa: 1e6 } };
  const heightsOf = (scenario) => allFractures(scenario).map(({ points }) => (points![0][1] + points![1][1]) / 2);

  test('is evenly spaced, by its intensity or its count', () => {
    for (const fields of [{ intensity: 0.5 }, { count: 5 }])
      expect(heightsOf(withSets(boxOf(2, 0, 10), [{ ...level, size: fixed(10), ...fields }]))).toEqual(
        [1, 3, 5, 7, 9].map((y) => expect.closeTo(y, 9)),
      );
  });

  test.each([
    [2, { angle: 30, kappa: 1e4 }, 3],
    [2, { angle: 115, kappa: 1e4 }, 100],
    [3, { dip: 60, dipDirection: 200, kappa: 1e4 }, 6],
    [3, { dip: 90, dipDirection: 90, kappa: 1e4 }, 100],
  ])('has its intensity in %iD, at %o, with a size of %i', (dimension, orientation, size) => {
    const scenario = withSets(boxOf(dimension, 0, 20), [
      { placement: 'regular', intensity: 1, orientation, size: fixed(size) },
    ]);
    expectClose(intensityOf(scenario, 0), 1, 0.05);
  });
});

describe.each(['inside', 'stationary', 'regular'])('a set that is placed %s', (placement) => {
  test.each([
    [
      { shape: 'layer', through: [20, 20], thickness: 6, dip: 90, dipDirection: 45 },
      ([x, y]) => Math.abs(x + y - 40) / Math.SQRT2 - 3,
    ],
    [{ shape: 'disc', center: [20, 20], radius: 15 }, ([x, y]) => Math.hypot(x - 20, y - 20) - 15],
    [
      {
        shape: 'polygon',
        points: [
          [0, 0],
          [40, 0],
          [40, 10],
          [10, 10],
          [10, 40],
          [0, 40],
        ],
      },
      ([x, y]) => Math.min(x, y) - 10,
    ],
    [
      { shape: 'box', min: [5, 5, 5], max: [30, 30, 20] },
      ([x, y, z]) => Math.max(5 - x, 5 - y, 5 - z, x - 30, y - 30, z - 20),
    ],
    [{ shape: 'layer', through: [20, 20, 20], thickness: 8 }, ([, , z]) => Math.abs(z - 20) - 4],
  ])('stays within %o, at its intensity', (region, beyond) => {
    const dimension = (region.through ?? region.min ?? [0, 0]).length;
    const orientation = dimension === 2 ? { angle: 50, kappa: 100 } : { dip: 80, kappa: 100 };
    const set = { placement, zone: 'bed', intensity: 4, size: fixed(placement === 'regular' ? 80 : 8), orientation };
    const scenario = withSets(boxOf(dimension, 0, 40), [set], { zones: [{ id: 'bed', region }] });
    expect(Math.max(...allFractures(scenario).flatMap(outlineOf).map(beyond))).toBeLessThan(1e-6);
    expectClose(intensityOf(scenario, 0), 4, 0.15);
  });

  test.each([2, 3])('stops at an earlier set, and touches it, in %iD', (dimension) => {
    const [level, upright] = dimension === 2 ? [{}, { angle: 80 }] : [{}, { dip: 80 }];
    const scenario = withSets(boxOf(dimension, 0, 20), [
      { id: 'old', placement: 'regular', intensity: 0.25, size: fixed(60), orientation: { ...level, kappa: 1e6 } },
      {
        id: 'young',
        placement,
        intensity: 0.6,
        size: fixed(6),
        orientation: { ...upright, kappa: 50 },
        abuts: ['old'],
      },
    ]);
    const planes = fracturesOfSet(scenario, 0).map((old) => makePiece(outlineOf(old)));
    const heights = fracturesOfSet(scenario, 1).flatMap((young) =>
      planes.map((plane) => outlineOf(young).map((corner) => heightAbove(plane, corner))),
    );
    expect(heights.filter((own) => Math.min(...own) < -1e-7 && Math.max(...own) > 1e-7)).toEqual([]);
    expect(heights.filter((own) => own.some((height) => Math.abs(height) < 1e-7)).length).toBeGreaterThan(30);
    if (placement !== 'regular') expectClose(intensityOf(scenario, 1), 0.6, 0.25);
  });
});

describe('the random field', () => {
  test.each([[[2, 2]], [[1, 4]], [[2, 3, 0.5]]])(
    'is normal, with the covariance exp(-(r / length)^2), for %o',
    (lengths) => {
      const field = new GaussianField(7, lengths);
      const random = randomStream(1);
      const places = Array.from({ length: 40_000 }, () => [0, 1, 2].map(() => 4000 * (random() - 0.5)));
      const values = places.map((place) => field.at(...place));
      for (const [power, moment, allowed] of [
        [1, 0, 0.02],
        [2, 1, 0.03],
        [3, 0, 0.07],
        [4, 3, 0.2],
      ])
        expect(Math.abs(meanOf(values.map((value) => value ** power)) - moment)).toBeLessThan(allowed);
      for (const [axis, length] of lengths.entries())
        for (const lag of [0.3, 1, 2]) {
          const products = places.map(
            (place, k) => values[k] * field.at(...place.with(axis, place[axis] + lag * length)),
          );
          expect(Math.abs(meanOf(products) - Math.exp(-(lag ** 2)))).toBeLessThan(0.03);
        }
    },
  );

  test('has no steps, and does not depend on the order in which it is read', () => {
    const [field, other] = [0, 1].map(() => new GaussianField(3, [1, 1, 1]));
    const places = Array.from({ length: 5000 }, (_, k) => [k / 1000 - 2, 1 - k / 2000, k / 3000]);
    const values = places.map((place) => field.at(...place));
    expect(Math.max(...values.slice(1).map((value, k) => Math.abs(value - values[k])))).toBeLessThan(0.008);
    expect(places.toReversed().map((place) => other.at(...place))).toEqual(values.toReversed());
  });
});

test('measured poles a few degrees apart are one set', () => {
  const random = randomStream(5);
  const drawn = (count: number, dip: number, dipDirection: number, kappa: number) =>
    Array.from({ length: count }, () => drawAttitude({ dip, dipDirection, kappa }, random));
  const sets = fitSets([...drawn(200, 70, 100, 900), ...drawn(200, 72, 107, 60), ...drawn(150, 20, 300, 60)]);
  expect(sets.map(({ members }) => members.length)).toEqual([400, 150]);
  expect(sets[0].dipDirection).toBeCloseTo(103.5, -0.5);
});

test('a set is called by its strike from north, or in a section by its dip', () => {
  const words = (orientation, domain) => orientationInWords({ kappa: 20, ...orientation }, domain);
  expect(words({ angle: 30 }, boxOf(2, 0, 1))).toBe('strike 060°');
  expect(words({ angle: 120 }, boxOf(2, 0, 1))).toBe('strike 150°');
  expect(words({ angle: 150 }, { ...boxOf(2, 0, 1), plane: 'section' })).toBe('dip 30°\u00a0E');
  expect(words({ dip: 60, dipDirection: 120 }, boxOf(3, 0, 1))).toBe('030°/60°\u00a0SE');
});

const JOINT = {
  points: [
    [0, 0.5],
    [1, 0.5],
  ],
  aperture: 1e-4,
};
const SET = { count: 3, size: fixed(0.5), aperture: fixed(1e-4) };
const SECTION = { ...boxOf(2, 0, 1), plane: 'section' };
const layer = (fields) => [{ region: { shape: 'layer', through: [0.5, 0.5], thickness: 0.1, dip: 20, ...fields } }];
const varied = (variation) => ({ matrix: { conductivity: 1, variation } });

test.each([
  ['stress.minHorizontal', { stress: { maxHorizontal: 1e6, minHorizontal: 2e6 } }],
  ['stress.vertical', { domain: SECTION, stress: { maxHorizontal: 2e6, minHorizontal: 1e6 } }],
  [
    'stress.maxHorizontal',
    { stress: { maxHorizontal: 'sqrt(x - 2)', minHorizontal: 0 }, fractures: [{ ...JOINT, closure: {} }] },
  ],
  ['fractures[0].closure.residual', { fractures: [{ ...JOINT, closure: { residual: 2e-4 } }] }],
  ['fractures[0].closure.stiffness', { fractures: [{ ...JOINT, closure: { stiffness: 0 } }] }],
  ['fractures[0].variation.factor', { fractures: [{ ...JOINT, variation: { factor: 'x - 0.5' } }] }],
  ['matrix.variation.factor', varied({ factor: 0 })],
  ['matrix.variation.length', varied({ sigma: 1 })],
  ['matrix.variation.length', varied({ sigma: 1, length: [1, 1, 1] })],
  ['matrix.variation.sigma', varied({ sigma: -1, length: 1 })],
  ['matrix.variation', varied({})],
  ['zones[0].region.dipDirection', { domain: SECTION, zones: layer({ dipDirection: 45 }) }],
  ['zones[0].region.dip', { zones: layer({ dip: 0 }) }],
  ['zones[0].region.through', { zones: layer({ through: [0, 0, 0] }) }],
  ['zones[0].colour', { zones: [{ ...layer({})[0], colour: 'url(x)' }] }],
  ['domain.shape', { domain: layer({})[0].region }],
  ['sets[0].zone', { sets: [{ ...SET, zone: 'nowhere' }] }],
  ['sets[0].abuts[0]', { sets: [{ ...SET, abuts: ['set2'] }, SET] }],
  ['sets[0].intensity', { sets: [{ ...SET, count: undefined, intensity: 1e7, placement: 'stationary' }] }],
  ['sets[0].intensity', { sets: [{ ...SET, count: undefined, intensity: 1e7, placement: 'regular' }] }],
  ['sets[0].size', { sets: [{ ...SET, size: fixed(1e5), count: 100, placement: 'stationary' }] }],
])('bad input names %s', (path, fields) => {
  expect(() => solve(parseScenario(unitBox(2, fields)))).toThrow(`${path}: `);
});

test.each([
  ['An expression is in Pa, so stress.maxHorizontal is at most 13 Pa', { maxHorizontal: '12 + x', minHorizontal: 3e6 }],
  ['the least horizontal stress is over the greatest', { maxHorizontal: '1e6 * x', minHorizontal: 3e6 }],
  ['the z in stress.maxHorizontal is always 0', { maxHorizontal: '-16000 * z', minHorizontal: 0 }],
  ['Compression is positive', { maxHorizontal: '-8e6 * y', minHorizontal: '-4e6 * y' }],
  [undefined, { maxHorizontal: 12e6, minHorizontal: '3e6 * exp(-((x - 0.25) / 0.05)^2)', vertical: 'x' }],
  [undefined, { maxHorizontal: '1e6 * x', minHorizontal: '1e5 * x' }],
])('an expression for the stress warns of %s', (words, stress) => {
  const { warnings } = solve(parseScenario(unitBox(2, { stress, fractures: [{ ...JOINT, closure: {} }] }))).result;
  expect(warnings).toEqual(words ? [expect.stringContaining(words)] : []);
});

test.each([
  ['the scatter has narrowed', [1, 1, 1, 1, 1], [0.9, 0.5, 0.1, 0.1, 0.1], 2],
  ['the mean has settled too', [0.1, 0.5, 0.9, 1, 1], [0.1, 0.1, 0.1, 0.1, 0.1], 2],
  ['only the largest is narrow', [1, 1, 1, 1, 1], [0.9, 0.7, 0.5, 0.3, 0.1], 4],
  ['never, if the mean drifts', [1, 2, 4, 8, 16], [0.1, 0.1, 0.1, 0.1, 0.1], -1],
  ['never, if it drifts under noise', [0.7, 0.7, 0.77, 0.83, 1], [0.9, 0.6, 0.4, 0.3, 0.1], -1],
  ['never, if no water passes', [0, 0, 0, 0, 0], [0, 0, 0, 0, 0], -1],
])('blocks are representative from where %s', (_, means, scatters, expected) => {
  const draws = means.map((mean, k) =>
    Array.from({ length: 20 }, (_, seed) => mean * (1 + (-1) ** seed * scatters[k])),
  );
  expect(representativeBlock(draws.map(statisticsOf))).toBe(expected);
});

test("a set's typical aperture follows its size, if it is tied to that", () => {
  const set = { ...SET, size: fixed(0.25), aperture: { distribution: 'size', factor: 1e-3, exponent: 0.5 } };
  const scenario = parseScenario(unitBox(2, { sets: [set] }));
  expectClose(typicalAperture(scenario.sets[0]), allFractures(scenario)[0].aperture, 1e-5);
});
