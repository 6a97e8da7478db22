// What must hold for a tracer in any model.
/** @module-tag long */
import { describe, expect, test } from 'vitest';
import { plumeAt } from '../../src/core/results/plume';
import { solve, solveEvents } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { expectBetween, expectClose, trace, unitBox } from '../support/cases';
import { carried, column, slot, TANG } from '../support/tracers';

const dosed = (concentration: unknown = 1) => [
  { id: 'left', on: 'xmin', head: 1, concentration },
  { id: 'right', on: 'xmax', head: 0 },
];

test('with nothing to spread it a front stays a front, on any mesh', () => {
  for (const cells of [
    [3, 2],
    [40, 9],
  ]) {
    const { boundaries } = carried({
      ...column(2, {}, { outputs: [4.99e6, 5.01e6], particles: 500 }),
      mesh: { cells },
    });
    expect(boundaries.out[0]).toBe(0);
    expectClose(boundaries.out[1], 1, 1e-6);
  }
});

describe.each([2, 3])('a model in %iD fills to the concentration that enters', (dimension) => {
  const region = { shape: 'box', min: [0.3, 0, 0].slice(0, dimension), max: [0.7, 0.4, 1].slice(0, dimension) };
  const crossing = (carrying: object) => [
    {
      id: 'a',
      points: trace(dimension, [0.1, 0.3], [0.9, 0.9]),
      aperture: 0.02,
      conductivity: 60,
      retardation: 2,
      ...carrying,
    },
    {
      id: 'b',
      points: trace(dimension, [0.2, 0.9], [0.8, 0.5]),
      aperture: 0.04,
      conductivity: 10,
      porosity: 0.5,
      ...carrying,
    },
  ];
  const length = { a: 1, b: Math.hypot(0.6, 0.4) };
  test.each([
    ['by the flow alone', {}],
    ['with dispersion', { dispersivity: [0.05, 0.01] }],
    ['with diffusion', { diffusion: 0.5 }],
    ['with both', { dispersivity: [0.1, 0.02], diffusion: 0.05 }],
  ])('%s', (_, carrying) => {
    const { mass, boundaries } = carried(
      unitBox(dimension, {
        matrix: { conductivity: 1, porosity: 0.2, ...carrying },
        zones: [{ id: 'clay', region, conductivity: 0.5, porosity: 0.4, retardation: 3 }],
        fractures: crossing(carrying),
        boundaries: dosed(2),
        mesh: { unknowns: 1500 },
        tracer: { end: 30, outputs: [30], particles: 12_000 },
      }),
    );
    expectClose(boundaries.right[0], 2, 0.005);
    expectClose(mass.matrix[0], 2 * 0.2 * 0.84, 0.03);
    expectClose(mass.zones.clay[0], 2 * 0.4 * 3 * 0.16, 0.1);
    expectClose(mass.fractures.a[0], 2 * 0.02 * 2 * length.a, 0.06);
    expectClose(mass.fractures.b[0], 2 * 0.04 * 0.5 * length.b, 0.1);
  });
});

test.each(['fitted', 'network'])('square blocks of still rock fill up, and give it all back (%s)', (kind) => {
  const lines = [0.125, 0.375, 0.625, 0.875];
  const diagonal = (from: number[], to: number[]) => ({ points: [from, to], aperture: 1e-3, conductivity: 1 });
  const fractures = lines.flatMap((at) => [
    diagonal([0, at], [1 - at, 1]),
    diagonal([at, 0], [1, 1 - at]),
    diagonal([0, at], [at, 0]),
    diagonal([at, 1], [1, at]),
  ]);
  const { mass, outlets } = carried(
    unitBox(2, {
      matrix: { conductivity: 1e-14, porosity: 0.1, diffusion: 1e-5, retardation: 2 },
      fractures,
      boundaries: dosed({
        steps: [
          [0, 1],
          [2e4, 0],
        ],
      }),
      method: { kind },
      tracer: { end: 4e4, outputs: [2e4, 4e4], particles: 20_000 },
    }),
  );
  // Beside the closed sides lies some rock that no wall faces.
  expectBetween(mass.matrix[0] / (0.1 * 2), 0.8, 1.05);
  expect(mass.matrix[1]).toBeLessThan(1e-3 * mass.matrix[0]);
  expectClose(outlets.boundaries.right.recovery, 1, 1e-3);
});

test('a spill in still water only decays', () => {
  const still = unitBox(2, { boundaries: [{ id: 'left', on: 'xmin', head: 1 }] });
  const tracer = { end: 30, outputs: [0, 5, 15, 25], halfLife: 10, releases: [{ at: [0.5, 0.5], mass: 8, time: 5 }] };
  const { mass } = carried({ ...still, tracer });
  for (const [k, kept] of [0, 8, 4, 2].entries()) expect(mass.matrix[k]).toBeCloseTo(kept, 3);
});

test('a pumping well takes all of a spill in its reach, and dilutes it', () => {
  for (const [dimension, well] of [
    [2, {}],
    [2, { radius: 0.005 }],
    [3, { at: [0.6, 0.5, 0.2], to: [0.6, 0.5, 0.8], radius: 0.005 }],
  ] as const) {
    const { outlets, times, wells } = carried(
      unitBox(dimension, {
        matrix: { conductivity: 1, porosity: 0.2, dispersivity: 0.02 },
        wells: [{ id: 'well', at: [0.6, 0.5], rate: -3, ...well }],
        tracer: { end: 1, particles: 2000, releases: [{ at: [0.3, 0.5, 0.5].slice(0, dimension), mass: 6 }] },
      }),
    );
    expectClose(outlets.wells.well.recovery, 1, 1e-3);
    expectClose(outlets.wells.well.flow, 3, 1e-4);
    const area = times
      .slice(1)
      .reduce((sum, time, k) => sum + ((time - times[k]) * (wells.well[k] + wells.well[k + 1])) / 2, 0);
    expectClose(area, 6 / 3, 0.02);
  }
});

test('a pipe carries it from end to end in the time that its water takes', () => {
  const pipes = [
    {
      id: 'cave',
      points: [
        [0, 5],
        [50, 5],
      ],
      diameter: 0.2,
      exchange: 0,
    },
  ];
  const scenario = { ...column(2, { conductivity: 1e-12 }, { end: 400, particles: 500 }), pipes };
  const { flow } = solve(parseScenario(scenario)).result.pipes.cave;
  const volume = Math.PI * 0.1 ** 2 * 50;
  const { outlets, mass } = carried(scenario);
  expectClose(outlets.boundaries.out.halfTime, volume / flow[0], 1e-3);
  expectClose(mass.fractures.cave.at(-1)!, volume, 1e-3);

  // With a dispersivity, the mean time is the same and its variance is 2 alpha / L of its square.
  const outputs = Array.from({ length: 400 }, (_, k) => k + 0.5);
  const spread = carried({
    ...scenario,
    pipes: [{ ...pipes[0], dispersivity: 1 }],
    tracer: { end: 400, outputs, particles: 8000 },
  });
  const moment = (power: number) =>
    spread.boundaries.out.reduce((sum, value, k) => sum + power * outputs[k] ** (power - 1) * (1 - value), 0);
  expectClose(moment(1), volume / flow[0], 0.01);
  expectClose(moment(2) / moment(1) ** 2 - 1, 2 / 50, 0.1);
});

test('an idle borehole passes it from one fracture to another', () => {
  const sheet = (id: string, z: number, from: number, to: number) => ({
    id,
    points: [
      [from, 0, z],
      [to, 0, z],
      [to, 1, z],
      [from, 1, z],
    ],
    aperture: 1e-3,
  });
  const { outlets } = carried(
    unitBox(3, {
      fractures: [sheet('upper', 0.7, 0, 0.6), sheet('lower', 0.3, 0.4, 1)],
      wells: [{ id: 'hole', at: [0.5, 0.5, 0.1], to: [0.5, 0.5, 0.9], radius: 0.01, rate: 0 }],
      boundaries: dosed(),
      method: { kind: 'network' },
      tracer: { end: 1e4, particles: 500 },
    }),
  );
  expectClose(outlets.boundaries.right.peak, 1, 0.01);
});

test.each([
  ['in space', 'y / 10', 0.5 * 1.5e7, 0.5],
  ['in time', 'exp(-t / 4e6)', 4e6 * (1 - Math.exp(-3.75)), Math.exp(-1)],
  ['in both', 'y * t / 1e8', 5e-8 * 1.125e14, 0.2],
])('a concentration may vary %s', (_, concentration, integral, leaving) => {
  const { mass, boundaries } = carried(column(2, {}, { outputs: [9e6, 1.5e7], particles: 500 }, concentration));
  expectClose(mass.entered[1], 1e-5 * integral, 0.005);
  expectClose(boundaries.out[0], leaving, 0.02);
});

test.each([
  ['boundaries[0].concentration', column(2, {}, {}, 'sin(t / 1e6)'), /gives -.* at t = /],
  ['boundaries[0].concentration', column(2, {}, {}, 'sqrt(y - 5)'), /gives NaN at \(0, /],
  ['tracer.releases[0].at', column(2, {}, { releases: [{ at: [60, 5], mass: 1 }] }), /outside the domain/],
  ['tracer', { ...column(2), time: { end: 10 } }, /needs a steady flow/],
])('bad input names %s', (path, scenario, cause) => {
  expect(() => carried(scenario)).toThrow(path);
  expect(() => carried(scenario)).toThrow(cause);
});

test('what has no effect is said', () => {
  const warningsOf = (scenario) => solve(parseScenario(scenario)).result.warnings.join(' ');
  expect(warningsOf(column(2, {}, {}, 0))).toMatch(/No tracer enters/);
  const [inlet, outlet] = column(2, {}, {}, 0).boundaries;
  expect(warningsOf({ ...column(2), boundaries: [inlet, { ...outlet, concentration: 1 }] })).toMatch(
    /No water enters by "out"/,
  );
  const tracer = { particles: 100, releases: [{ at: [1, 0.5], mass: 1 }] };
  expect(warningsOf(slot({ kind: 'network', tracer }))).toMatch(/nearest fracture, "fracture1", 0.5 m away/);
  expect(warningsOf({ ...column(2), tracer: undefined })).toMatch(/no tracer/);
});

test('a run is repeatable, and sharpens as it goes', () => {
  const scenario = { ...column(2, { dispersivity: 1 }), mesh: { unknowns: 4000 } };
  const reports = [...solveEvents(parseScenario(scenario), { kind: 'passes' })].flatMap((event) =>
    event.kind === 'solution' ? event.solution : [],
  );
  expect(reports.map(({ isFinal }) => isFinal)).toEqual([false, false, true]);
  const [first, better, last] = reports.map(({ result }) => result.tracer!);
  expect(better.error).toBeLessThan(first.error);
  expect(last.error).toBeLessThan(better.error);
  expect(last).toEqual(carried(scenario));
});

test('the dots of a plume are where its mass is', () => {
  for (const concentration of [1, 0]) {
    const releases = concentration ? [] : [{ at: [0, 0], mass: 1 }];
    const scenario = slot({
      tracer: { end: 4e7, outputs: [4e6, 3e7], releases, particles: 3000, halfLife: undefined },
    });
    scenario.boundaries[0].concentration = concentration;
    const { plume, result } = solve(parseScenario(scenario));
    for (const [k, time] of result.tracer!.times.entries()) {
      const { inRock, points } = plumeAt(plume!, time);
      const { matrix, fractures } = result.tracer!.mass;
      expectBetween(inRock.length, 500, 7000);
      const share = inRock.reduce((sum, is) => sum + is, 0) / inRock.length;
      expect(Math.abs(share - matrix[k] / (matrix[k] + fractures.fracture1[k]))).toBeLessThan(0.04);
      const farthest = Math.max(...points.filter((_, at) => at % 3 === 1).map((y) => Math.abs(y - 3)));
      expect(farthest).toBeLessThan(12 * Math.sqrt(TANG.rock.diffusion * time));
    }
  }
});

test("what the rock holds is drawn all along the fracture, and not at the mesh's nodes", () => {
  const scenario = { ...slot({ tracer: { particles: 2000 } }), mesh: { cells: [4, 2] } };
  const { points, inRock } = plumeAt(solve(parseScenario(scenario)).plume!, 4e8);
  const tenths = [...inRock].flatMap((isHeld, dot) => (isHeld ? Math.floor((40 * points[3 * dot]) / TANG.length) : []));
  for (let tenth = 0; tenth < 10; tenth++) expect(tenths).toContain(tenth);
});
