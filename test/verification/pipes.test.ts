import { describe, expect, test } from 'vitest';
import { PipeLaw } from '../../src/core/fem/plumbing/pipeLaw';
import { releaseFromInflow } from '../../src/core/particles/release';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { conductor, expectClose, LEFT_TO_RIGHT, run, unitBox } from '../support/cases';

const ROUGHNESS = 0.001;

/** Hagen-Poiseuille, or Darcy-Weisbach with Colebrook-White. */
function flowThrough(diameter: number, gradient: number, isTurbulent: boolean): number {
  const s = Math.sqrt(2 * 9.81 * diameter * Math.abs(gradient));
  return isTurbulent
    ? ((-Math.sign(gradient) * Math.PI * diameter ** 2) / 2) *
        s *
        Math.log10(ROUGHNESS / (3.7 * diameter) + 2.51e-6 / (diameter * s))
    : (Math.PI * diameter ** 4 * 9.81 * gradient) / 128e-6;
}

const tight = (dimension: number, side: number, fields) => ({
  version: 1,
  domain: { shape: 'box', min: Array(dimension).fill(0), max: Array(dimension).fill(side) },
  matrix: { conductivity: 1e-15 },
  mesh: { unknowns: 1200 },
  ...fields,
});
const single = (dimension: number, loss: number, fields = {}) =>
  tight(dimension, 100, {
    boundaries: [
      { on: 'xmin', head: loss },
      { on: 'xmax', head: 0 },
    ],
    pipes: [
      { id: 'pipe', points: [0, 100].map((x) => [x, 50, 50].slice(0, dimension)), diameter: 0.1, roughness: ROUGHNESS },
    ],
    ...fields,
  });

describe.each([
  [2, 'fitted'],
  [3, 'fitted'],
  [3, 'network'],
])('in %iD with %s', (dimension, kind) => {
  test.each([1e-5, 6e-4, 0.005, 10])('one pipe under a loss of %f m', (loss) => {
    const { result, pipes } = solve(parseScenario(single(dimension, loss, { method: { kind } })));
    expectClose(result.flow, flowThrough(0.1, loss / 100, loss > 1e-3), 1e-3);
    expect(new Set(pipes[0].isTurbulent)).toEqual(new Set([loss > 1e-3]));
  });

  test.each([
    [0.003, 1],
    [0.012, 1],
    [0.003, 1e4],
    [0.012, 1e4],
  ])('three reservoirs, the third at %f x %f m', (third, scale) => {
    const heads = [0.01, 0, third].map((head) => head * scale);
    const [diameters, lengths] = [
      [0.03, 0.02, 0.025],
      [300, 200, 400],
    ];
    const flowsAt = (junction: number) =>
      heads.map((head, k) => flowThrough(diameters[k], (head - junction) / lengths[k], scale > 1));
    let [low, high] = [0, Math.max(...heads)];
    while (high - low > 1e-12 * scale) {
      if (flowsAt((low + high) / 2).reduce((sum, flow) => sum + flow) > 0) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const ends = [
      [0, 400],
      [500, 400],
      [300, 0],
    ];
    const around = ([x, y]: number[]) => ({
      min: [x - 5, y - 5, 0].slice(0, dimension),
      max: [x + 5, y + 5, 500].slice(0, dimension),
    });
    const { pipes } = run(
      tight(dimension, 500, {
        method: { kind },
        boundaries: ['xmin', 'xmax', 'ymin'].map((on, k) => ({ on, within: around(ends[k]), head: heads[k] })),
        pipes: ends.map((end, k) => ({
          id: `p${k}`,
          points: [end, [300, 400]].map((point) => [...point, 250].slice(0, dimension)),
          diameter: diameters[k],
          roughness: ROUGHNESS,
        })),
      }),
    );
    for (const [k, flow] of flowsAt(low).entries()) {
      expectClose(pipes[`p${k}`].flow[0], flow, 1e-3);
      expectClose(pipes[`p${k}`].head[1], low, 1e-3);
    }
  });
});

test('the flow rises without a jump from laminar to turbulent', () => {
  const law = new PipeLaw(0.1, ROUGHNESS, 1);
  const flows = Array.from({ length: 400 }, (_, k) => law.flowAt(4e-6 * 1.01 ** k));
  expect([law.reynolds(flows[0]) < 2000, law.reynolds(flows.at(-1)!) > 4000]).toEqual([true, true]);
  for (const [k, flow] of flows.slice(1).entries()) {
    expect(flow / flows[k]).toBeGreaterThan(1);
    expect(flow / flows[k]).toBeLessThan(1.015);
  }
});

// The cosine series for D'Angelo and Quarteroni's (2008) model: a fed pipe on the axis of a box whose long sides are at 0.
const ALONG = [0, 10, 20, 50, 80];
test.each([
  [2e-4, [0.0129212, 0.00865584, 0.00580464, 0.00177512, 0.000630161]],
  [undefined, [0.010706, 0.00660941, 0.00408664, 0.000973176, 0.000261454]],
])('a pipe leaks into the rock through a wall of %s, on any mesh', (exchange, heads) => {
  for (const unknowns of [1500, 12_000]) {
    const { pipes } = run({
      version: 1,
      domain: { shape: 'box', min: [-10, -10, 0], max: [10, 10, 100] },
      matrix: { conductivity: 1e-4 },
      boundaries: [{ on: ['xmin', 'xmax', 'ymin', 'ymax'], head: 0 }],
      pipes: [{ id: 'pipe', points: [...ALONG, 100].map((z) => [0, 0, z]), diameter: 0.02, exchange, inflow: 2e-5 }],
      mesh: { unknowns },
    });
    for (const [k, head] of heads.entries()) expectClose(pipes.pipe.head[k], head, 0.02);
  }
});

test('a sealed pipe carries a particle at its mean speed', () => {
  const flow = solve(parseScenario(single(3, 1)), { withTransport: true });
  for (const { seconds } of releaseFromInflow(flow, 5, false))
    expectClose(seconds, (100 * Math.PI * 0.05 ** 2) / flowThrough(0.1, 0.01, true), 1e-3);
});

test("all of a cave's water, and every particle, comes out at its spring", () => {
  const flow = solve({ ...galleryScenario('cave'), mesh: { unknowns: 4000 } }, { withTransport: true });
  expectClose(flow.result.boundaries.spring.inflow, -(0.02 + 1e-8 * 7000), 1e-6);
  expect(flow.pipes.map(({ isTurbulent }) => isTurbulent.includes(true))).toEqual([true, false]);
  for (const { arrived, path } of releaseFromInflow(flow, 500, true))
    expect([arrived, Math.round(path.at(-4)!)]).toEqual([true, 100]);
});

test.each([
  [
    {
      pipes: [
        {
          points: [
            [5, 5],
            [5, 5],
          ],
          diameter: 1,
        },
      ],
    },
    /pipes\[0\].points.*zero length/,
  ],
  [
    {
      pipes: [
        {
          points: [
            [5, 5],
            [9, 5],
          ],
          diameter: 0,
        },
      ],
    },
    /pipes\[0\].diameter/,
  ],
  [{ method: { kind: 'superposed' } }, /pipes\[0\].*fitted/],
])('%j is refused', (fields, message) => {
  expect(() => run(single(2, 1, fields))).toThrow(message);
});

test('a sliver of a domain, with a zone and a pipe far smaller than a cell, gives numbers', () => {
  const { answer } = run({
    version: 1,
    domain: { shape: 'box', min: [0, 0, 0], max: [2e-7, 70, 60] },
    matrix: { conductivity: 1e-6 },
    zones: [
      {
        region: { shape: 'box', min: [1.58e-7, 0.69999997, 10.812756157], max: [2.38e-7, 0.70000003, 10.812756217] },
        conductivity: 1e-8,
      },
    ],
    pipes: [
      {
        points: [
          [1.48e-7, 0.7, 21.25],
          [2.48e-7, 0.7, 21.25],
        ],
        diameter: 2e-9,
      },
    ],
    boundaries: [
      { on: 'xmin', head: 10 },
      { on: 'xmax', head: 0 },
    ],
    mesh: { unknowns: 600 },
  });
  expect(answer.low).toBeLessThan(210_000);
  expect(answer.high).toBeGreaterThan(210_000);
});

describe('in a network', () => {
  const network = (bottom, fields) =>
    run(
      unitBox(2, { method: { kind: 'network' }, boundaries: [...LEFT_TO_RIGHT, { on: 'ymin', ...bottom }], ...fields }),
    );

  test('water stands still behind a dry spring', () => {
    const pipes = [
      {
        id: 'pipe',
        points: [
          [0.75, 0],
          [0, 0.875],
        ],
        diameter: 0.002,
      },
    ];
    const result = network(
      { head: 2, drain: true },
      {
        pipes,
        fractures: [
          conductor([
            [0.875, 0.5],
            [1, 0.9],
          ]),
        ],
      },
    );
    expect([result.flow, ...result.pipes.pipe.head]).toEqual([0, 1, 1]);
  });

  test("a sinkhole's water leaves by its own outlet, though no two heads are joined", () => {
    const pipes = [
      {
        id: 'fed',
        points: [
          [1, 0.125],
          [0.875, 0.375],
          [0.75, 0.75],
        ],
        diameter: 0.03,
        inflow: 0.002,
      },
      {
        points: [
          [0.875, 0.125],
          [0.125, 0.875],
        ],
        diameter: 0.02,
      },
    ];
    const result = network(
      { head: 0.6, leakance: 3 },
      {
        pipes,
        wells: [{ at: [0.78125, 0.6875], radius: 0.002, rate: 0 }],
        fractures: [
          {
            points: [
              [0.75, 0],
              [0.25, 0.125],
            ],
            aperture: 0.01,
            conductivity: 0.01,
          },
        ],
      },
    );
    expectClose(result.boundaries.right.inflow, -0.002, 1e-6);
  });
});
