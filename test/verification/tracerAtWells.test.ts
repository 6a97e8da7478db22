// Tracer beside a pumping well, and in the water of a weak or an idle one.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import IDLE_WELL from '../data/numbers/idle-well.json';
import SPILL_NEAR_PUMP from '../data/numbers/spill-near-pump.json';
import WEAK_WELL from '../data/numbers/weak-well.json';
import { judge } from '../families';
import { Random } from '../families/family';
import { levelPlane } from '../families/realRock';
import { convergentTracer, monitoringWell } from '../families/tracers';
import { invertFront, towardWell } from '../families/transport';
import { drawSpill } from '../support/parallelJoints';
import { carried, worstError } from '../support/tracers';
import { LONG } from '../support/long';

const [RATE, POROSITY, HALF_WIDTH] = [1e-3, 0.2, 2000];
const SAND = { conductivity: 1e-4, porosity: POROSITY };
const box = (dimension: number) => ({
  shape: 'box',
  min: Array(dimension).fill(-HALF_WIDTH),
  max: Array(dimension).fill(HALF_WIDTH),
});

/** A site of 4 km on a coarse mesh, whose elements are far wider than the distances that matter. */
const site = (dimension: number, changes: object, tracer: object) => ({
  version: 1,
  domain: box(dimension),
  matrix: SAND,
  boundaries: [{ on: 'all', head: 0 }],
  mesh: { unknowns: 3000 },
  ...changes,
  tracer: { particles: 500, ...tracer },
});

describe('a spill beside a pump arrives when the pores between have been emptied', () => {
  test.each([3000, 20_000])('in a disc of 10 km, on %i unknowns', (unknowns) => {
    const tracer = { ...SPILL_NEAR_PUMP.tracer, particles: 500 };
    const { peakTime, recovery } = carried({ ...SPILL_NEAR_PUMP, tracer, mesh: { unknowns } }).outlets.wells.w;
    expect(peakTime! / 157_017).toBeCloseTo(1, 2);
    expect(recovery).toBeCloseTo(1, 9);
  });

  const sphere = (4 / 3) * Math.PI * POROSITY;
  const inFracture = {
    method: { kind: 'network' },
    fractures: [{ points: levelPlane(HALF_WIDTH, 0), aperture: 1e-3 }],
  };
  const anisotropic = { matrix: { ...SAND, conductivity: [1e-4, 1e-5] } };
  test.each([
    ['a point in rock', { at: [0, 0, 0] }, [3, 0, 4], {}, sphere * 5 ** 3],
    ['a short screen', { at: [0, 0, -1], to: [0, 0, 1] }, [10, 0, 0], {}, sphere * (101 ** 1.5 - 1)],
    ['a point in a fracture', { at: [0, 0, 0] }, [3, 4, 0], inFracture, Math.PI * 25e-3],
    ['anisotropic rock', { at: [0, 0], radius: 0.1 }, [3, 4], anisotropic, (Math.PI * POROSITY * 169) / Math.sqrt(10)],
  ])('at %s', (_, well, at, changes, volume) => {
    const wells = [{ id: 'w', rate: -RATE, ...well }];
    const tracer = { end: (2 * volume) / RATE, releases: [{ at, mass: 1 }] };
    const { peakTime, recovery } = carried(site(at.length, { wells, ...changes }, tracer)).outlets.wells.w;
    expect(Math.abs((peakTime! * RATE) / volume - 1)).toBeLessThan(0.01);
    expect(recovery).toBeCloseTo(1, 9);
  });

  test('or a warning says why not, as for a pump on a side', () => {
    const halved = {
      domain: { ...box(2), min: [-HALF_WIDTH, 0] },
      boundaries: [{ on: ['xmin', 'xmax', 'ymax'], head: 0 }],
      wells: [{ id: 'w', at: [0, 0], radius: 0.1, rate: -RATE }],
    };
    const warningsAt = (at: number[]) =>
      solve(parseScenario(site(2, halved, { end: 1e9, releases: [{ at, mass: 1 }] }))).result.warnings;
    expect(warningsAt([0.6, 0.8])).toEqual([expect.stringMatching(/"w" are blurred.*mesh\.unknowns/)]);
    // From afar the well does not blur the times. But with no dispersion, the mesh sets the peak's shape.
    expect(warningsAt([300, 400])).toEqual([expect.stringContaining('its details depend on the mesh')]);
  });

  test('but a spill into a well that injects at a junction is not on its way to that well, and has no warning', () => {
    const { scenario } = drawSpill(new Random(3));
    const wells = scenario.wells.map(({ at, rate }) => ({ at, rate }));
    expect(solve(parseScenario({ ...scenario, wells })).result.warnings).toEqual([]);
  });
});

describe('a monitoring well', () => {
  test('that is pumped weakly reads a front as it passes', () => {
    const { wells } = carried({ ...WEAK_WELL, tracer: { ...WEAK_WELL.tracer, particles: 2000 } });
    expect(worstError(wells.w, [0, 0, 1, 1, 1])).toBeLessThan(0.005);
  });

  test('that is idle reads the water that it leads from one fracture to another, and recovers none', () => {
    const { wells, outlets } = carried({ ...IDLE_WELL, tracer: { ...IDLE_WELL.tracer, particles: 2000 } });
    expect(wells.w.at(-1)).toBeCloseTo(1, 3);
    expect(outlets.wells.w).toMatchObject({ flow: 0, recovery: 0 });
  });

  test('in a layer far thinner than the spreading across it reads the plume of a spill in a plane', () => {
    const [distance, along, across, speed] = [500, 10, 2, 5e-6];
    const layer = {
      domain: { shape: 'box', min: [-HALF_WIDTH, -HALF_WIDTH, 0], max: [HALF_WIDTH, HALF_WIDTH, 2] },
      matrix: { ...SAND, dispersivity: [along, across] },
      boundaries: [
        { on: 'xmin', head: 0.02 * HALF_WIDTH },
        { on: 'xmax', head: 0 },
      ],
      wells: [{ id: 'w', at: [0, 0, 0], to: [0, 0, 2], radius: 0.05, rate: 0 }],
    };
    const end = distance / speed;
    const { wells, outlets } = carried(
      site(3, layer, { end, outputs: [end], releases: [{ at: [-distance, 0, 1], mass: 1 }] }),
    );
    const exact = 1 / (4 * Math.PI * distance * Math.sqrt(along * across) * 2 * POROSITY);
    expect(Math.abs(wells.w[0] / exact - 1)).toBeLessThan(Math.min(0.2, outlets.wells.w.error));
  });

  test('reads the steady plume of a trickle on its way to a pump', () => {
    const [trickle, across] = [1e-4 * RATE, 0.02];
    const wells = [
      { at: [0, 0], radius: 0.1, rate: -RATE },
      { id: 'w', at: [10, 0], radius: 0.05, rate: 0 },
      { at: [20, 0], radius: 0.05, rate: trickle, concentration: 1 },
    ];
    const matrix = { ...SAND, dispersivity: [0.1, across] };
    const { w } = carried(site(2, { wells, matrix }, { end: 1e6, particles: 5000 })).wells;
    const angularVariance = 2 * across * (1 / 10 - 1 / 20);
    const exact = (trickle / RATE) * Math.sqrt((2 * Math.PI) / angularVariance);
    expect(Math.abs(w.at(-1)! / exact - 1)).toBeLessThan(0.03);
  });
});

test.each([
  ["Moench's curve", false, 1],
  ['A curve that spreads upstream', true, 1 + 2 / 20 + 2 / 20 ** 2],
])('%s holds all the mass, at the mean age that its pore volume gives', (_, isOpen, meanAge) => {
  const step = 0.1;
  const ages = Array.from({ length: 60 }, (_age, k) => step * (k + 0.5));
  const shares = ages.map((age) => step * invertFront((s) => towardWell(s, 1, 20, isOpen), age));
  expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1, 3);
  expect(shares.reduce((sum, share, k) => sum + share * ages[k], 0)).toBeCloseTo(meanAge, 2);
});

test.each([5, 67])(
  'a spill in the ground spreads upstream on its way to a pump, at a Peclet number of %i',
  (peclet) => {
    const [distance, thickness] = [20, 5];
    const seconds = (Math.PI * POROSITY * thickness * distance ** 2) / RATE;
    const outputs = [0.4, 0.6, 0.8, 0.9, 1, 1.1, 1.3, 1.6, 2.5].map((share) => share * seconds);
    const { tracer, warnings } = solve(
      parseScenario({
        version: 1,
        domain: { shape: 'box', min: [-500, -500], max: [500, 500], thickness },
        matrix: { ...SAND, dispersivity: distance / peclet },
        boundaries: [{ on: 'all', head: 0 }],
        wells: [{ id: 'w', at: [0, 0], radius: 0.1, rate: -RATE }],
        mesh: { unknowns: 3000 },
        tracer: { end: outputs.at(-1), outputs, particles: 30_000, releases: [{ at: [12, 16], mass: 1 }] },
      }),
    ).result;
    const exact = outputs.map((time) => invertFront((s) => towardWell(s, seconds, peclet, true), time) / RATE);
    const error = Math.max(...exact.map((value, k) => Math.abs(tracer!.wells.w[k] - value))) / Math.max(...exact);
    expect(error).toBeLessThan(Math.min(0.03, tracer!.outlets.wells.w.error));
    expect(warnings).toEqual([]);
  },
);

test.each([
  ['convergentTracer', 1, convergentTracer],

  ['monitoringWell', 1, monitoringWell],
])('%s, draw %i, is right and within its stated error', LONG, (_, seed, family) => {
  expect(judge(family(new Random(seed)))).toMatchObject({ isRight: true, isWithinStated: true, warnings: [] });
});

test('a monitoring well within ten dispersivities of a spill is warned of, and one further off is not', () => {
  const { result } = solve(
    parseScenario({
      version: 1,
      domain: { shape: 'box', min: [0, 0], max: [300, 200] },
      matrix: { conductivity: 1e-5, dispersivity: [1, 0.05] },
      boundaries: [
        { on: 'xmin', head: 3 },
        { on: 'xmax', head: 0 },
      ],
      wells: [58, 90].map((x) => ({ id: `at ${x}`, at: [x, 100], radius: 0.025, rate: 0 })),
      mesh: { unknowns: 1000 },
      tracer: { end: 2e8, particles: 500, releases: [{ at: [50, 100], mass: 1 }] },
    }),
  );
  expect(result.warnings).toEqual([expect.stringMatching(/well "at 58" may be off.*10 dispersivities/)]);
});
