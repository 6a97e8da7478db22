// Reads a chart as a user does: by its own labelled lines.
import type { Locator } from '@playwright/test';
import { parseQuantity } from '../../src/io/units';
import { expect } from './app';

export const numberIn = (text: string) => parseQuantity(text, 'none');

const cornersOf = async (path: Locator): Promise<number[][]> =>
  [...(await path.getAttribute('d'))!.matchAll(/[ML]([\d.e+-]+) ([\d.e+-]+)/g)].map(([, x, y]) => [
    Number(x),
    Number(y),
  ]);

/** From a value to its pixel, by the first and the last of these labels. */
async function scaleOf(labels: Locator, pixelOf: (label: Locator) => Promise<number>, isLogarithmic = false) {
  const place = isLogarithmic ? Math.log : Number;
  const [[a, from], [b, to]] = await Promise.all(
    [labels.first(), labels.last()].map(async (label) => [
      place(numberIn((await label.textContent())!)),
      await pixelOf(label),
    ]),
  );
  return (value: number) => from + ((to - from) * (place(value) - a)) / (b - a);
}

const attribute = async (label: Locator, name: string) => Number(await label.getAttribute(name));

/** From a pair of values to where a plot's axes put it. */
export async function axesOf(plot: Locator, logarithmic: '' | 'x' | 'xy' = '') {
  const labels = (anchor: string) => plot.locator(`:scope > text[text-anchor=${anchor}]:not([class])`);
  const across = await scaleOf(labels('middle'), (label) => attribute(label, 'x'), logarithmic.includes('x'));
  const up = await scaleOf(
    labels('end'),
    async (label) => (await attribute(label, 'y')) - 4,
    logarithmic.includes('y'),
  );
  return ([x, y]: number[]) => [across(x), up(y)];
}

/** From a value to its radius in a polar plot. */
export const ringsOf = (plot: Locator) =>
  scaleOf(plot.locator('.ring'), async (label) => 9 - (await attribute(label, 'y')));

/** The path goes through these pixels and no others, to within half of one. */
export async function expectPath(path: Locator, pixels: number[][]) {
  expect(pixels).not.toEqual([]);
  expect(await cornersOf(path)).toEqual(pixels.map((pixel) => pixel.map((own) => expect.closeTo(own, 0))));
}

/** Each bar of a histogram on a logarithmic axis is as high as the percentage of the values that lie under it. */
export async function expectHistogram(plot: Locator, values: number[]) {
  const pixelOf = await axesOf(plot, 'x');
  const places = values.map((value) => pixelOf([value, 0])[0]);
  const corners = await cornersOf(plot.locator('.series'));
  const heightUnder = (from: number, to: number) =>
    pixelOf([1, (100 * places.filter((x) => x >= from && x <= to).length) / values.length])[1];
  // Corners are rounded to a tenth of a pixel, so a value that near an edge may count on either side.
  const slack = 0.06;
  for (let k = 1; k < corners.length - 1; k += 2) {
    const [[from, top], [to]] = corners.slice(k);
    expect(top).toBeGreaterThan(heightUnder(from - slack, to + slack) - slack);
    expect(top).toBeLessThan(heightUnder(from + slack, to - slack) + slack);
  }
  expect(Math.min(...places)).toBeGreaterThan(corners[0][0] - slack);
  expect(Math.max(...places)).toBeLessThan(corners.at(-1)![0] + slack);
}
