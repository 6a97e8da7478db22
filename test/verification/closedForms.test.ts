import { describe, expect, test } from 'vitest';
import { barrier, conductor, expectClose, flowOf, run, trace, unitBox } from '../support/cases';

describe.each([2, 3])('%iD', (dimension) => {
  const box = (fields) => unitBox(dimension, fields);
  const at = (x: number, y: number) => [x, y, 0.43].slice(0, dimension);
  const along = trace(dimension, [0, 0.3719], [1, 0.3719]);
  const across = trace(dimension, [0.6183, 0], [0.6183, 1]);

  test.each([1e-9, 1e-3, 0.7, 1e4, 1e12])('a conductor along the flow gives K + T, T = %d', (T) => {
    expectClose(flowOf(box({ fractures: [conductor(along, T)] })), 1 + T, 1e-5);
  });

  test.each([1e-9, 1e-4, 0.7, 1e4, 1e14])('a barrier across the flow gives the series flow, R = %d', (R) => {
    const result = run(
      box({
        fractures: [barrier(across, R)],
        probes: [{ id: 'p', points: [at(0.618, 0.5), at(0.6186, 0.5), at(1.1, 0.5)] }],
      }),
    );
    const flow = 1 / (1 + R);
    expectClose(result.boundaries.left.inflow, flow, 1e-5);
    expect(result.probes.p[0]).toBeCloseTo(1 - 0.618 * flow, 5);
    expect(result.probes.p[1]).toBeCloseTo(0.3814 * flow, 5);
    expect(result.probes.p[2]).toBeNull();
  });

  test('the cubic law is the default', () => {
    const flow = flowOf(box({ matrix: { conductivity: 1e-4 }, fractures: [{ points: along, aperture: 5e-4 }] }));
    expectClose(flow, 1e-4 + (9.81 * 5e-4 ** 3) / 12e-6, 1e-5);
  });

  test('normalConductivity acts across a fracture, and conductivity along it', () => {
    const fault = { aperture: 0.01, conductivity: 300, normalConductivity: 0.005 };
    expectClose(flowOf(box({ fractures: [{ ...fault, points: along }] })), 4, 1e-5);
    expectClose(flowOf(box({ fractures: [{ ...fault, points: across }] })), 1 / 3, 1e-5);
  });

  test.each([0.6, 1])(
    "a fracture's source raises its head by s (2 xi - 1) a / (4 k_n) over its walls', xi = %d",
    (xi) => {
      const fracture = {
        points: trace(dimension, [0.5, 0], [0.5, 1]),
        aperture: 0.01,
        conductivity: 0.02,
        xi,
        source: 2,
      };
      const result = run(
        box({
          fractures: [fracture],
          boundaries: [{ id: 'ends', on: ['xmin', 'xmax'], head: 0 }],
          probes: [{ id: 'p', points: [at(0.5, 0.3)] }],
        }),
      );
      expectClose(result.boundaries.ends.inflow, -2, 1e-6);
      expectClose(result.probes.p[0], 0.5 + (2 * (2 * xi - 1) * 0.01) / 0.08, 1e-5);
    },
  );

  test('zones in series, the later one winning', () => {
    const slab = (from: number, to: number) => ({
      shape: 'box',
      min: [from, -1, -1].slice(0, dimension),
      max: [to, 2, 2].slice(0, dimension),
    });
    const zones = [
      { region: slab(0.13, 0.71), conductivity: 0.1 },
      { region: slab(0.52, 0.9), conductivity: 5 },
    ];
    expectClose(flowOf(box({ zones })), 1 / (0.23 + 0.39 / 0.1 + 0.38 / 5), 1e-5);
  });

  test('a full tensor under a linear head gives each side its exact flow', () => {
    const K = [
      [2, 0.5, 0.2],
      [0.5, 1, -0.3],
      [0.2, -0.3, 3],
    ]
      .slice(0, dimension)
      .map((row) => row.slice(0, dimension));
    const sides = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'].slice(0, 2 * dimension);
    const { boundaries } = run(
      box({ matrix: { conductivity: K }, boundaries: sides.map((on) => ({ id: on, on, head: '1 - x' })) }),
    );
    for (const [index, side] of sides.entries())
      expectClose(boundaries[side].inflow, K[index >> 1][0] * (-1) ** index, 1e-5);
  });

  test("an inflow patch gives its area's water, though a mouth takes up some of that area", () => {
    const within = { min: [0, 0.21, 0.1].slice(0, dimension), max: [0, 0.64, 0.6].slice(0, dimension) };
    const boundaries = [
      { id: 'left', on: 'xmin', within, inflow: 2 },
      { id: 'right', on: 'xmax', head: 0 },
    ];
    const result = run(box({ boundaries, fractures: [{ points: along, aperture: 0.01, conductivity: 100 }] }));
    expectClose(result.boundaries.right.inflow, -2 * 0.43 * (dimension === 3 ? 0.5 : 1), 1e-6);
  });

  test('a source gives the parabola', () => {
    const result = run(
      box({ matrix: { conductivity: 1, source: '6 * x' }, probes: [{ id: 'p', points: [at(0.4, 0.5)] }] }),
    );
    expectClose(result.boundaries.right.inflow, -3, 1e-3);
    expectClose(result.probes.p[0], 1 - 0.4 ** 3, 5e-3);
  });
});

test('a tilted conductor that holds the flow direction adds T times its width', () => {
  const points = [
    [0, 0, 0.17],
    [1, 0, 0.17],
    [1, 1, 0.78],
    [0, 1, 0.78],
  ];
  expectClose(flowOf(unitBox(3, { fractures: [conductor(points, 2)] })), 1 + 2 * Math.hypot(1, 0.61), 1e-5);
});

test('a tilted disc larger than the box is clipped to it', () => {
  const disc = { center: [0.5, 0.5, 0.47], radius: 3, dip: 25, dipDirection: 0, aperture: 1e-4, conductivity: 1e4 };
  expectClose(flowOf(unitBox(3, { fractures: [disc] })), 1 + 1 / Math.cos((25 * Math.PI) / 180), 1e-5);
});

test('a tilted barrier gives the series flow when the head is set to match it', () => {
  // s is the distance along the plane's normal; the head falls by 1 per metre of s, and by R across the plane.
  const s = '((x - 0.45 + 0.3 * (y - 0.5) - 0.2 * (z - 0.5)) / sqrt(1.13))';
  const onPlane = (y: number, z: number) => [0.45 - 0.3 * (y - 0.5) + 0.2 * (z - 0.5), y, z];
  const flux = (component: number) => component / Math.sqrt(1.13);
  const boundaries = [
    { id: 'left', on: 'xmin', head: `2 - ${s}` },
    { id: 'right', on: 'xmax', head: `-${s}` },
    ...Object.entries({ ymin: 0.3, ymax: -0.3, zmin: -0.2, zmax: 0.2 }).map(([on, component]) => ({
      on,
      inflow: flux(component),
    })),
  ];
  const points = [onPlane(0, 0), onPlane(1, 0), onPlane(1, 1), onPlane(0, 1)];
  expectClose(
    flowOf(unitBox(3, { boundaries, fractures: [{ points, aperture: 1e-7, conductivity: 5e-8 }] })),
    flux(1),
    1e-5,
  );
});
