// What the notes of the gallery's transient scenarios say.
import { expect, test } from 'vitest';
import { galleryScenario } from '../../src/scenario/gallery';
import { DAY } from '../../src/scenario/unitSizes';
import { expectBetween, expectClose } from '../support/cases';
import { pumped, radialLevel, spring } from '../support/lessonsInTime';

test('a pumped fracture shows linear flow, and then radial flow', () => {
  const scenario = galleryScenario('pumping-test');
  const { drawdown, derivative, slope } = pumped(scenario);
  // 0.5 L/s comes through two walls of 120 m by 50 m, from rock with K = 1e-6 and Ss = 1e-5.
  const linear = (time: number) => (5e-4 / (120 * 50)) * Math.sqrt(time / (Math.PI * 1e-6 * 1e-5));
  for (const time of [30, 100]) expectClose(drawdown(time), linear(time), 0.05);
  expectClose(slope(10, 300), 1 / 2, 0.06);
  expectBetween(slope(3 * DAY, 9 * DAY), -0.03, 0.03);
  expectClose(derivative(9 * DAY), radialLevel(scenario, 1e-6), 0.03);
});

test('the derivative dips between the joints alone and the joints with their blocks', () => {
  const scenario = galleryScenario('double-porosity');
  const { derivative } = pumped(scenario);
  const joints = (9.81 * 2e-4 ** 3) / 12e-6 / 20;
  const level = radialLevel(scenario, joints + 2e-8);
  expectClose(derivative(60), level, 0.15);
  expect(derivative(1800)).toBeLessThan(level / 5);
  expectClose(derivative(14 * DAY), level, 0.05);
});

test('a storm makes a sharp peak, and then weeks of baseflow', () => {
  const scenario = galleryScenario('storm');
  const { flow, alpha } = spring(scenario);
  const [usual, peak] = [flow(1), flow(2)];
  expectClose(usual, 2e-10 * 1000 * 600 * 20, 1e-4);
  expect(peak).toBeGreaterThan(10 * usual);
  expect(flow(4)).toBeLessThan(peak / 3);
  expect(alpha(2, 3)).toBeGreaterThan(10 * alpha(10, 20));
  expect(flow(20)).toBeGreaterThan(1.5 * usual);
  // The peak is the sinkholes' water, and the tail the rock's.
  const soaked = spring({ ...scenario, fractures: scenario.fractures.map((each) => ({ ...each, source: 0 })) });
  expect(soaked.flow(2)).toBeLessThan(peak / 3);
  expect(soaked.flow(20) - usual).toBeGreaterThan(0.75 * (flow(20) - usual));
});
