import { expect, test } from 'vitest';
import { logTicks } from '../../src/ui/charts/logTicks';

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
