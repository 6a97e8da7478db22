import { expect, test } from 'vitest';
import { logTicks } from '../../src/ui/charts/logTicks';
import { rampLabels } from '../../src/ui/rampLabels';
import { barTicks } from '../../src/view/shading';

test('a logarithmic axis numbers every decade that fits, and has a line at each', () => {
  const wide = logTicks([0.012, 600], 325, () => 40);
  expect(wide.labelled).toEqual([0.1, 1, 10, 100]);
  expect(wide.marks.slice(0, 2)).toEqual([0.02, 0.03]);
  expect(logTicks([0.012, 600], 150, () => 40)).toEqual({ labelled: [1, 100], lines: wide.labelled, marks: [] });
  expect(logTicks([0.01, 10], 440, () => 22).labelled).toEqual([0.01, 0.1, 1, 10]);
});

test('a short logarithmic axis has round numbers between its decades', () => {
  expect(logTicks([1, 10], 300, () => 22).labelled).toEqual([1, 2, 5, 10]);
  expect(logTicks([21, 44], 300, () => 22).labelled).toEqual([30, 40]);
});

test("a colour bar's numbers keep clear of each other and of what is beside the bar", () => {
  const ticks = [0, 5e-5, 1e-4].map((value) => ({ value, at: value / 1.416e-4 }));
  expect(rampLabels(ticks, 400, 14)).toHaveLength(3);
  expect(rampLabels(ticks, 180, 14).map(({ text }) => text)).toEqual(['0', '1\u00a0×\u00a010⁻⁴']);
  const [{ middle, half }] = rampLabels([{ value: -12, at: 0 }], 180, 14);
  expect(middle - half).toBeCloseTo(-3);
});

test('a logarithmic colour bar shows at least two numbers, whatever its range', () => {
  for (let low = -7; low < -6; low += 0.07)
    for (let span = 0.3; span < 9; span += 0.13) {
      const ticks = barTicks({ range: [low, low + span], isLogarithmic: true, unit: 'm²/s' }, 3);
      expect(rampLabels(ticks, 180, 14).length, `${low}, ${span}`).toBeGreaterThan(1);
    }
});
