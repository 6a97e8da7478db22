import { describe, expect, test } from 'vitest';
import { solveEvents } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { barrier, conductor, expectClose, flowOf, run, trace, unitBox } from '../support/cases';
import { KNOWN_FLOWS } from '../support/knownFlows';
import { LONG, longIf } from '../support/long';

test('refinement converges at the optimal rate despite a crack tip', () => {
  const { scenario, flow } = KNOWN_FLOWS[0];
  const [coarse, fine] = [2000, 32_000].map((unknowns) => run({ ...scenario, mesh: { unknowns } }));
  const errorOf = (result) => Math.max(result.answer.high - flow, flow - result.answer.low);
  expect(Math.log(errorOf(coarse) / errorOf(fine)) / Math.log(fine.unknowns / coarse.unknowns)).toBeGreaterThan(0.85);
});

describe.each([2, 3])('%iD', (dimension) => {
  const oblique = trace(dimension, [0.25, 0.3], [0.7, 0.65]);

  test.each([300, 1000, 7000])('passes grow to a budget of %i and never pass it', (unknowns) => {
    const fractures = [conductor(oblique), barrier(trace(dimension, [0.6, 0.1], [0.5, 0.9]))];
    const events = solveEvents(parseScenario(unitBox(dimension, { fractures, mesh: { unknowns } })), {
      kind: 'passes',
    });
    const passes = Array.from(events, (event) => event.solution);
    const counts = passes.map(({ result }) => result.unknowns);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect(counts.at(-1)).toBeLessThanOrEqual(unknowns);
    expect(counts.at(-1)).toBeGreaterThan(0.7 * unknowns);
    expect(passes.map(({ isFinal }) => isFinal)).toEqual(passes.map((_, index) => index === passes.length - 1));
  });

  test('a geometry that passes the budget is solved, with a warning', () => {
    const fractures = Array.from({ length: 9 }, (_, k) =>
      barrier(trace(dimension, [0.1 + k / 10, 0], [0.1 + k / 10, 1])),
    );
    const result = run(unitBox(dimension, { fractures, mesh: { unknowns: 10 } }));
    expectClose(result.boundaries.left.inflow, 0.1, 1e-5);
    expect(result.warnings).toEqual([expect.stringMatching(/geometry alone needs/)]);
  });

  describe.each([
    ['alone', []],
    ['crossing a conductor', [conductor(trace(dimension, [0, 0.5], [1, 0.45]), 3)]],
  ])('a sweep of conductivity, %s', (_, others) => {
    const cells = dimension === 2 ? [24, 24] : [8, 8, 2];
    const flowAt = (conductivity: number, mesh: object = { cells }) =>
      flowOf(unitBox(dimension, { fractures: [...others, { points: oblique, aperture: 0.01, conductivity }], mesh }));

    test('is monotone from 1e-12 to 1e12', () => {
      const flows = Array.from({ length: 97 }, (_, k) => flowAt(10 ** (k / 4 - 12)));
      for (let k = 1; k < flows.length; k++) expect(flows[k] / flows[k - 1], `step ${k}`).toBeGreaterThan(1 - 1e-6);
      expect(flows.at(-1)! / flows[0]).toBeGreaterThan(1.1);
    });

    test('has no step above 0.2% where the regime changes', longIf(dimension === 3), () => {
      const span = Math.min(1, Math.hypot(0.45, 0.35, dimension - 2));
      for (const threshold of [(1e-6 * span) / 0.01, 1e-2, 1, (1e6 * 0.01) / span]) {
        expectClose(flowAt(threshold * 1.001), flowAt(threshold / 1.001), 2e-3);
        const adaptive = { unknowns: dimension === 2 ? 5000 : 20_000 };
        expectClose(flowAt(threshold * 1.001, adaptive), flowAt(threshold / 1.001, adaptive), 2e-3);
      }
    });
  });
});

test('a bound that stalls on an unlucky mesh does not draw the value to it', LONG, () => {
  const flowAt = (conductivity: number) => {
    const crossing = { points: trace(3, [0.3, 0.3], [0.75, 0.65]), aperture: 0.01, conductivity };
    const fractures = [conductor(trace(3, [0, 0.5], [1, 0.45]), 3), crossing];
    return flowOf(unitBox(3, { fractures, mesh: { unknowns: 20_000 } }));
  };
  // No flow can change by a larger share than a conductivity does, and these differ by 0.2%. The rest is for the mesh.
  expectClose(flowAt(0.01 * 1.001), flowAt(0.01 / 1.001), 3e-3);
});

test.each([conductor, barrier])('rotating a fracture in steps of 2 degrees gives a smooth curve: %o', (kind) => {
  const flows = Array.from({ length: 46 }, (_, k) => {
    const [c, s] = [0.25 * Math.cos((k * Math.PI) / 90), 0.25 * Math.sin((k * Math.PI) / 90)];
    return flowOf(
      unitBox(2, {
        fractures: [
          kind(
            [
              [0.5 - c, 0.5 - s],
              [0.5 + c, 0.5 + s],
            ],
            10,
          ),
        ],
        mesh: { unknowns: 4000 },
      }),
    );
  });
  const range = flows[0] - flows[45];
  expect(range).toBeGreaterThan(0.15);
  // cos^2 alone has second differences of 0.0024 of its range at this step.
  for (let k = 1; k < 45; k++) expect(Math.abs(flows[k - 1] - 2 * flows[k] + flows[k + 1]) / range).toBeLessThan(0.005);
});

describe('wells', () => {
  const disc = {
    version: 1,
    domain: { shape: 'disc', center: [10, 20], radius: 2.5 },
    matrix: { conductivity: 1 },
    boundaries: [{ id: 'rim', on: 'rim', head: 0 }],
  };

  test("in a disc, Thiem's solution", () => {
    const result = run({
      ...disc,
      wells: [{ at: [10, 20], rate: 1 }],
      probes: [
        {
          id: 'p',
          points: [
            [10.3, 20.4],
            [10 + 1.5, 22],
          ],
        },
      ],
      mesh: { unknowns: 5000 },
    });
    expectClose(result.probes.p[0], Math.log(5) / (2 * Math.PI), 2e-3);
    expect(result.probes.p[1]).toBeCloseTo(0, 4);
    expectClose(result.boundaries.rim.inflow, -1, 1e-6);
  });

  test('on an open crack of length L, a well of radius L / 4', () => {
    const fractures = [
      conductor(
        [
          [9.5, 20],
          [10.5, 20],
        ],
        1e8,
      ),
    ];
    const result = run({
      ...disc,
      fractures,
      wells: [{ at: [10.2, 20], rate: 1 }],
      probes: [{ id: 'p', points: [[10, 20]] }],
      mesh: { unknowns: 5000 },
    });
    expectClose(result.probes.p[0], Math.log(10) / (2 * Math.PI), 3e-3);
  });

  const sides = [
    { id: 'left', on: ['xmin', 'xmax', 'ymin', 'ymax'], head: '-ln(hypot(x - 0.45, y - 0.52)) / (2 * pi)' },
  ];
  const screen = (rate: number) => ({
    boundaries: sides,
    wells: [{ at: [0.45, 0.52, 0], to: [0.45, 0.52, 1], rate }],
    mesh: { unknowns: 10_000 },
  });
  const probes = [{ id: 'p', points: [[0.6, 0.72, 0.37]] }];

  test('a screen gives the radial solution, also through a fracture', () => {
    const sheet = conductor(
      [
        [0, 0, 0.37],
        [1, 0, 0.37],
        [1, 1, 0.37],
        [0, 1, 0.37],
      ],
      3,
    );
    expectClose(run(unitBox(3, { ...screen(1), probes })).probes.p[0], Math.log(4) / (2 * Math.PI), 0.01);
    expectClose(
      run(unitBox(3, { ...screen(4), probes, fractures: [sheet] })).probes.p[0],
      Math.log(4) / (2 * Math.PI),
      0.01,
    );
  });

  test('a point in 3D gives 1 / (4 pi r)', () => {
    const boundaries = [{ on: 'all', head: '1 / (4 * pi * sqrt((x - 0.45)^2 + (y - 0.52)^2 + (z - 0.37)^2))' }];
    const result = run(
      unitBox(3, { boundaries, wells: [{ at: [0.45, 0.52, 0.37], rate: 1 }], probes, mesh: { unknowns: 20_000 } }),
    );
    expectClose(result.probes.p[0], 1 / Math.PI, 0.02);
  });
});

test('a disc zone has the uniform inner field of a cylinder', () => {
  // Outside a cylinder of radius 0.2 and contrast 4, h = -x (1 - 0.6 R^2 / r^2); inside, h = -0.4 x.
  const result = run(
    unitBox(2, {
      zones: [{ region: { shape: 'disc', center: [0.5, 0.5], radius: 0.2 }, conductivity: 4 }],
      boundaries: [{ on: 'all', head: '-(x - 0.5) * (1 - 0.024 / ((x - 0.5)^2 + (y - 0.5)^2))' }],
      probes: [{ id: 'p', points: [[0.6, 0.55]] }],
      mesh: { unknowns: 5000 },
    }),
  );
  expectClose(result.probes.p[0], -0.04, 2e-3);
});

test('concave polygons, as domain and as zone, hold their area', () => {
  const arrow = [
    [0, 0],
    [4, 0.3],
    [2.2, 1.5],
    [4, 3],
    [0, 3],
  ];
  const zone = [
    [0.5, 0.5],
    [1.5, 0.5],
    [1, 1],
    [1.5, 2],
    [0.5, 2],
  ];
  const result = run({
    version: 1,
    domain: { shape: 'polygon', points: arrow },
    matrix: { conductivity: 1, source: 1 },
    zones: [{ region: { shape: 'polygon', points: zone }, source: 3 }],
    boundaries: [{ id: 'left', on: 'edge4', head: 0 }],
    probes: [{ id: 'p', points: [[3.5, 1.5]] }],
    mesh: { unknowns: 1000 },
  });
  expectClose(result.boundaries.left.inflow, -(8.97 + 2 * 1.125), 1e-6);
  expect(result.probes.p).toEqual([null]);
});
