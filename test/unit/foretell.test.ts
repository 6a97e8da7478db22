import { expect, test } from 'vitest';
import { forecastOf } from '../../src/core/forecast';
import { refuseAtSight } from '../../src/core/foretell';
import { buildModel, checkedFractures } from '../../src/core/model/build';
import { standInFor } from '../../src/core/model/standIn';
import { discsMiss, pieceOf, sketchPieces } from '../../src/core/model/unbuilt';
import { solve, solveEvents } from '../../src/core/solve';
import { boxContains } from '../../src/geometry/piece';
import { heightAbove } from '../../src/geometry/polygon';
import { describeWait } from '../../src/io/wait';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { allFractures } from '../../src/scenario/sets/generate';
import { randomCase } from '../bench/cases';
import { APERTURE, expectClose } from '../support/cases';
import { block, forecast, stack, waitFor } from '../support/crowds';
import { LONG } from '../support/long';

const changed = (name, changes) => parseScenario({ ...galleryScenario(name), ...changes });

/** The wait that is announced, or null; and the unknowns of the last pass that was shown before it, or at all. */
function announced(scenario, wanted = { kind: 'passes' }) {
  let shown = 0;
  for (const event of solveEvents(scenario, wanted)) {
    if (event.kind === 'long') return { wait: event.wait, shown };
    if (event.kind === 'solution') shown = event.solution.result.unknowns;
  }
  return { wait: null, shown };
}

const YEAR = 3e7;
const onAndOff = (count, value, delay = 0) => ({
  steps: Array.from({ length: count }, (_, k) => [k && ((k + delay) * YEAR) / count, k % 2 ? 0 : value]),
});
const rainOnSprings = (inflow) => {
  const [rain, ...others] = galleryScenario('springs').boundaries;
  return changed('springs', { time: { end: YEAR }, boundaries: [{ ...rain, inflow }, ...others] });
};
const manyWells = Array.from({ length: 30 }, (_, k) => ({ at: [5 + 3 * k, 8], rate: onAndOff(4, -1e-5, k / 30) }));
const manyParticles = changed('spill', { tracer: { ...galleryScenario('spill').tracer, particles: 1e6 } });

test.each([
  ['a million unknowns in 3D', changed('three-discs', { mesh: { unknowns: 1e6 } }), 'mesh'],
  [
    'anisotropic rock',
    {
      ...randomCase(3, 5, 0.5, 1e4, { unknowns: 3e5 }),
      matrix: {
        conductivity: [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 0.01],
        ],
      },
    },
    'mesh',
  ],
  ['a fine grid, with no fractures', block(3, { mesh: { cells: [135, 135, 135] } }), 'mesh'],
  ['a fine network', changed('granite-block', { mesh: { unknowns: 2e6 } }), 'mesh'],
  ['a fine superposed mesh', changed('branching', { mesh: { unknowns: 1e6 } }), 'mesh'],
  ['a fine history', changed('pumping-test', { mesh: { unknowns: 6e5 } }), 'mesh'],
  ['many wells on their own schedules', changed('one-crack', { time: { end: YEAR }, wells: manyWells }), 'mesh'],
  ['springs under a hundred storms', rainOnSprings(onAndOff(200, 2e-8)), 'mesh'],
  ['springs under a hundred waves', rainOnSprings(`2e-8 * (1 + sin(628 * t / ${YEAR}))`), 'mesh'],
  ['a million particles', manyParticles, 'particles'],
  ['many discs', randomCase(3, 8000, 0.01, 1e4, {}), 'network'],
])('a long solve is announced before any picture, with a way out: %s', (_, scenario, wayOut) => {
  const { wait, shown } = announced(scenario);
  expect(shown).toBe(0);
  expect(wait.wayOut).toBe(wayOut);
  expect(describeWait(wait)).toMatch(/^This solve needs about [\d,]+ unknowns, and perhaps \d+ \w+\. .* quicker\.$/);
});

test.each([
  [{ kind: 'fitted' }, 24],
  [{ kind: 'fitted', order: 2 }, 10],
  [{ kind: 'network' }, 40],
])('the unknowns of a given grid are foreseen for %o', (method, cells) => {
  const scenario = { ...randomCase(3, 6, 0.8, 1e4, { cells: [cells, cells, cells] }), method };
  expectClose(waitFor(scenario).unknowns, solve(scenario).result.unknowns, 0.35);
});

test('a budget that an exact answer leaves unspent is not long', () => {
  const { wait, shown } = announced(block(3, { fractures: stack(3, 2), mesh: { unknowns: 3e6 } }));
  expect(wait).toBeNull();
  expect(shown).toBeLessThan(10_000);
});

test("a draft's few particles are not long", () => {
  expect(announced(manyParticles, { kind: 'draft', unknowns: 1500 }).wait).toBeNull();
});

test('a tolerance that is soon met makes a large budget short, and one that is out of reach does not', LONG, () => {
  const [loose, tight] = [0.01, 1e-5].map((tolerance) =>
    announced(changed('three-discs', { mesh: { unknowns: 3e6, tolerance } })),
  );
  expect(loose.wait).toBeNull();
  expect(tight.wait.unknowns).toBe(3e6);
  expect(tight.shown).toBeLessThan(50_000);
});

const FITTED = { kind: 'fitted' };
const atSight = (scenario) => refuseAtSight(scenario, scenario.method ?? FITTED, { kind: 'final' });
const countIn = (refusing) => {
  try {
    refusing();
  } catch (error) {
    return Number(/about (\d+)/.exec(error.message)[1]);
  }
};

test('fractures that are not yet built tell how often they cross', () => {
  // Two random segments of length L in a unit square cross with probability 2 L^2 / pi; two discs in a unit cube, pi^2 r^3.
  const count = 50_000;
  const [segments, discs] = [2, 3].map((dimension) =>
    countIn(() => atSight(randomCase(dimension, count, 0.1, 1e4, {}))),
  );
  expectClose(segments, (count * 0.1) ** 2 / Math.PI, 0.2);
  expectClose(discs, (count ** 2 / 2) * Math.PI ** 2 * 0.05 ** 3, 0.2);
});

test('a sample foresees what the whole model does, and suggests the network method', LONG, () => {
  const scenario = { ...randomCase(3, 20_000, 0.03, 1e4, {}), method: { ...FITTED, order: 2 } };
  expect(() => atSight(scenario)).toThrow(/need a mesh.*use the network method/);
  expectClose(
    countIn(() => atSight(scenario)),
    forecast(scenario).unknowns,
    0.1,
  );
});

const zigzags = () =>
  Array.from({ length: 12_000 }, (_, k) => {
    const [x, y] = [(k % 200) / 200, Math.floor(k / 200) / 200];
    const points = Array.from({ length: 6 }, (_, corner) => [
      x + 0.00077 * corner,
      y + 0.0013 * (corner % 2) + 1e-8 * k,
    ]);
    return { points, aperture: APERTURE, conductivity: 1e-8 };
  });
const withFaults = (seed) => {
  const { sets } = randomCase(3, 12_000, 0.06, 1e4, {});
  const faults = { ...sets[0], id: 'faults', count: 40, size: { distribution: 'fixed', value: 2 } };
  return block(3, { seed, sets: [faults, sets[0]] });
};
const mostlyHidden = () =>
  allFractures(randomCase(2, 36_000, 0.02, 1e4, {})).map((fracture, k) => ({ ...fracture, hidden: k % 3 > 0 }));

test.each([
  ['polylines that cross nothing', () => block(2, { fractures: zigzags() })],
  ['a crowd that is mostly hidden', () => block(2, { fractures: mostlyHidden() })],
  ...[1, 2, 3].map((seed) => [`small discs among a few faults, seed ${seed}`, () => withFaults(seed)]),
])('a sample overstates nothing: %s', LONG, (_, make) => {
  const scenario = make();
  const sampled = forecastOf(standInFor(scenario), FITTED, { budget: 600 }).unknowns;
  expect(sampled).toBeLessThan(1.1 * forecast(scenario).unknowns);
});

test.each([0, 30, 3000])('sketches hold their pieces, and part no discs that cross, at a kappa of %d', (kappa) => {
  const { sets } = randomCase(3, 150, 0.5, 1e4, {});
  const size = { distribution: 'lognormal', median: 0.5, sigma: 0.6 };
  const discs = allFractures(
    block(3, { sets: [{ ...sets[0], size, orientation: { dip: 40, dipDirection: 70, kappa } }] }),
  );
  // Some are moved partly or wholly out of the box.
  const scenario = block(3, {
    fractures: discs.map((disc) => ({ ...disc, center: disc.center.map((x) => 1.5 * x - 0.2) })),
  });
  const model = buildModel(scenario);
  // The model's own discs have gained corners since they were sketched.
  const pieces = checkedFractures(scenario, model).flatMap((fracture) => fracture.built().pieces);
  const sketches = sketchPieces(checkedFractures(scenario, model), model);
  expect(sketches.map(pieceOf)).toEqual(pieces);
  expect(pieces.every(({ corners }, k) => corners.every((corner) => boxContains(sketches[k], corner, 0)))).toBe(true);
  const straddles = (a, b) => new Set(a.corners.map((corner) => Math.sign(heightAbove(b, corner)))).size > 1;
  const parted = pieces.flatMap((a, i) =>
    pieces.filter((_, j) => j < i && discsMiss(sketches[i], sketches[j], 0)).map((b) => [a, b]),
  );
  expect(parted.length).toBeGreaterThan(1000);
  expect(parted.filter(([a, b]) => straddles(a, b) && straddles(b, a))).toEqual([]);
});
