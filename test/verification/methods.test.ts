import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { ELEMENTS } from '../../src/scenario/schema';
import { barrier, conductor, expectBounds, expectClose, flowOf, run, trace, unitBox } from '../support/cases';
import { KNOWN_FLOWS } from '../support/knownFlows';
import { LONG } from '../support/long';

const resultOf = (input) => solve(parseScenario(input)).result;

describe.each([2, 3])('%iD', (dimension) => {
  const line = (x0: number, y0: number, x1: number, y1: number) => trace(dimension, [x0, y0], [x1, y1]);
  const along = line(0, 0.37, 1, 0.37);
  const at = (x: number, y: number) => [x, y, 0.43].slice(0, dimension);
  const METHODS = [
    { kind: 'fitted', order: 2 },
    { kind: 'superposed' },
    { kind: 'superposed', refine: false },
    { kind: 'two-grid' },
  ];

  test.each(METHODS)('%j gives K + T', (method) => {
    expectClose(flowOf(unitBox(dimension, { method, fractures: [conductor(along, 2)] })), 3, 1e-5);
  });

  test.each([{ kind: 'fitted', order: 2 }, { kind: 'two-grid' }, { kind: 'two-grid', sequential: true }])(
    '%j gives the series flow',
    (method) => {
      const fault = { points: line(0.61, 0, 0.61, 1), aperture: 0.01, conductivity: 5, normalConductivity: 0.005 };
      expectClose(flowOf(unitBox(dimension, { method, fractures: [fault] })), 1 / 3, 1e-5);
    },
  );

  test('quadratic elements hold a parabola exactly', () => {
    const result = run(
      unitBox(dimension, {
        method: { kind: 'fitted', order: 2 },
        matrix: { conductivity: 1, source: 2 },
        fractures: [{ ...conductor(along, 3), source: 6 }],
        probes: [{ id: 'p', points: [at(0.31, 0.77), at(0.53, 0.37)] }],
        mesh: { cells: Array(dimension).fill(3) },
      }),
    );
    expect(result.probes.p).toEqual([0.31, 0.53].map((x) => expect.closeTo(1 - x * x, 6)));
    expectClose(result.boundaries.right.inflow, -8, 1e-6);
  });

  test.each([1e-3, 1, 1e6])('Forchheimer flow along a fracture solves its quadratic, beta = %d', (forchheimer) => {
    const flow = (Math.sqrt(1 / 4 + 4 * forchheimer) - 1 / 2) / (2 * forchheimer);
    for (const kind of ['fitted', 'superposed', 'two-grid']) {
      expectClose(
        flowOf(unitBox(dimension, { method: { kind }, fractures: [{ ...conductor(along, 2), forchheimer }] })),
        1 + flow,
        1e-6,
      );
    }
  });

  test('a body force drives a fracture by itself', () => {
    const fracture = { ...conductor(along, 2), bodyForce: [0.5, 7, 0].slice(0, dimension) };
    expectClose(flowOf(unitBox(dimension, { fractures: [fracture] })), 1 + 2 * 1.5, 1e-6);
  });

  test.each([1, 2])('a conduit exchanges water as the closed form says, order %i', (order) => {
    // h = sin(pi x) cosh(pi d), with d the distance from the nearer closed side; the conduit's head is a multiple of it.
    const [wall, drain] = [Math.cosh(Math.PI / 2), 2 * Math.PI * Math.sinh(Math.PI / 2)];
    const conduit = {
      ...conductor(line(0, 0.5, 1, 0.5)),
      exchange: 3,
      source: `${Math.PI ** 2 * (wall + drain / 3) + drain} * sin(pi*x)`,
    };
    const boundaries = [{ id: 'ends', on: ['xmin', 'xmax'], head: 0 }];
    const result = run(
      unitBox(dimension, {
        method: { kind: 'fitted', order },
        fractures: [conduit],
        boundaries,
        probes: [{ id: 'p', points: [at(0.5, 0.2)] }],
        mesh: { unknowns: 8000 },
      }),
    );
    expectClose(result.probes.p[0], Math.cosh(0.2 * Math.PI), dimension === 2 ? 1e-3 : 1e-2);
  });

  test('superposed refuses a barrier', () => {
    expect(() => resultOf(unitBox(dimension, { method: { kind: 'superposed' }, fractures: [barrier(along)] }))).toThrow(
      /fractures\[0\]: .* is a barrier/,
    );
  });
});

test('radial Forchheimer flow in a 3D fracture loses beta Q^2 (1/r1 - 1/r2) / (2 pi)^2 more', () => {
  const head = (r: string) => `-ln(${r}) / (2*pi) + 3 / (${r}) / (2*pi)^2`;
  const result = run(
    unitBox(3, {
      matrix: { conductivity: 1e-9 },
      fractures: [
        {
          ...conductor([
            [0, 0, 0.5],
            [1, 0, 0.5],
            [1, 1, 0.5],
            [0, 1, 0.5],
          ]),
          forchheimer: 3,
        },
      ],
      boundaries: [{ id: 'sides', on: ['xmin', 'xmax', 'ymin', 'ymax'], head: head('hypot(x - 0.5, y - 0.5)') }],
      wells: [{ at: [0.5, 0.5, 0.5], rate: 1 }],
      probes: [{ id: 'p', points: [[0.62, 0.66, 0.5]] }],
      mesh: { unknowns: 15_000 },
    }),
  );
  expectClose(result.probes.p[0], Math.log(5) / (2 * Math.PI) + 15 / (2 * Math.PI) ** 2, 0.01);
});

describe('hexahedral', () => {
  const plane = (axis: number, rise: number) =>
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([x, t]) => [x, t].toSpliced(axis, 0, 0.3 + rise * t));

  test.each(ELEMENTS)('%s passes the patch test on any axis, inclined and graded', (element) => {
    for (const [axis, rise, grading] of [
      [2, 0, 1],
      [1, 0, 2],
      [1, 0.4, 1],
      [2, 0.4, 2],
    ]) {
      const boundaries = [
        { id: 'left', on: 'xmin', head: 1 },
        { id: 'right', on: 'xmax', head: 0 },
      ];
      const result = run(
        unitBox(3, {
          boundaries,
          method: { kind: 'hexahedral', element, grading },
          fractures: [conductor(plane(axis, rise), 2)],
          mesh: { cells: [4, 5, 6] },
          probes: [{ id: 'p', points: [[0.31, 0.62, 0.47]] }],
        }),
      );
      expectClose(result.boundaries.left.inflow, 1 + 2 * Math.hypot(1, rise), 1e-6);
      expectClose(result.probes.p[0], 0.69, 1e-6);
    }
  });

  test('takes a plane normal to x, zones and inflow', () => {
    const zones = [{ region: { shape: 'box', min: [0.55, 0, 0], max: [0.8, 1, 1] }, conductivity: 0.25 }];
    const boundaries = [
      { id: 'left', on: 'xmin', inflow: 2 },
      { on: 'xmax', head: 0 },
    ];
    const result = run(
      unitBox(3, { method: { kind: 'hexahedral' }, zones, boundaries, fractures: [conductor(plane(0, 0))] }),
    );
    expectClose(result.boundaries.left.meanHead, 2 * 1.75, 1e-6);
  });

  test.each([
    [2, [], /method\.kind: .* for 3D/],
    [
      3,
      [{ center: [0.5, 0.5, 0.5], radius: 0.2, dip: 0, dipDirection: 0, aperture: 0.01 }],
      /fractures\[0\]: .*through-going/,
    ],
    [
      3,
      [conductor(plane(2, 0.4)), conductor(plane(2, -0.2).map(([x, y, z]) => [x, y, z + 0.2]))],
      /fractures that meet/,
    ],
    [3, [barrier(plane(2, 0))], /is a barrier/],
  ])('says why it cannot take a scenario: %#', (dimension, fractures, reason) => {
    expect(() => resultOf(unitBox(dimension, { method: { kind: 'hexahedral' }, fractures }))).toThrow(reason);
  });
});

describe('each gallery method approaches fitted as both are refined', LONG, () => {
  test.each([
    [
      'karst',
      [
        [500, 100],
        [100, 500],
      ],
    ],
    [
      'two-grid',
      [
        [30, 10],
        [70, 50],
      ],
    ],
    [
      'branching',
      [
        [4, 2],
        [10, 7],
      ],
    ],
    [
      'hexahedra',
      [
        [25, 35, 55],
        [60, 20, 10],
      ],
    ],
  ] as const)('%s', (name, points) => {
    const scenario = { ...galleryScenario(name), probes: [{ id: 'p', points }] };
    const reference = resultOf({ ...scenario, method: undefined, mesh: { unknowns: 60_000 } });
    const level = name === 'hexahedra' ? 60 : 0;
    const gap = (unknowns: number) => {
      const { flow, probes } = resultOf({ ...scenario, mesh: { unknowns } });
      return Math.max(
        Math.abs(flow / reference.flow - 1),
        ...probes.p.map((head, k) => Math.abs((head! - level) / (reference.probes.p[k]! - level) - 1)),
      );
    };
    const [coarse, fine] = [gap(500), gap(30_000)];
    expect(fine).toBeLessThan(coarse / 2);
    expect(fine).toBeLessThan(0.01);
  });
});

test.each([
  [1e8, [0.2545, 0.2545, 0.2545, 0.2545, 0.2545]],
  [2 * Math.PI, [0.2887, 0.2714, 0.2578, 0.2478, 0.2423]],
  [Math.PI / 2, [0.3647, 0.3042, 0.2629, 0.2338, 0.2178]],
])("Burman's fractured well with T = %d meets an independent code, which is good to about 1%", (T, heads) => {
  const { probes } = run({
    ...galleryScenario('superposed-well'),
    fractures: [
      conductor(
        [
          [-1, 0],
          [1, 0],
        ],
        T,
      ),
    ],
  });
  for (const [k, head] of heads.entries()) expectClose(probes.crack[5 * k]! - 0.25, head, 0.01);
});

test('two-grid says when strong coupling holds a fracture to coarse accuracy', () => {
  const warnings = (exchange: number) =>
    resultOf(
      unitBox(2, {
        method: { kind: 'two-grid' },
        fractures: [
          {
            ...conductor([
              [0.2, 0.3],
              [0.8, 0.6],
            ]),
            exchange,
          },
        ],
      }),
    ).warnings;
  expect(warnings(1)).toEqual([]);
  expect(warnings(1e4)).toEqual([
    expect.stringMatching(/Strong coupling holds fracture "fracture1" to the coarse grid's accuracy/),
  ]);
});

test('quadratic elements keep their own value inside guaranteed bounds', () => {
  for (const { scenario, flow } of [KNOWN_FLOWS[0], KNOWN_FLOWS[2]]) {
    const [linear, quadratic] = [1, 2].map((order) =>
      run({ ...scenario, method: { kind: 'fitted', order }, mesh: { unknowns: 5000 } }),
    );
    expectBounds(quadratic, flow);
    expect(quadratic.flow).toBeGreaterThan(flow);
    expect(quadratic.flow).toBeLessThan(flow + 3 * (linear.answer.high - flow));
  }
});
