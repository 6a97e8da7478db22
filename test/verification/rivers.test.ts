// Boundaries that are joined to a head or a rate, and do not fix it.
import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { conductor, expectBounds, expectClose, run, trace, unitBox } from '../support/cases';

test('rain on a strip drains through a leaky bed', () => {
  const result = run(
    unitBox(2, {
      domain: { shape: 'box', min: [0, 0], max: [500, 50] },
      matrix: { conductivity: 1e-4, source: 1e-9 },
      boundaries: [{ on: 'xmin', head: 10, leakance: 1e-6 }],
      probes: [{ id: 'heads', points: [1, 100, 500].map((x) => [x, 20]) }],
    }),
  );
  for (const [k, x] of [1, 100, 500].entries())
    expectClose(result.probes.heads[k]! - 10, 0.5 + (1e-9 * x * (1000 - x)) / 2e-4, 0.002);
  expectBounds(result, 10.5 + (1e-9 * 500 ** 2) / 3e-4);
});

test('a well on an island draws through the bed of the lake', () => {
  const { boreholes, probes } = run(
    unitBox(2, {
      domain: { shape: 'disc', center: [0, 0], radius: 500 },
      matrix: { conductivity: 1e-4 },
      boundaries: [{ on: 'rim', head: 10, leakance: 1e-6 }],
      wells: [{ id: 'well', at: [0, 0], radius: 1, rate: -1e-4 }],
      probes: [
        {
          id: 'heads',
          points: [
            [5, 0],
            [0, 100],
          ],
        },
      ],
    }),
  );
  const drawdown = (r: number) => (Math.log(500 / r) + 0.2) / (2 * Math.PI);
  expectClose(10 - boreholes.well.head!, drawdown(1), 0.005);
  for (const [k, r] of [5, 100].entries()) expectClose(10 - probes.heads[k]!, drawdown(r), 0.01);
});

test.each([2, 3])('in %iD a total rate divides between rock and fracture at one head', (dimension) => {
  const boundaries = [
    { id: 'left', on: 'xmin', rate: 2 },
    { on: 'xmax', head: 0 },
  ];
  const result = run(
    unitBox(dimension, { boundaries, fractures: [conductor(trace(dimension, [0, 0.3], [1, 0.3]), 3)] }),
  );
  expectClose(result.answer.value, 0.5, 1e-4);
  expectBounds(result, 0.5);
});

test.each([2, 3])('in %iD a drain is a fixed head below the water, and nothing above it', (dimension) => {
  const through = (head: number) =>
    run(
      unitBox(dimension, {
        boundaries: [
          { on: 'xmin', head: 1 },
          { id: 'drain', on: 'xmax', head, drain: true },
        ],
      }),
    ).boundaries.drain.inflow;
  expectClose(through(0.25), -0.75, 1e-4);
  expect(Math.abs(through(2))).toBeLessThan(1e-9);
});

test('rain finds a seepage face: the head is the ground on it, and under the ground above it', () => {
  const slope = Array.from({ length: 39 }, (_, k) => [5 * (k + 1), 20 + 0.75 * (k + 1)]);
  const { result, springs } = solve(
    parseScenario(
      unitBox(2, {
        domain: {
          shape: 'polygon',
          plane: 'section',
          points: [
            [0, 0],
            [200, 0],
            [200, 50],
            [0, 20],
          ],
        },
        matrix: { conductivity: 1e-6, source: 1e-9 },
        boundaries: [{ id: 'slope', on: 'edge2', head: 'y', drain: true }],
        probes: [{ id: 'slope', points: slope }],
        mesh: { unknowns: 5000 },
      }),
    ),
  );
  expectClose(result.boundaries.slope.inflow, -1e-9 * 7000, 1e-6);
  const top = Math.max(...springs.flat().map(([x]) => x));
  expect(top).toBeGreaterThan(10);
  expect(top).toBeLessThan(190);
  for (const [k, [x, ground]] of slope.entries()) {
    const above = result.probes.slope[k]! - ground;
    if (x < top - 5) expect(Math.abs(above)).toBeLessThan(0.01);
    if (x > top + 5) expect(above).toBeLessThan(0);
  }
});

test.each([
  [{ inflow: 1, leakance: 1 }, {}, /boundaries\[0\].leakance.*needs a head/],
  [{ head: 1, rate: 1 }, {}, /boundaries\[0\].*only one/],
  [{ head: 1, leakance: 1 }, { method: { kind: 'two-grid' } }, /boundaries\[0\].*fitted/],
])('%j is refused', (condition, fields, message) => {
  expect(() => run(unitBox(2, { boundaries: [{ on: 'xmin', ...condition }], ...fields }))).toThrow(message);
});
