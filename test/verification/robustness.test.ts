import { describe, expect, test } from 'vitest';
import {
  APERTURE,
  barrier,
  conductor,
  expectClose,
  flowOf,
  LEFT_TO_RIGHT,
  run,
  trace,
  unitBox,
} from '../support/cases';
import { longIf } from '../support/long';

describe.each([2, 3])('degenerate geometry in %iD', (dimension) => {
  const line = (x0: number, y0: number, x1: number, y1: number) => trace(dimension, [x0, y0], [x1, y1]);
  const flowWith = (fractures, fields = {}) => flowOf(unitBox(dimension, { fractures, ...fields }));
  const grid = { mesh: { cells: Array(dimension).fill(8) } };
  const along = line(0, 0.37, 1, 0.37);
  const across = line(0.61, 0, 0.61, 1);
  /** In rock that barely conducts, a network of conductors has a closed form. */
  const tight = { matrix: { conductivity: 1e-9 } };

  test.each([
    ['the same conductor twice', [conductor(along), conductor(along, 2)], 4],
    ['the same barrier twice', [barrier(across), barrier(across, 2)], 1 / 4],
    ['a conductor and a barrier in one place, along the flow', [conductor(along), barrier(along)], 2 + APERTURE ** 2],
    ['a conductor and a barrier in one place, across the flow', [conductor(across), barrier(across)], 1 / 2],
    ['a barrier wholly inside a conductor', [conductor(along), barrier(line(0.3, 0.37, 0.6, 0.37))], 2],
    ['a conductor wholly inside a barrier', [barrier(across), conductor(line(0.61, 0.2, 0.61, 0.7))], 1 / 2],
    ['conductors that share an end', [conductor(line(0, 0.37, 0.43, 0.37)), conductor(line(0.43, 0.37, 1, 0.37))], 2],
    ['barriers that share an end', [barrier(line(0.61, 0, 0.61, 0.43)), barrier(line(0.61, 0.43, 0.61, 1))], 1 / 2],
    ['conductors of different strength that cross', [conductor(along, 100), conductor(across, 0.01)], 101],
    ['barriers that cross', [barrier(along), barrier(across)], 1 / 2],
    ['parallel barriers far closer than a cell', [barrier(across), barrier(line(0.61001, 0, 0.61001, 1))], 1 / 3],
    ['parallel conductors far closer than a cell', [conductor(along), conductor(line(0, 0.37001, 1, 0.37001))], 3],
    ['a conductor on a closed side', [conductor(line(0, 0, 1, 0))], 2],
    ['a barrier on the inlet', [barrier(line(0, 0, 0, 1))], 1 / 2],
    ['a conductor on the inlet', [conductor(line(0, 0, 0, 1))], 1],
    ['a conductor that sticks out', [conductor(line(-3, 0.37, 1.2, 0.37))], 2],
    ['a barrier that sticks out', [barrier(line(0.61, -1, 0.61, 7))], 1 / 2],
    ['a fracture that touches the boundary from outside', [conductor(line(1, 0.5, 2, 0.8))], 1],
    [
      'a fracture far smaller than a cell',
      [conductor(line(0.5, 0.5, 0.50003, 0.50002)), barrier(line(0.3, 0.3, 0.30001, 0.30004))],
      1,
    ],
  ])('%s', (_, fractures, expected) => {
    expectClose(flowWith(fractures), expected, 1e-5);
    expectClose(flowWith(fractures.toReversed(), grid), expected, 1e-5);
  });

  test.each([
    ['partly inside another', [line(0, 0.37, 0.7, 0.37), line(0.4, 0.37, 1, 0.37)], 1 / (0.7 + 0.3 / 2)],
    ['wholly inside another', [along, line(0.2, 0.37, 0.6, 0.37)], 1 / (0.6 + 0.4 / 2)],
    ...[0, 1e-12, -1e-12, 1e-9, -1e-9, 1e-7, -1e-7, -1e-6, 1e-5].map((hair) => [
      `ending in a T, ${hair} past another`,
      [line(0, 0.3, 0.47 + hair, 0.3), line(0.47, 0.1, 0.47, 0.9), line(0.47 - hair, 0.7, 1, 0.7)],
      1 / 1.4,
    ]),
    ['through grid nodes', [line(0, 0, 1, 1)], Math.SQRT1_2],
    ['crossing at 0.1 degrees', [line(0, 0.4, 1, 0.4), line(0, 0.4 - 0.000873, 1, 0.4 + 0.000873)], 2],
    [
      'many through one point',
      [0.1, 0.2, 0.3, 0.4, 0.45].map((y) => line(0, y, 1, 0.94 - y)),
      [0.1, 0.2, 0.3, 0.4, 0.45].reduce((sum, y) => sum + 1 / Math.hypot(1, 0.94 - 2 * y), 0),
    ],
  ] as [string, number[][][], number][])('conductors %s', (_, traces, expected) => {
    for (const order of [traces, traces.toReversed()])
      expectClose(
        flowWith(
          order.map((points) => conductor(points)),
          tight,
        ),
        expected,
        1e-4,
      );
  });

  test.each([0, 1e-9, -1e-9, -1e-6, 1e-4])('a sealed wall of three barriers whose tips overshoot by %d', (hair) => {
    const wall = [
      line(0.3, -hair, 0.3, 0.55 + hair),
      line(0.1, 0.55, 0.9, 0.55),
      line(0.7, 0.55 - hair, 0.7, 1 + hair),
    ];
    for (const order of [wall, wall.toReversed()])
      expectClose(flowWith(order.map((points) => barrier(points, 1e9))), 1.4e-9, 1e-4);
  });

  test('sealed barriers through one point do not leak there', () => {
    const fractures = [0.2, 0.35, 0.5].map((x) => barrier(line(x, 0, 1 - x, 1), 1e9));
    // Each half has three barriers in series, and the wedges between them are at one head each.
    expectClose(flowWith(fractures), 1e-9 / (1 / Math.hypot(1, 0.6) + 1 / Math.hypot(1, 0.3) + 1), 1e-4);
  });

  test('barriers with heads of their own that cross leak no more than their junction is wide', () => {
    const aperture = 1e-3;
    expectClose(
      flowWith([along, across].map((points) => ({ points, aperture, conductivity: 2e-3 }))),
      1 / 1.5,
      aperture,
    );
  });

  test('fractures on grid lines', () => {
    expectClose(flowWith([conductor(line(0, 0.5, 1, 0.5))], grid), 2, 1e-5);
    expectClose(flowWith([barrier(line(0.25, 0, 0.25, 1))], grid), 0.5, 1e-5);
  });

  test('the rock between close parallel barriers keeps a head of its own', () => {
    const probes = [{ id: 'p', points: [[0.610005, 0.5, 0.5].slice(0, dimension)] }];
    const result = run(
      unitBox(dimension, { fractures: [barrier(across, 1e6), barrier(line(0.61001, 0, 0.61001, 1), 3e6)], probes }),
    );
    expectClose(result.probes.p[0], 0.75, 1e-4);
  });

  test('close parallel conductors stay apart', longIf(dimension === 3), () => {
    // They overlap over 0.2 m and are 1e-4 m apart, and that strip of rock is the whole resistance.
    const fractures = [conductor(line(0, 0.4, 0.6, 0.4), 1e9), conductor(line(0.4, 0.4001, 1, 0.4001), 1e9)];
    expectClose(flowWith(fractures, { mesh: { unknowns: dimension === 2 ? 2000 : 40_000 } }), 0.2 / 1e-4, 0.02);
  });

  test.each([1e-4, 1e-2])('a barrier of aperture %d cuts a conductor', (aperture) => {
    const fractures = [conductor(along, 1e3), { points: across, aperture, conductivity: aperture / 1e6 }];
    expectClose(flowWith(fractures), (1 + APERTURE) / 1e6, 1e-4);
  });

  test('a fracture wholly outside gives a warning', () => {
    const result = run(unitBox(dimension, { fractures: [{ id: 'far', ...conductor(line(2, 2, 3, 2.5)) }] }));
    expect(result.warnings).toEqual([expect.stringMatching(/Outside the domain.*"far"/)]);
    expectClose(result.boundaries.left.inflow, 1, 1e-6);
  });

  test.each([1e6, 1e16])('a block sealed off by barriers (R = %d) takes the mean head around it, and no flow', (R) => {
    const corners = [
      [0.3, 0.3],
      [0.7, 0.3],
      [0.7, 0.7],
      [0.3, 0.7],
    ];
    const fractures = corners.map((corner, k) => barrier(trace(dimension, corner, corners[(k + 1) % 4]), R));
    const zones = [
      {
        region: { shape: 'box', min: [0.3, 0.3, 0].slice(0, dimension), max: [0.7, 0.7, 1].slice(0, dimension) },
        conductivity: 1e-9,
      },
    ];
    const result = run(
      unitBox(dimension, { fractures, probes: [{ id: 'p', points: [[0.35, 0.4, 0.5].slice(0, dimension)] }] }),
    );
    expectClose(result.probes.p[0], 0.5, 0.01);
    expectClose(result.boundaries.left.inflow, flowWith([], { zones }), 0.01);
  });

  test.each([
    ['map coordinates', 6.7e6 + 0.123, [100, 100, 100], 1e-6],
    ['a domain of 1 mm', 0, [1e-3, 1e-3, 1e-3], 1],
    ['a domain of 100 km', 0, [1e5, 1e5, 1e5], 1e-5],
    ['a long domain', 0, [1000, 1, 1], 1],
    ['a wide domain', 0, [1, 1000, 1], 1],
    ['conductivity of 1e-14', 0, [1, 1, 1], 1e-14],
  ])('%s', (_, shift, size, K) => {
    const place = (point: number[]) => point.map((x, axis) => shift + x * size[axis]);
    const domain = { shape: 'box', min: place(Array(dimension).fill(0)), max: place(Array(dimension).fill(1)) };
    const depth = dimension === 3 ? size[2] : 1;
    const aperture = 1e-4 * Math.min(...size);
    const flow = (fracture) => flowWith([{ aperture, ...fracture }], { domain, matrix: { conductivity: K } });
    const bare = (K * size[1] * depth) / size[0];
    expectClose(flow({ points: along.map(place), conductivity: (K * size[1]) / aperture }), 2 * bare, 1e-5);
    expectClose(flow({ points: across.map(place), conductivity: (K * aperture) / size[0] }), bare / 2, 1e-5);
  });

  test('an open joint alone in rock of 1e-14 m/s acts as a perfect conductor', () => {
    const points = line(0.2, 0.3, 0.7, 0.6);
    const joint = flowWith([{ points, aperture: 0.02 }], { matrix: { conductivity: 1e-14 } });
    expectClose(joint / 1e-14, flowWith([conductor(points, 1e6)]), 2e-3);
  });

  test('equal heads give no flow', () => {
    const result = run(
      unitBox(dimension, {
        fractures: [conductor(along)],
        boundaries: LEFT_TO_RIGHT.map((side) => ({ ...side, head: 7.3 })),
      }),
    );
    expect(result.flow).toBe(0);
  });
});

describe('contacts at one point in 3D pass no water of their own', () => {
  const tight = { matrix: { conductivity: 1e-9 } };
  const half = conductor([
    [0, 0, 0.5],
    [0.5, 0, 0.5],
    [0.5, 1, 0.5],
    [0, 1, 0.5],
  ]);

  test("a vertex on another's edge", () => {
    const spear = conductor([
      [0.5, 0.5, 0.5],
      [1, 0.4, 0.1],
      [1, 0.6, 0.9],
    ]);
    expect(flowOf(unitBox(3, { fractures: [half, spear], ...tight }))).toBeLessThan(1e-8);
  });

  test('a corner on the outlet', () => {
    expect(
      flowOf(
        unitBox(3, {
          fractures: [
            conductor([
              [0, 0.2, 0.4],
              [1, 0.5, 0.5],
              [0, 0.8, 0.6],
            ]),
          ],
          ...tight,
        }),
      ),
    ).toBeLessThan(1e-8);
  });
});

test("a polyline's vertex on another fracture joins them", () => {
  const fractures = [
    conductor([
      [0, 0.2],
      [0.5, 0.2],
      [0.3, 0.9],
    ]),
    conductor([
      [0.5, 0.1],
      [0.5, 0.6],
      [1, 0.6],
    ]),
  ];
  expectClose(flowOf(unitBox(2, { fractures, matrix: { conductivity: 1e-9 } })), 1 / 1.4, 1e-5);
});

test('a concave barrier and the piece that fills its notch seal the box together', () => {
  const inPlane = (points) => points.map(([y, z]) => [0.43, y, z]);
  const notched = inPlane([
    [0, 0],
    [1, 0],
    [1, 1],
    [0.7, 1],
    [0.62, 0.33],
    [0.21, 0.41],
    [0.3, 1],
    [0, 1],
  ]);
  const notch = inPlane([
    [0.7, 1],
    [0.62, 0.33],
    [0.21, 0.41],
    [0.3, 1],
  ]);
  expectClose(flowOf(unitBox(3, { fractures: [barrier(notched), barrier(notch)] })), 0.5, 1e-5);
  expect(flowOf(unitBox(3, { fractures: [barrier(notched, 1e9)] }))).toBeGreaterThan(0.5);
});
