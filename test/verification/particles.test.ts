import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { median, releaseAt, releaseFromInflow, travelTimes } from '../../src/core/particles/release';
import type { Flow } from '../../src/core/particles/particle';
import { parseScenario } from '../../src/scenario/parse';
import { barrier, conductor, expectClose, trace, unitBox } from '../support/cases';
import { longIf } from '../support/long';
import { network } from '../support/networks';

const solved = (input) => solve(parseScenario(input), { withTransport: true }) as ReturnType<typeof solve> & Flow;
const mean = (values: Float64Array) => values.reduce((sum, value) => sum + value) / values.length;

describe.each([2, 3])('particles in %iD', (dimension) => {
  const line = (x0: number, y0: number, x1: number, y1: number) => trace(dimension, [x0, y0], [x1, y1]);
  const rock = { conductivity: 1, porosity: 0.2 };

  test('in uniform flow, each takes porosity x length / flux', () => {
    const flow = solved(unitBox(dimension, { matrix: rock }));
    const times = travelTimes(flow, 100);
    expect(times).toHaveLength(100);
    for (const time of [times[0], times[99]]) expectClose(time, 0.2, 1e-5);
    const [{ seconds }] = releaseAt(flow, [[0.25, 0.4, dimension === 3 ? 0.5 : 0]], 1e-6);
    expectClose(seconds, 0.15, 1e-5);
  });

  test('a conductor takes its share of them, at its own speed', () => {
    const times = travelTimes(
      solved(unitBox(dimension, { matrix: rock, fractures: [conductor(line(0, 0.37, 1, 0.37), 3)] })),
      400,
    );
    expectClose(median(times), 1e-4 / 3, 1e-4);
    expectClose(times.filter((time) => time < 0.1).length, 300, 0.02);
  });

  test('their mean travel time is pore volume over flow', () => {
    const fractures = [
      { points: line(0.2, 0.2, 0.7, 0.5), aperture: 0.02, conductivity: 50 },
      barrier(line(0.6, 0.55, 0.7, 0.9), 0.5),
    ];
    const flow = solved(unitBox(dimension, { matrix: rock, fractures }));
    expectClose(mean(travelTimes(flow, 2000)), (0.2 + 0.02 * Math.hypot(0.5, 0.3)) / flow.result.flow, 0.03);
  });

  test('none crosses a sealed barrier, even along a conductor', () => {
    const fractures = [barrier(line(0.5, 0, 0.5, 0.8), 1e12), conductor(line(0.1, 0.3, 0.9, 0.4), 100)];
    for (const { path, arrived } of releaseFromInflow(solved(unitBox(dimension, { fractures })), 500, true)) {
      expect(arrived).toBe(true);
      const firstBeyond = path.findIndex((x, k) => k % 4 === 0 && x > 0.5 + 1e-9);
      const [x0, y0, , , x1, y1] = path.slice(firstBeyond - 4);
      expect(y0 + ((y1 - y0) * (0.5 - x0)) / (x1 - x0)).toBeGreaterThan(0.8 - 1e-9);
    }
  });

  test('a pumping well takes them all', () => {
    const at = [0.4, 0.55, 0.5].slice(0, dimension);
    const flow = solved(unitBox(dimension, { boundaries: [{ on: 'all', head: 0 }], wells: [{ at, rate: -1 }] }));
    const caught = releaseFromInflow(flow, 200, true).filter(
      ({ arrived, path }) => arrived && Math.hypot(...at.map((x, k) => x - path.at(k - 4)!)) < 0.05,
    );
    expect(caught.length).toBeGreaterThanOrEqual(198);
  });

  test('at least 99% reach an outlet in random networks', longIf(dimension === 3), () => {
    fc.assert(
      fc.property(network(dimension), ({ fractures }) => {
        const journeys = releaseFromInflow(solved(unitBox(dimension, { fractures })), 200, true);
        expect(
          journeys.filter(({ arrived, path }) => arrived && path.at(-4)! > 1 - 1e-3).length,
        ).toBeGreaterThanOrEqual(198);
      }),
      { seed: 3, numRuns: dimension === 2 ? 40 : 12, endOnFailure: true },
    );
  });
});
