// Each step's answer, and each claim and number in its text.
/** @module-tag long */
import { describe, expect, test } from 'vitest';
import { realise } from '../../src/experiments/measure';
import { solve } from '../../src/core/solve';
import { asExercise, LESSONS, stepScenario } from '../../src/lessons';
import { parseScenario } from '../../src/scenario/parse';
import { knobOf, withoutFractures } from '../../src/scenario/vary';
import { downstreamFlow, flowUpHole } from '../../src/ui/charts/profiles';
import { expectBetween, expectBounds, expectClose } from '../support/cases';
import { CHECKS_OF_HIDDEN_SITE } from '../support/lessonOnHiddenSite';
import { CHECKS_OF_SPRINGS } from '../support/lessonOnSprings';
import { CHECKS_OF_TRACER } from '../support/lessonOnTracer';
import { CHECKS_IN_TIME } from '../support/lessonsInTime';
import { CHECKS_OF_GEOLOGY } from '../support/lessonsOnGeology';
import { longIf } from '../support/long';

const resultOf = (scenario) => solve(parseScenario({ mesh: { unknowns: 4000 }, ...scenario })).result;
const flow = (scenario) => resultOf(scenario).flow;
const head = (scenario) => Object.values(resultOf(scenario).probes)[0][0]!;
const aboveSpring = (scenario) => resultOf(scenario).answer.value - 62;
const multiple = (scenario) => flow(scenario) / flow(withoutFractures(scenario));
const set = (scenario, parameter, value: number, index = 0) => ({
  ...scenario,
  ...knobOf(scenario, scenario.fractures[index].id, parameter)!.at([value]),
});
const changed = (scenario, list: string, changes) => ({
  ...scenario,
  [list]: scenario[list].with(0, { ...scenario[list][0], ...changes }),
});
const rock = (scenario, conductivity: number) => ({ ...scenario, matrix: { conductivity } });
const budget = (scenario, unknowns: number) => ({ ...scenario, mesh: { unknowns } });
const shareThatPercolates = (scenario, count: number) =>
  Array.from({ length: 30 }, (_, k) => realise(budget(changed(scenario, 'sets', { count }), 500), k + 1)).filter(
    ({ percolates }) => percolates,
  ).length / 30;

/** For each step, a check that returns the choice which it has shown to be right. */
const CHECKS: Record<string, ((scenario) => string)[]> = {
  darcy: [
    (s) => {
      expectClose(flow(s), (1e-6 * 60 * 10) / 100, 1e-6);
      expectClose(flow(changed(s, 'boundaries', { head: 20 })), 2 * flow(s), 1e-6);
      return 'It doubles';
    },
    (s) => {
      expectClose(flow(rock(s, 1e-5)), 10 * flow(s), 1e-6);
      expectClose(head(rock(s, 1e-5)), head(s), 1e-6);
      return 'It stays the same';
    },
    (s) => {
      expectClose(head(s), 100 / 11, 1e-6);
      expectClose(head(rock(s, 1e-8)), 10 / 11, 1e-6);
      return 'In the tight rock';
    },
  ],
  orientation: [
    (s) => {
      expect(multiple(s)).toBeGreaterThan(1.1);
      expectClose(multiple(set(s, 'orientation', 90)), 1, 1e-6);
      return 'Not at all';
    },
    (s) => {
      for (const angle of [20, 45, 70])
        expectClose(
          (multiple(set(s, 'orientation', angle)) - 1) / (multiple(s) - 1),
          Math.cos((angle * Math.PI) / 180) ** 2,
          0.12,
        );
      return 'About a half';
    },
    (s) => {
      expectClose((multiple(set(s, 'size', 20)) - 1) / (multiple(s) - 1), 4, 0.05);
      return 'It about quadruples';
    },
  ],
  barriers: [
    (s) => {
      expect(multiple(s)).toBeLessThan(multiple(set(s, 'orientation', 60)));
      expectClose(multiple(set(s, 'orientation', 0)), 1, 1e-5);
      return 'Not at all';
    },
    (s) => {
      for (const k of [1e-7, 1e-5]) expectClose(multiple(set(s, 'conductivity', k)), 1, 0.01);
      expect(multiple(set(s, 'conductivity', 1))).toBeGreaterThan(1.08);
      expect(multiple(set(s, 'conductivity', 1e-13))).toBeLessThan(0.92);
      return 'Under 1%';
    },
    (s) => {
      expectBetween(multiple(s), 0.5, 0.7);
      // Two gaps of g in a width W add a resistance of (2 / pi) ln(W / (pi g)).
      expectClose((1 / multiple(set(s, 'size', 59)) - 1 / multiple(s)) * (100 / 60), (2 / Math.PI) * Math.log(6), 0.02);
      expect(multiple(set(s, 'size', 61))).toBeLessThan(1e-3);
      return 'More than half';
    },
  ],
  'cubic-law': [
    (s) => {
      expect(multiple(s)).toBeGreaterThan(1000);
      expectClose(flow(set(s, 'aperture', 4e-4)), 8 * flow(s), 1e-3);
      return '8';
    },
    (s) => {
      expectClose(1 - flow(set(s, 'aperture', 1e-6, 1)) / flow(s), 1 / 28, 1e-3);
      return 'Under 4%';
    },
    (s) => {
      expectClose(flow(set(s, 'aperture', 3e-3)) / flow(s), 28 / 27, 1e-3);
      return 'It grows by under 4%';
    },
  ],
  percolation: [
    (s) => {
      expect([60, 90, 300].map((count) => flow(changed(s, 'sets', { count })) > 0)).toEqual([false, false, true]);
      return 'Not at all, and then it switches on';
    },
    (s) => {
      expect(shareThatPercolates(s, 100)).toBeLessThan(0.1);
      expectBetween(shareThatPercolates(s, 175), 0.25, 0.75);
      expect(shareThatPercolates(s, 300)).toBeGreaterThan(0.9);
      return 'No: some flow and some do not';
    },
    (s) => {
      expect(flow(s)).toBeGreaterThan(0);
      expect(flow(changed(s, 'sets', { orientation: { angle: 0, kappa: 1000 } }))).toBe(0);
      return 'The flow stops';
    },
  ],
  karst: [
    (s) => {
      const open = changed(s, 'fractures', { exchange: 100 * s.fractures[0].exchange });
      expect(open.fractures[0].exchange).toBeCloseTo(2e-5, 12);
      expectClose(flow(open), flow(s), 1e-6);
      expect(head(open)).toBeLessThan(0.9 * head(s));
      return 'It stays the same';
    },
    (s) => {
      expectClose(s.fractures[0].conductivity / s.matrix.conductivity, 1e6, 1e-9);
      expectBetween(head(set(s, 'conductivity', 1000)) / head(s), 0.99, 1);
      expect(head(set(s, 'conductivity', 1e-3))).toBeGreaterThan(2 * head(s));
      return 'By under 1%';
    },
    (s) => {
      const spring = (rate: number) => resultOf(changed(s, 'wells', { rate })).boundaries.spring.inflow;
      expectClose(spring(-1e-4) - spring(0), 1e-4, 1e-5);
      const atSpring = (rate: number) => {
        const pumped = parseScenario(budget(changed(s, 'wells', { rate }), 2000));
        return downstreamFlow(solve(pumped), pumped.fractures[0], 0).points[0][1];
      };
      expectClose(atSpring(s.wells[0].rate), 1.7e-4, 0.03);
      expectClose(atSpring(s.wells[0].rate) - atSpring(-1e-4), 1e-4, 0.05);
      return 'All of it';
    },
    (s) => {
      expectBetween(aboveSpring(changed(s, 'pipes', { inflow: 0.04 })) / aboveSpring(s), 3.3, 4);
      const atSinkhole = (scenario) => resultOf(scenario).pipes.main.head[0] - 62;
      expectBetween(atSinkhole(changed(s, 'pipes', { inflow: 0.04 })) / atSinkhole(s), 3.8, 4);
      return 'Over three times as high';
    },
    (s) => {
      expectBetween(aboveSpring(changed(s, 'pipes', { diameter: 0.08 })) / aboveSpring(s), 30, 60);
      return 'Over thirty times';
    },
  ],
  wells: [
    (s) => {
      for (const length of [10, 100])
        expectClose(-head(set(s, 'size', length)), (2e-3 / (2 * Math.PI * 1e-4)) * Math.log(400 / length), 0.1);
      expectBetween(head(set(s, 'size', 100)) / head(s), 0.37, 0.5);
      return 'It falls to a little under half';
    },
    (s) => {
      expectClose(head(changed(s, 'wells', { rate: -4e-3 })), 2 * head(s), 1e-3);
      return 'It doubles';
    },
    (s) => {
      const [one, two, three] = [2e-3, 4e-3, 3e-3].map((rate) => head(changed(s, 'wells', { rate: -rate })));
      expectBetween(two / one, 2.2, 4);
      expectClose(three, 0.75 * one + 0.375 * two, 0.02);
      return 'It grows by between 2 and 4 times';
    },
    (s) => {
      const logOf = (scenario) => solve(parseScenario(budget(scenario, 6000))).boreholes[0];
      const [upper, pocket, lower] = logOf(s).inflows.filter(({ inFracture }) => inFracture);
      expectBetween(pocket.water, 0, Math.min(upper.water, lower.water));
      const between = flowUpHole(logOf(changed(s, 'wells', { rate: 0 }))).filter(([depth]) => depth > 22 && depth < 45);
      expect(between.length).toBeGreaterThan(2);
      for (const [, upward] of between) expect(upward).toBeLessThan(0);
      return 'Water going down';
    },
  ],
  ...CHECKS_OF_SPRINGS,
  ...CHECKS_OF_GEOLOGY,
  ...CHECKS_OF_HIDDEN_SITE,
  ...CHECKS_IN_TIME,
  ...CHECKS_OF_TRACER,
  trust: [
    (s) => {
      for (const unknowns of [100, 1000, 10_000]) expectBounds(resultOf(budget(s, unknowns)), 1);
      return 'Always';
    },
    (s) => {
      const { points } = solve(budget(s, 3000)).rock;
      const tips = s.fractures.flatMap((fracture) => fracture.points);
      const isNearTip = (node: number) =>
        tips.some(([x, y]) => Math.hypot(points[3 * node] - x, points[3 * node + 1] - y) < 0.02);
      expect([...Array(points.length / 3).keys()].filter(isNearTip).length / (points.length / 3)).toBeGreaterThan(
        20 * 4 * Math.PI * 0.02 ** 2,
      );
      return 'At the tips of the fractures';
    },
    (s) => {
      const [coarse, fine] = [2000, 20_000].map((unknowns) => resultOf(budget(s, unknowns)).answer);
      expectBetween((coarse.high - coarse.low) / (fine.high - fine.low), 6, 16);
      for (const { value, low, high } of [coarse, fine]) expect(Math.abs(value - 1)).toBeLessThan((high - low) / 6);
      return 'About 10 times';
    },
  ],
};

describe.each(LESSONS)('$title', (lesson) => {
  test('is an exercise that a teacher could have written, with a reason for each wrong choice', () => {
    const { exercise } = parseScenario({ ...stepScenario(lesson, 1), exercise: asExercise(lesson) });
    for (const { choices = [], answer } of exercise!.steps!)
      expect(choices.filter(({ reason }, index) => !reason && index !== answer)).toEqual([]);
  });

  // That step solves 90 random networks.
  for (const [index, step] of lesson.steps.entries())
    test(`step ${index + 1}`, longIf(lesson.id === 'percolation' && index === 1), () => {
      const found = CHECKS[lesson.id][index](stepScenario(lesson, index + 1), step);
      expect(found).toBe(step.choices?.[step.answer!].text ?? 'Found within the budget');
    });
});
