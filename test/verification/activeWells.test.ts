import type Complex from 'complex.js';
import { expect, test } from 'vitest';
import { parseScenario } from '../../src/scenario/parse';
import { withoutTime } from '../../src/scenario/signals';
import forms from '../data/time-closed-forms.json';
import { invert } from '../families/laplace';
import { peakOf, responsesOf, transmissivityOf, underSteps } from '../families/wellTest';
import { run } from '../support/cases';
import { aquifer } from '../support/inTime';

const LAYER = { transmissivity: 1e-4, storage: (s: Complex) => s.mul(1e-4), rim: 1500 };
const historyOf = (input: object) => run({ ...input, mesh: { unknowns: 3000 } }).history!;

function expectCurve(actual: (number | null)[], exact: number[], share: number) {
  const worst = peakOf(exact.map((value, k) => actual[k]! - value));
  expect(worst / peakOf(exact), `${actual.join()} against ${exact.join()}`).toBeLessThan(share);
}

test('pumps that start and stop add up as steps do, and a signal keeps the clock of the run', () => {
  const times = [50, 100, 200, 500, 700, 1000, 1500, 3000];
  const { headAt } = responsesOf(LAYER, { radius: 0.1 });
  const scenario = aquifer({}, times);
  const steps = [0, 500, 2000].map((time, k) => [time, -1e-4 * (k + 1)]);
  const { probes, boreholes } = historyOf({
    ...scenario,
    wells: [
      { id: 'steady', at: [0, 0], rate: -1e-4, active: [100, 700] },
      { id: 'stepped', at: [20, 0], rate: { steps }, active: [200, 1000] },
      { id: 'late', at: [10, 10], rate: -1, active: [5000, 6000] },
      { id: 'written', at: [900, 0], radius: 0.1, rate: '-1e-6*sqrt(t - 400)', active: [400, 1200] },
    ],
  });
  const together = [100, 200, 500, 700, 1000].map((time, k) => [time, -1e-4 * [1, 2, 3, 2, 0][k]]);
  expectCurve(
    probes.p.map(([head]) => head),
    underSteps(headAt(10), together, times),
    0.01,
  );
  const rates = times.map((time) => (time > 400 && time <= 1200 ? -1e-6 * Math.sqrt(time - 400) : 0));
  expectCurve(boreholes.written.rate, rates, 1e-3);
});

test("a well that is held from late on is Jacob and Lohman's, shifted in time", () => {
  const { t, discharge, drawdown_r10 } = forms.jacobLohman;
  const start = 3600;
  const times = [600, start, ...t.map((age) => start + age)];
  const { boreholes, probes } = historyOf({
    ...aquifer({ head: 49, radius: 0.1, active: [start, 1e9] }, times),
    boundaries: [{ on: 'rim', head: 50 }],
  });
  expectCurve(boreholes.well.rate, [0, 0, ...discharge.map((water) => -water)], 0.02);
  expectCurve(
    boreholes.well.head.map((head) => 50 - head!),
    [0, 0, ...t.map(() => 1)],
    1e-6,
  );
  expectCurve(
    probes.p.map(([head]) => 50 - head!),
    [0, 0, ...drawdown_r10],
    0.02,
  );
});

test('once it is let go, its level recovers as its casing fills', () => {
  const [stop, ages] = [300, [10, 100, 300, 1000, 3000]];
  const hole = { radius: 0.1, casingRadius: 0.1 };
  const times = [stop, ...ages.map((age) => stop + age)];
  const { history, answer } = run({
    ...aquifer({ head: -1, ...hole, active: [0, stop] }, times),
    mesh: { unknowns: 3000 },
  });
  const { boreholes } = history!;
  expect(answer).toMatchObject({ quantity: 'head', of: 'well' });
  // Letting go is putting back, from then on, the water that holding the level would have taken.
  const { level } = responsesOf(LAYER, hole);
  const taken = (time: number) => invert((s) => responsesOf(LAYER, { radius: 0.1 }).level(s).mul(s).inverse(), time);
  const risen = (age: number) => invert((s) => level(s).div(s), age);
  const exact = ages.map((age) => {
    const edges = Array.from({ length: 13 }, (_, k) => (age * (1 - Math.cos((Math.PI * k) / 12))) / 2);
    return edges
      .slice(1)
      .reduce((sum, to, k) => sum + taken(stop + (edges[k] + to) / 2) * (risen(age - edges[k]) - risen(age - to)), -1);
  });
  expectCurve(boreholes.well.head, [-1, ...exact], 0.01);
  expect(boreholes.well.rate.slice(1)).toEqual(ages.map(() => 0));
});

test('a well that is held late draws on a network as a step does on a bar', () => {
  const [aperture, specificStorage, start, ages] = [1e-4, 1e-2, 50, [10, 30, 100]];
  const { boreholes } = historyOf({
    ...aquifer({ head: -1, radius: 0.05, active: [start, 1000] }, [start, ...ages.map((age) => start + age)]),
    domain: { shape: 'box', min: [-100, -10], max: [100, 10] },
    boundaries: [{ on: 'xmin', head: 0 }],
    fractures: [{ points: [-100, 100].map((x) => [x, 0]), aperture, specificStorage }],
    probes: [],
    method: { kind: 'network' },
  });
  const exact = ages.map(
    (age) => -2 * Math.sqrt((transmissivityOf(aperture) * aperture * specificStorage) / (Math.PI * age)),
  );
  expectCurve(boreholes.well.rate, [0, ...exact], 0.02);
});

test('a period that cannot be is refused by name', () => {
  const timed = (active: number[]) => aquifer({ rate: 1e-4, active }, [100]);
  const { time: _time, ...steady } = timed([0, 10]);
  expect(() => parseScenario(steady)).toThrow('wells[0].active: needs a time');
  expect(() => parseScenario({ ...steady, tracer: { end: 100 } })).toThrow(/wells\[0\].active: .*concentration/);
  for (const active of [[10, 10], [10, 5], [10], [-1, 5]])
    expect(() => parseScenario(timed(active))).toThrow('wells[0].active');
});

test('without time, a well is as it was at the end', () => {
  const wellOf = (active: number[]) =>
    parseScenario(withoutTime(parseScenario(aquifer({ head: -1, active }, [100])))).wells[0];
  expect(wellOf([10, 100])).toEqual({ id: 'well', at: [0, 0], head: -1 });
  expect(wellOf([10, 50])).toEqual({ id: 'well', at: [0, 0], rate: 0, radius: 0.1 });
});
