import { expect, test } from 'vitest';
import { placeChart } from '../../src/ui/chartPlace';

test.each([
  ['breakthrough', 53, 25, 'beside'],
  ['diagnostic', 56, 14, 'beside'],
  ['diagnostic', 40, 32, 'below'],
  ['diagnostic', 40, 22, 'folded'],
  ['probe', 53, 28, 'below'],
  ['probe', 56, 18, 'folded'],
  ['breakthrough', 26, 32, 'folded'],
  ['breakthrough', 26, 40, 'below'],
] as const)('the %s chart in a room of %i by %i rem is %s', (chart, width, height, where) => {
  expect(placeChart(chart, { width, height }).where).toBe(where);
});
