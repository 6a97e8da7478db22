// Bounds that are called guaranteed hold for the scenario as it was written, however narrow its parts.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solveEvents } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { Random } from '../families/family';
import {
  discChain,
  discNearSides,
  discPatches,
  jointsNearTouching,
  type KnownFlow,
  sheetPile,
  slantingLiner,
  thinLayer,
  thinPatch,
} from '../families/narrowGeometry';
import { barrier, conductor, expectBetween, expectBounds, expectClose, run, trace, unitBox } from '../support/cases';

const TOUCHING = 2e-6;
const NETWORK = { method: { kind: 'network' } };

const load = (name: string) =>
  JSON.parse(readFileSync(new URL(`../data/numbers/${name}.json`, import.meta.url), 'utf8'));
const runOn = (unknowns: number, scenario: object) => run({ version: 1, ...scenario, mesh: { unknowns } });
const seeded = (count: number) => Array.from({ length: count }, (_, seed) => new Random(7919 * (seed + 1)));
const slab = (dimension: number, min: number[], max: number[], conductivity: number) => ({
  region: { shape: 'box', min: min.slice(0, dimension), max: max.slice(0, dimension) },
  conductivity,
});

function expectOverlap(answers: { low: number; high: number }[], slack = 0) {
  const [lows, highs] = [answers.map(({ low }) => low), answers.map(({ high }) => high)];
  expect(Math.max(...lows)).toBeLessThanOrEqual(Math.min(...highs) + slack);
}

function expectDraws(draws: KnownFlow[], tolerance: number, guaranteed = true) {
  for (const { scenario, flow } of draws) {
    const result = runOn(4000, scenario);
    expectBounds(result, flow, guaranteed);
    expectClose(result.answer.value, flow, tolerance);
    expect(result.warnings).toEqual([]);
  }
}

describe('a zone thinner than the touching distance', () => {
  test('a liner of 2 mm in 2 km is in series with the rock', () => {
    expectBounds(run(load('thin-liner')), 2000 / (1999.998 / 1e-4 + 0.002 / 1e-13));
  });

  test.each([2, 3])('a layer, or a gap between zones, in %iD', (dimension) =>
    expectDraws(
      seeded(8).map((random) => thinLayer(random, dimension)),
      1e-5,
    ),
  );
  test('a slanting liner', () => expectDraws(seeded(3).map(slantingLiner), 1e-4));
  test('a narrow patch of a boundary', () => expectDraws(seeded(3).map(thinPatch), 0.02));

  test('a wall half way across keeps its bounds among slivers, and passes 1 / sqrt(2)', () => {
    const result = run(unitBox(3, { zones: [slab(3, [0.5, 0, 0], [0.5 + 1e-8, 0.5, 1], 1e-16)] }));
    const asBarrier = run(unitBox(2, { fractures: [barrier(trace(2, [0.5, 0], [0.5, 0.5]), 1e8)] }));
    expectBounds(result, Math.SQRT1_2);
    expectBounds(asBarrier, Math.SQRT1_2);
    expect(result.error.flow).toBeLessThan(0.1);
  });

  test('one too thin to mesh is refused by name, with the limit', () => {
    const zones = [{ id: 'foil', ...slab(2, [0.5, 0], [0.5 + 1e-11, 1], 1e-20) }];
    expect(() => run(unitBox(2, { zones }))).toThrow(
      /zone "foil" 1e-11 m thick, and the limit in this domain is 2e-10 m/,
    );
  });

  test('a gap too narrow to mesh loses the guarantee, with a warning', () => {
    const zones = [slab(2, [0, 0], [0.5, 1], 1e12), slab(2, [0.5 + 5e-11, 0], [1, 1], 1e12)];
    const [{ solution }] = solveEvents(parseScenario(unitBox(2, { zones })), { kind: 'draft', unknowns: 500 });
    expect(solution.result.answer).toMatchObject({ guaranteed: false, approximated: 'gaps' });
    expect(solution.result.warnings).toContainEqual(expect.stringMatching(/5e-11 m between zone "zone\d" and zone/));
  });
});

describe('discs get an estimate that holds', () => {
  test('two short arcs of a rim', () => {
    const result = run(load('disc-patches'));
    expectBounds(result, 0.296473, false);
    expectClose(result.answer.value, 0.296473, 3e-4);
    expect(result.answer.approximated).toBe('discs');
  });

  test('arcs of any length', () => expectDraws(seeded(4).map(discPatches), 2e-3, false));
  test('a zone close to the sides', () => expectDraws(seeded(4).map(discNearSides), 0.01, false));

  test('fractures that barely meet agree with polygons of 400 sides', () => {
    for (const { discs, polygons } of seeded(3).map(discChain)) {
      const [{ answer }, fine] = [runOn(4000, discs), runOn(12_000, polygons)];
      expectBounds({ answer }, fine.answer.value, false);
      expectClose(answer.value, fine.answer.value, 0.01);
    }
  });
});

describe('what touches does not depend on the mesh', () => {
  test('joints that end within a few touching distances of others', () => {
    const [first, ...others] = [3000, 6000, 20_000].map((unknowns) => runOn(unknowns, load('jittered-joints')).answer);
    for (const answer of others) expectClose(answer.value, first.value, 1e-9);
    expect(first.guaranteed).toBe(true);
  });

  test.each([
    [2, 'fitted', 4],
    [2, 'network', 12],
    [3, 'network', 6],
    [3, 'fitted', 1],
  ])('a gap closes if and only if it is under the touching distance: %iD, %s', (dimension, kind, count) => {
    const draws = seeded(count).map((random) => jointsNearTouching(random, dimension));
    expectDraws(
      draws.map(({ scenario, flow }) => ({ scenario: { ...scenario, method: { kind } }, flow })),
      1e-4,
    );
  });

  test('jittered lattices, whose fractures also overlap at shallow angles', () => {
    for (const random of seeded(40)) {
      const jitter = TOUCHING * random.logBetween(0.2, 8);
      const place = () => [0, 1].map(() => random.oneOf(0, 1, 2, 3, 4) / 4 + random.between(-jitter, jitter));
      const fractures = Array.from({ length: 14 }, () => conductor([place(), place()], random.logBetween(1, 100)));
      const answers = [7, 20, 41].map(
        (count) => run(unitBox(2, { ...NETWORK, fractures, mesh: { cells: [count, count + 2] } })).answer,
      );
      expectOverlap(answers, 1e-12);
    }
  });

  test('in 3D, an overlap passes water if it is longer than the touching distance', () => {
    const flowWith = (overlap: number, count: number) => {
      const level = trace(3, [0, 0.47], [0.53 + overlap, 0.47]).map(([x, y, z]) => [x, z, y]);
      const fractures = [conductor(level), conductor(trace(3, [0.53, 0.41], [1, 0.41]))];
      return run(unitBox(3, { ...NETWORK, fractures, mesh: { cells: [count, count, count] } })).answer;
    };
    for (const count of [3, 8, 17]) {
      expect(flowWith(0.3 * TOUCHING, count).high).toBe(0);
      expect(flowWith(2 * TOUCHING, count).low).toBeGreaterThan(0);
    }
  });
});

describe('a tight wall in anisotropic rock keeps its lower bound', () => {
  test('a sheet pile half way through a layer passes half the geometric mean of the conductivities', () => {
    const result = run(load('anisotropic-sheet-pile'));
    expectBounds(result, Math.sqrt(1e-4 * 1e-5) / 2);
    expect(result.error.flow).toBeLessThan(1e-3);
  });

  test('at any depth, in 2D', () =>
    expectDraws(
      seeded(3).map((random) => sheetPile(random, 2)),
      1e-3,
    ));
  test('at any depth, in 3D', () =>
    expectDraws(
      seeded(2).map((random) => sheetPile(random, 3)),
      0.03,
    ));
});

describe('where the bounds are far apart, the value is not their midpoint', () => {
  /** The value is within a factor of three, though the bounds are over a hundred times apart. */
  function expectRough({ low, value, high }, truth: number, conductanceOf = (flow: number) => flow) {
    expect(Math.abs(Math.log10(conductanceOf(high) / conductanceOf(low)))).toBeGreaterThan(2);
    expectBetween(conductanceOf(value) / truth, 1 / 3, 3);
  }

  test.each([
    ['a flow', {}, (flow: number) => flow],
    [
      'a head',
      {
        boundaries: [
          { on: 'xmin', rate: 1 },
          { on: 'xmax', head: 5 },
        ],
      },
      (head: number) => 1 / (head - 5),
    ],
  ])('%s across a gap between two conductors, in 3D', (_, fields, conductanceOf) => {
    const across = (dimension: number) => {
      const fractures = [trace(dimension, [0, 0.43], [0.47, 0.43]), trace(dimension, [0.47001, 0.43], [1, 0.43])];
      return run(
        unitBox(dimension, {
          ...fields,
          fractures: fractures.map((points) => conductor(points, 1e6)),
          mesh: { unknowns: 4000 },
        }),
      );
    };
    const [rough, fine] = [across(3), across(2)];
    expectOverlap([rough.answer, fine.answer]);
    expectRough(rough.answer, conductanceOf(fine.answer.value), conductanceOf);
  });

  test('a checkerboard, whose flow is the geometric mean of its conductivities', () => {
    const zones = [slab(2, [0, 0], [0.5, 0.5], 1e4), slab(2, [0.5, 0.5], [1, 1], 1e4)];
    const result = run(unitBox(2, { zones, mesh: { cells: [20, 20] } }));
    expectBounds(result, 100);
    expectRough(result.answer, 100);
    expectClose(result.boundaries.left.inflow, result.answer.value, 1e-12);
  });
});
