import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { STAR_WINGS, solveWings } from '../../src/studies/maryska';
import { travelTimes } from '../../src/core/particles/release';
import type { Flow } from '../../src/core/particles/particle';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { conductor, expectBounds, expectClose, flowOf, run, trace, unitBox } from '../support/cases';
import { longIf } from '../support/long';

const network = (dimension: number, fields) => unitBox(dimension, { method: { kind: 'network' }, ...fields });

describe.each([2, 3])('the network method in %iD', (dimension) => {
  const line = (x0: number, y0: number, x1: number, y1: number, T = 1) =>
    conductor(trace(dimension, [x0, y0], [x1, y1]), T);
  const at = (x: number, y: number) => [x, y, 0.43].slice(0, dimension);
  const along = line(0, 0.37, 1, 0.37);

  test.each([
    ['one fracture', [line(-1, 0.2, 2, 0.8, 3)], 3 / Math.hypot(1, 0.2)],
    ['the same one twice', [along, along], 2],
    ['one partly inside another', [line(0, 0.37, 0.7, 0.37), line(0.4, 0.37, 1, 0.37)], 1 / 0.85],
    ['a shared end', [line(0, 0.2, 0.4, 0.5), line(0.4, 0.5, 1, 0.5, 2)], 1 / 0.8],
    ['end to end in one plane', [line(0, 0.5, 0.4, 0.5), line(0.4, 0.5, 1, 0.5, 2)], 1 / 0.7],
    ...[0, 1e-9, -1e-9, -1e-6, 1e-5, 0.1].map((hair) => [
      `a T ${hair} past another`,
      [line(0, 0.3, 0.47 + hair, 0.3), line(0.47, 0.1, 0.47, 0.9), line(0.47 - hair, 0.7, 1, 0.7)],
      1 / 1.4,
    ]),
    ['a crossing at 0.1 degrees', [line(0, 0.4, 1, 0.4), line(0, 0.399127, 1, 0.400873)], 2],
    [
      'many through one line',
      [line(0, 0.5, 0.5, 0.5), line(0.2, 0.1, 0.8, 0.9), line(0.5, 0.5, 1, 0.5), line(0.5, 0.5, 1, 0.875)],
      1 / (0.5 + 1 / 3.6),
    ],
    ['one on a closed side', [line(0, 0, 1, 0)], 1],
    ['close parallels, which stay apart', [line(0, 0.4, 0.6, 0.4), line(0.4, 0.40001, 1, 0.40001), along], 1],
  ] as [string, object[], number][])('%s', (_, fractures, expected) => {
    for (const order of [fractures, fractures.toReversed()])
      expectClose(flowOf(network(dimension, { fractures: order })), expected, 1e-4);
  });

  test('takes sources, wells, inflow and probes', () => {
    const boundaries = [
      { id: 'left', on: 'xmin', inflow: 1e4 },
      { id: 'right', on: 'xmax', head: 0 },
    ];
    const result = run(
      network(dimension, {
        boundaries,
        fractures: [{ ...along, source: 2 }],
        probes: [{ id: 'p', points: [at(0.5, 0.37), at(0.5, 0.5)] }],
      }),
    );
    expectClose(result.boundaries.right.inflow, -3, 1e-6);
    expectClose(result.boundaries.left.meanHead, 2, 1e-3);
    expect(result.probes.p).toEqual([expect.closeTo(1.25, 2), null]);
    expectClose(
      flowOf(network(dimension, { fractures: [along], wells: [{ at: at(0.25, 0.37), rate: -2 }] })),
      2.5,
      0.01,
    );
  });

  test('leaves isolated clusters out, and refuses a source in one', () => {
    const island = [
      { ...line(0.2, 0.6, 0.5, 0.8), id: 'a' },
      { ...line(0.3, 0.8, 0.5, 0.6), id: 'b' },
    ];
    const { result, fractures } = solve(
      parseScenario(network(dimension, { fractures: [island[0], along, island[1]] })),
    );
    expect(result.network).toEqual({ clusters: 2, isolated: ['a', 'b'], percolates: true });
    expect(result.warnings).toEqual([expect.stringMatching(/2 isolated fractures in 1 cluster/)]);
    expect(new Set(fractures.fracture.filter((_, facet) => fractures.cluster![facet] < 0))).toEqual(new Set([0, 2]));
    expect(() => run(network(dimension, { fractures: [along, { ...island[0], source: 1 }] }))).toThrow(
      /fractures\[1\]\.source: .*no path to a fixed head/,
    );
    expect(() =>
      run(network(dimension, { fractures: [along, island[0]], wells: [{ at: at(0.35, 0.7), rate: 1 }] })),
    ).toThrow(/wells\[0\]: .*no path/);
  });

  test.each([[[line(0, 0.3, 0.6, 0.3), line(0.4, 0.6, 1, 0.6)]], [[]]])(
    'gives zero flow, and says so, if nothing connects: %#',
    (fractures) => {
      const result = run(network(dimension, { fractures }));
      expect(result).toMatchObject({ flow: 0, boundaries: { left: { inflow: 0 } }, network: { percolates: false } });
      expect(result.warnings[0]).toMatch(/does not connect/);
    },
  );

  test('particles take pore volume over flow', () => {
    const flow = solve(parseScenario(network(dimension, { fractures: [along, line(0, 0.6, 1, 0.6, 3)] })), {
      withTransport: true,
    }) as unknown as Flow;
    const times = travelTimes(flow, 200);
    expect([times.length, times[0], times[199]]).toEqual([200, expect.closeTo(1e-4 / 3, 9), expect.closeTo(1e-4, 9)]);
  });

  test(
    'fitted approaches it as the rock tightens; superposed takes the same generated fractures',
    longIf(dimension === 3),
    () => {
      const sets = [
        {
          count: dimension === 2 ? 25 : 9,
          size: { distribution: 'fixed', value: dimension === 2 ? 0.6 : 0.9 },
          aperture: { distribution: 'fixed', value: 1e-4 },
          conductivity: 1e4,
        },
      ];
      const mesh = { unknowns: dimension === 2 ? 4000 : 25_000 };
      const limit = flowOf(network(dimension, { sets, mesh }));
      const flows = [0.3, 0.03, 1e-7].map((conductivity) =>
        flowOf(unitBox(dimension, { sets, mesh, matrix: { conductivity } })),
      );
      expect(flows).toEqual(flows.toSorted((a, b) => b - a));
      expectClose(flows[2], limit, dimension === 2 ? 1e-4 : 0.03);
      expectClose(
        flowOf(unitBox(dimension, { sets, mesh, matrix: { conductivity: 0.3 }, method: { kind: 'superposed' } })),
        flows[0],
        0.15,
      );
    },
  );
});

test('on head patches the two kinds of element bound the flow closely', () => {
  const sheet = conductor([
    [0, 0, 0.5],
    [1, 0, 0.5],
    [1, 1, 0.5],
    [0, 1, 0.5],
  ]);
  const within = (low: number) => ({ min: [low, low, 0], max: [low + 0.5, low + 0.5, 1] });
  const boundaries = [
    { id: 'left', on: ['xmin', 'ymin'], within: within(0), head: 1 },
    { on: ['xmax', 'ymax'], within: within(0.5), head: 0 },
  ];
  const result = run(network(3, { fractures: [sheet], boundaries }));
  expectBounds(result, 1);
  expect(result.error.flow).toBeLessThan(0.01);
});

test('all four fractures of the star trade their exact flows', () => {
  const { mesh, outflows } = solveWings(STAR_WINGS, 32);
  const { ridges, wingOf } = mesh;
  const intoJunction = [0, 0, 0, 0];
  for (const [side, flow] of outflows.entries())
    if (ridges.degree(ridges.ofHalf[side]) === 4) intoJunction[wingOf[Math.floor(side / 3)]] += flow;
  expect(intoJunction).toEqual([1, 8, 3, -12].map((flow) => expect.closeTo(flow, 2)));
});

test('in the granite block, mass balances in every triangle and on every edge, and particles get through', () => {
  const solution = solve(galleryScenario('granite-block'), { withTransport: true });
  const { ridgeFlow, ridgeTarget, mouthHalves, routeTarget, routeStart } = solution.transport!;
  const { flow } = solution.result;
  const atEdge = new Map<number, number>();
  for (const [side, water] of ridgeFlow.entries())
    atEdge.set(ridgeTarget[side], (atEdge.get(ridgeTarget[side]) ?? 0) + water);
  for (const side of mouthHalves) atEdge.delete(ridgeTarget[side]);
  for (const target of atEdge.keys())
    if (routeTarget.subarray(routeStart[-2 - target], routeStart[-1 - target]).includes(-1)) atEdge.delete(target);
  expect([...atEdge.values()].reduce((sum, water) => sum + Math.abs(water), 0) / flow).toBeLessThan(2e-7);
  let unbalanced = 0;
  for (let side = 0; side < ridgeFlow.length; side += 3)
    unbalanced += Math.abs(ridgeFlow[side] + ridgeFlow[side + 1] + ridgeFlow[side + 2]);
  expect(unbalanced / flow).toBeLessThan(2e-7);
  expect(travelTimes(solution as unknown as Flow, 500).length).toBeGreaterThanOrEqual(495);
});
