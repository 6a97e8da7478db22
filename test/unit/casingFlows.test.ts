import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { textbookCurve } from '../../src/experiments/textbook';
import { fieldTestScenario } from '../../src/scenario/site/fieldTests';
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
