import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { streamlines } from '../../src/core/particles/streamlines';
import { solveEvents } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { barrier, conductor, unitBox } from '../support/cases';
import { network } from '../support/networks';

const WANTED = { final: { kind: 'final' }, draft: { kind: 'draft', unknowns: 1200 } };

function linesOf(fields, tubes: number, wanted = WANTED.final) {
  const [{ solution }] = [...solveEvents(parseScenario(unitBox(2, fields)), wanted, true)].slice(-1);
  return streamlines(solution, tubes).map((path) =>
    Array.from({ length: path.length / 4 }, (_, k) => [path[4 * k], path[4 * k + 1]]),
  );
}

/** The heights at which the lines first pass this x, in their own order. */
const heightsAt = (lines: number[][][], x: number) =>
  lines.map((line) => {
    const k = line.findIndex((point) => point[0] >= x);
    const [[x0, y0], [x1, y1]] = [line[k - 1], line[k]];
    return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
  });

/** In degrees, the sum of a line's turns, whichever way each goes. */
function turning(line: number[][]) {
  const bearings = line.slice(1).map(([x, y], k) => Math.atan2(y - line[k][1], x - line[k][0]));
  return (bearings.slice(1).reduce((sum, bearing, k) => sum + Math.abs(bearing - bearings[k]), 0) * 180) / Math.PI;
}

const ALONG = conductor(
  [
    [0.3, 0.5],
    [0.7, 0.5],
  ],
  100,
);

describe.each(Object.entries(WANTED))('a %s flow net', (name, wanted) => {
  const slack = name === 'final' ? 0.003 : 0.012;

  test('has equal, straight tubes in uniform flow, up to the walls', () => {
    const lines = linesOf({}, 25, wanted);
    expect(lines).toHaveLength(24);
    for (const x of [0.01, 0.5, 0.99])
      for (const [k, y] of heightsAt(lines, x).entries()) expect(y).toBeCloseTo(1 - (k + 1) / 25, 3);
  });

  test.each([
    ['crack', ALONG],
    [
      'barrier',
      barrier(
        [
          [0.5, 0.3],
          [0.5, 0.7],
        ],
        1e6,
      ),
    ],
  ])('is as symmetric as its %s, from side to side and from end to end', (_, fracture) => {
    const lines = linesOf({ fractures: [fracture] }, 25, wanted);
    for (const x of [0.05, 0.2, 0.4]) {
      const [before, after] = [x, 1 - x].map((at) => heightsAt(lines, at));
      for (const [k, y] of before.entries()) {
        expect(Math.abs(y + before.at(-1 - k)! - 1)).toBeLessThan(slack);
        expect(Math.abs(y - after[k])).toBeLessThan(slack);
      }
    }
  });

  test('is smooth: a line that passes the crack turns no more than its swing toward it and back needs', () => {
    for (const line of linesOf({ fractures: [ALONG] }, 25, wanted).slice(0, 4)) {
      const slopes = line.slice(1).map(([x, y], k) => Math.abs(Math.atan2(y - line[k][1], x - line[k][0])));
      expect(turning(line)).toBeLessThan((1.15 * 4 * Math.max(...slopes) * 180) / Math.PI);
    }
  });
});

test('the last tube may be a fraction', () => {
  expect(heightsAt(linesOf({}, 2.5), 0.5)).toEqual([expect.closeTo(0.6, 5), expect.closeTo(0.2, 5)]);
});

test.each([undefined, 0.002])('lines leave a well of radius %s at equal angles', (radius) => {
  const fields = {
    domain: { shape: 'disc', center: [0, 0], radius: 1 },
    boundaries: [{ on: 'rim', head: 0 }],
    wells: [{ at: [0, 0], rate: 1, radius }],
  };
  const bearings = linesOf(fields, 12)
    .map((line) => Math.atan2(line.at(-1)![1] - 1, line.at(-1)![0] - 1))
    .sort((a, b) => a - b);
  expect(bearings).toHaveLength(12);
  for (let k = 1; k < 12; k++) expect(bearings[k] - bearings[k - 1]).toBeCloseTo(Math.PI / 6, 1.5);
});

test.each([undefined, 0.002])('and a well of radius %s in a short crack, nearly so', (radius) => {
  const lines = linesOf(
    {
      mesh: { unknowns: 8000 },
      domain: { shape: 'disc', center: [0, 0], radius: 1 },
      fractures: [
        conductor(
          [
            [-0.1, 0],
            [0.1, 0],
          ],
          10,
        ),
      ],
      boundaries: [{ on: 'rim', head: 0 }],
      wells: [{ at: [0, 0], rate: 1, radius }],
    },
    12,
  );
  const bearings = lines.map((line) => Math.atan2(line.at(-1)![1] - 1, line.at(-1)![0] - 1)).sort((a, b) => a - b);
  for (let k = 1; k < 12; k++) expect(bearings[k] - bearings[k - 1]).toBeCloseTo(Math.PI / 6, 1);
});

test('in random networks the lines leave in the order that they entered', () => {
  fc.assert(
    fc.property(network(2), ({ fractures }) => {
      const ends = linesOf({ fractures }, 25).map((line) => line.at(-1)!);
      for (const [k, [x, y]] of ends.entries()) {
        expect(x).toBeGreaterThan(1 - 1e-3);
        if (k > 0) expect(y).toBeLessThan(ends[k - 1][1] + 1e-6);
      }
    }),
    { seed: 5, numRuns: 40, endOnFailure: true },
  );
});
