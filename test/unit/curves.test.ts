import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { Units } from '../../src/io/readable';
import { solutionAt } from '../../src/core/results/moment';
import { parseScenario } from '../../src/scenario/parse';
import { bourdetDerivative, firstPeriod, regimePeriods } from '../../src/ui/time/curves';
import { withHeldRange } from '../../src/view/heldRange';
import { fieldValues } from '../../src/view/shading';
import { shareOfRadialLevel } from '../support/lessonsInTime';

const sampled = (curve: (time: number) => number) =>
  Array.from({ length: 49 }, (_, k): [number, number] => [10 ** (k / 12), curve(10 ** (k / 12))]);
const regimesOf = (curve) => regimePeriods(bourdetDerivative(sampled(curve))).map(({ regime }) => regime.name);

test('each kind of flow is known by its slope, and a mere turn is none', () => {
  expect([(t) => 3 * t, Math.sqrt, (t) => t ** 0.25, Math.log, (t) => t ** 0.75].map(regimesOf)).toEqual([
    ['storage'],
    ['linear'],
    ['bilinear'],
    ['radial'],
    [],
  ]);
  // The derivative is t / (100 + t), which passes through every slope from 1 to 0.
  expect(regimesOf((t) => Math.log(100 + t))).toEqual(['storage', 'radial']);
});

test('the derivative of a logarithm is its factor, on uneven times and over any base', () => {
  const curve = [1, 1.1, 1.15, 3, 3.2, 10, 80, 81].map((time): [number, number] => [time, 5 + 2 * Math.log(time)]);
  expect([0, 0.3].map((reach) => bourdetDerivative(curve, reach).length)).toEqual([6, 3]);
  for (const reach of [0, 0.3])
    for (const [, slope] of bourdetDerivative(curve, reach)) expect(slope).toBeCloseTo(2, 9);
});

const injected = parseScenario({
  version: 1,
  domain: { shape: 'disc', center: [0, 0], radius: 2000 },
  matrix: { conductivity: 1e-4, specificStorage: 1e-4 },
  boundaries: [],
  wells: [
    {
      id: 'w',
      at: [0, 0],
      radius: 0.1,
      rate: {
        steps: [
          [1000, 1e-3],
          [11_000, 0],
        ],
      },
    },
  ],
  time: { end: 30_000, initial: 50 },
});

test("a late injection is plotted from its own start, with Theis's plateau, and the colours hold its peak", () => {
  const solution = solve(injected);
  const timeline = solution.timeline!;
  const { from, sign, drawdown } = firstPeriod(timeline, 'w');
  expect([from, sign]).toEqual([1000, -1]);
  expect(drawdown.at(-1)![0]).toBeCloseTo(10_000, 3);
  const plateau = 1e-3 / (4 * Math.PI * 1e-4);
  for (const [time, slope] of bourdetDerivative(drawdown))
    expect(Math.abs(slope / plateau - shareOfRadialLevel(injected.matrix, 0.1, time))).toBeLessThan(0.03);

  const valuesOf = (own) => fieldValues(own, injected, 'head', new Units());
  const [early, late] = [500, 29_000].map(
    (time) => withHeldRange(solutionAt(solution, timeline, time), valuesOf).range,
  );
  const [, peak] = valuesOf(solutionAt(solution, timeline, 10_999)).range;
  expect(early).toEqual(late);
  expect((early[1] - 50) / (peak - 50)).toBeCloseTo(1, 1);
});
