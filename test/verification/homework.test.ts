// A right value must lie within its own error of the exact one, or an exact answer could be marked wrong.
import { expect, test } from 'vitest';
import { rightAnswer, type RightValue } from '../../src/experiments/rightAnswer';
import { drill, pump, RATE_NOISE } from '../../src/experiments/survey';
import { stepFor } from '../../src/scenario/homework/draws';
import { parseScenario } from '../../src/scenario/parse';
import { scenarioAt } from '../../src/scenario/steps';
import { crackedFlow, CRACKED, DRAWS, homeworkOf } from '../support/homework';

const ISLAND = {
  domain: { shape: 'disc', center: [0, 0], radius: 200, thickness: 10 },
  matrix: { conductivity: 1e-6 },
  boundaries: [{ id: 'lake', on: 'rim', head: 120 }],
};
const thiem = (rate: number, K: number, r: number) => (rate * Math.log(200 / r)) / (2 * Math.PI * K * 10);
const HELD = {
  ...ISLAND,
  wells: [{ id: 'well', at: [0, 0], radius: 0.1, head: 110 }],
  probes: [{ id: 'hole', points: [[12, 5]] }],
};
const SEALED = {
  ...CRACKED,
  fractures: [
    {
      id: 'crack',
      points: [
        [60, 0],
        [60, 60],
      ],
      aperture: 0.1,
      conductivity: 1e-11,
    },
  ],
};
const ROCK = [DRAWS[0]];

test.each([
  [
    'the flow along a crack',
    CRACKED,
    DRAWS,
    { quantity: { kind: 'flow' } },
    (K, { fractures }) => crackedFlow(K, fractures[0].aperture),
  ],
  [
    'a head behind a fault',
    SEALED,
    ROCK,
    { quantity: { kind: 'probe', id: 'hole' }, within: 0.1 },
    (K) => 10 - 250 / (100 + (0.1 * K) / 1e-11),
  ],
  [
    'a head near a well',
    HELD,
    ROCK,
    { quantity: { kind: 'probe', id: 'hole' }, within: 0.2 },
    () => 120 - (10 * Math.log(200 / 13)) / Math.log(2000),
  ],
  [
    'the flow to a well',
    HELD,
    ROCK,
    { quantity: { kind: 'boundary', id: 'lake' }, tolerance: 0.02 },
    (K) => 10 / thiem(1, K, 0.1),
  ],
])('%s is within its stated error, for any student', (_, model, draws, number, exactFor) => {
  const [step] = homeworkOf([{ model, draws, number }]).exercise!.steps!;
  for (let k = 0; k < 6; k++) {
    const own = scenarioAt(stepFor(step, `s${k}`), {}, {});
    const exact = exactFor(own.matrix.conductivity, own);
    const { value, error } = rightAnswer(step, `s${k}`) as RightValue;
    expect(Math.abs(value - exact)).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(step.number!.within ?? 0.02 * exact);
  }
});

test.each([1e-11, 1e-7, 1e-3])("a test in rock of %s m/s reads Thiem's rate and drawdown", (K) => {
  const scenario = parseScenario({ version: 1, ...ISLAND, matrix: { conductivity: K } });
  const holes = [
    [0, 0],
    [30, 0],
  ];
  const { rate, drawdowns } = pump(scenario, { boreholes: 2, tests: 1, noise: 0, drawdown: 4 }, holes, 0, `${K}`)!;
  const exact = 4 / thiem(1, K, 0.1);
  expect(Math.abs(rate / exact - 1)).toBeLessThan(3 * RATE_NOISE);
  expect(drawdowns[1]! / thiem(exact, K, 30)).toBeCloseTo(1, 2);
});

test('the noise on a level has the stated size and no bias', () => {
  const scenario = parseScenario({ version: 1, ...CRACKED, mesh: { unknowns: 200 } });
  const site = { boreholes: 1, tests: 0, noise: 0.2, drawdown: 1 };
  const errors = Array.from({ length: 300 }, (_, k) => drill(scenario, site, [25, 10], `s${k}`)! - 7.5);
  expect(Math.abs(errors.reduce((sum, error) => sum + error) / 300)).toBeLessThan((3 * 0.2) / Math.sqrt(300));
  expect(Math.abs(Math.hypot(...errors) / Math.sqrt(300) / 0.2 - 1)).toBeLessThan(0.12);
});
