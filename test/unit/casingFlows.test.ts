import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { textbookCurve } from '../../src/experiments/textbook';
import { parseScenario } from '../../src/scenario/parse';
import { fieldTestScenario } from '../../src/scenario/site/fieldTests';
import { casingFlow } from '../../src/ui/time/casingFlows';
import { outflowCurves } from '../../src/ui/time/curves';
import { expectClose } from '../support/cases';

test("a slug's flow into the rock follows the slope of Cooper's curve", () => {
  const scenario = { ...fieldTestScenario('slug'), mesh: { unknowns: 2000 } };
  const [{ id, casingRadius }] = scenario.wells;
  const { riseAt } = textbookCurve(scenario, id)!;
  const [{ name, points }] = outflowCurves(solve(scenario).timeline!, scenario);
  const sampled = points.filter(([time]) => time > 10 && time < 1000);
  expect([name, sampled.length > 5]).toEqual([id, true]);
  for (const [time, outflow] of sampled)
    expectClose(
      outflow,
      (Math.PI * casingRadius! ** 2 * (riseAt(1.05 * time) - riseAt(0.95 * time))) / (0.1 * time),
      0.03,
    );
});

test('a casing gives all the water when the pump starts, and takes all when it stops', () => {
  const given = fieldTestScenario('pumping');
  const rate = { steps: [0, 43_200].map((time) => [time, time ? 0 : -0.01]) };
  const wells = [{ ...given.wells[0], casingRadius: 1, rate }];
  const scenario = parseScenario({ ...given, wells, mesh: { unknowns: 2000 } });
  const timeline = solve(scenario).timeline!;
  const [starting, stopping] = [2, 43_202].map((time) => casingFlow(timeline, scenario.wells[0], time));
  expectClose(starting, 0.01, 0.03);
  expectClose(stopping, -starting, 0.03);
  // Little has reached the far side, so the chart is of the flow into the well.
  const curves = outflowCurves(timeline, scenario);
  expect(curves[0].name).toBe(wells[0].id);
  expectClose(curves[0].points.findLast(([time]) => time < 43_000)![1], 0.01, 0.03);
});
