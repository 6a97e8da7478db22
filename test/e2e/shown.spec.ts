// What is drawn, listed and saved, against the same model solved here.
import type { Locator } from '@playwright/test';
import Papa from 'papaparse';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { DAY } from '../../src/scenario/unitSizes';
import { INK } from '../../src/view/colours';
import { type App, expect, test } from './app';
import { numberIn } from './drawn';

const SMALL = { mesh: { unknowns: 1500 } };

/** The highest point of a plot's first curve, as its own labelled lines read it. */
async function drawnPeak(plot: Locator): Promise<number> {
  const { ticks, path } = await plot.evaluate((svg) => ({
    ticks: [...svg.querySelectorAll(':scope > text[text-anchor=end]:not([class])')].map((tick) => ({
      text: tick.textContent,
      y: Number(tick.getAttribute('y')) - 4,
    })),
    path: svg.querySelector('.series')!.getAttribute('d')!,
  }));
  const top = Math.min(...[...path.matchAll(/[ML]\S+ ([\d.-]+)/g)].map(([, y]) => Number(y)));
  const [a, b] = [ticks[0], ticks.at(-1)!];
  return numberIn(a.text) + ((numberIn(b.text) - numberIn(a.text)) * (top - a.y)) / (b.y - a.y);
}

async function savedRows(app: App, name = 'numbers') {
  const csv = String(await app.saved(() => app.button(`Save the ${name} as CSV`).click()));
  return Papa.parse<[string, number, number, ...unknown[]]>(csv, {
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data.slice(1);
}

test("a borehole's feeders are named, and lit from the list, the keyboard, the log and the picture", async ({
  app,
  page,
}) => {
  await app.open('flowmeter', SMALL);
  const { feeders = [], rate } = solve(await app.scenario()).result.boreholes.borehole;
  const list = page.getByRole('group', { name: 'Feeders' });
  const plot = page.getByRole('img', { name: /^Flow up each borehole/ });
  const lit = page.locator('.viewport [data-lit]');
  await expect(list.locator('span')).toHaveText(feeders.map(({ id }) => id));
  for (const [k, text] of (await list.locator('b').allTextContents()).entries())
    expect(numberIn(text) / feeders[k].inflow).toBeCloseTo(1, 1);
  expect((await drawnPeak(plot)) / -rate).toBeCloseTo(1, 1);

  await list.getByRole('button', { name: /^pocket/ }).hover();
  await expect(lit).toHaveAttribute('data-lit', 'pocket');
  const step = await app.place(plot.getByText('lower'));
  await page.mouse.move(step.x - 22, step.y);
  await expect(lit).toHaveAttribute('data-lit', 'lower');

  // Other discs stand in front of the hole here.
  const { x, y } = await app.pixel(feeders.find(({ id }) => id === 'pocket')!.at);
  await page.mouse.move(x + 2, y + 2);
  await expect(page.locator('.hover-tip')).toContainText(/^pocketGives borehole/);
  await expect(list.locator('[data-lit=true]')).toContainText('pocket');
  await page.mouse.move(5, 5);
  await expect(lit).toHaveCount(0);

  await list.getByRole('button').first().focus();
  await page.keyboard.press('Tab');
  await expect(lit).toHaveAttribute('data-lit', feeders[1].id);
  const rows = await savedRows(app);
  expect(new Set(rows.flatMap((row) => row[3] ?? []))).toEqual(new Set(feeders.map(({ id }) => id)));
  expect(rows.at(-1)![2] / -rate).toBeCloseTo(1, 6);
});

test("the storm's chart and its CSV peak where the result does", { tag: '@long' }, async ({ app, page }) => {
  await app.open('storm', { ...SMALL, time: { end: 365 * DAY } });
  const peak = -1000 * Math.min(...solve(await app.scenario()).result.history!.boundaries.spring);
  expect((await drawnPeak(page.getByRole('img', { name: 'Hydrograph' }))) / peak).toBeCloseTo(1, 2);
  expect(Math.max(...(await savedRows(app)).map(([, , flow]) => flow)) / peak).toBeCloseTo(1, 3);
});

test('a curve that is left out is named and saved, and a place that nothing reaches says so', { tag: '@long' }, async ({
  app,
  page,
}) => {
  const probes = [10, 20, 30, 40, 50, 1900, 2500].map((y) => ({ id: `p${y}`, points: [[0, y]] }));
  const view = { ...galleryScenario('pumping-test').view, chart: 'hydrograph', camera: undefined };
  await app.open('pumping-test', { ...SMALL, probes, time: { end: DAY }, view });
  const chart = page.locator('.chart');
  await expect(chart).toContainText('Only in the CSV, until selected: "p1900". There is no head at "p2500"');
  expect(new Set((await savedRows(app)).map(([name]) => name)).size).toBe(7);
  await app.click([0, 1900]);
  await expect(chart).toContainText('until selected: "p50"');
  await app.button('Log flows').click();
  await expect(chart).toContainText('Too little flows at "rim" to draw.');
  await app.menu('Diagnostic plot', 'Charts');
  await expect(chart).toContainText('No change reaches "p1900" within 24 hours.');
});

test('each steady chart draws and saves the result, and a saved comparison has a number for each pane', {
  tag: '@long',
}, async ({ app, page }) => {
  const fractures = [
    {
      id: 'crack',
      points: [
        [30, 20],
        [140, 70],
      ],
      aperture: 3e-4,
    },
  ];
  const probes = [{ id: 'line', from: [20, 10], to: [90, 50] }];
  await app.open('one-crack', { ...SMALL, probes, fractures });
  const { result } = solve(await app.scenario());
  const plot = page.locator('.chart .plot svg[role=img]');
  await app.menu('Head profile', 'Charts');
  for (const [k, [, , head]] of (await savedRows(app)).entries()) expect(head).toBeCloseTo(result.probes.line[k]!, 2);
  expect(await drawnPeak(plot)).toBeCloseTo(result.probes.line[0]!, 1);
  await app.menu('Flow in a fracture', 'Charts');
  const carried = Math.max(...(await savedRows(app)).map(([, , flow]) => flow));
  expect((await drawnPeak(plot)) / carried).toBeCloseTo(1, 2);
  expect(carried).toBeLessThan(result.flow);

  await app.menu('Block conductivity', 'Charts');
  const table = page.getByRole('table', { name: 'Principal conductivities' });
  await expect(table).not.toContainText('permeameter');
  const shown = await page.locator('.chart b').allTextContents();
  const saved = await savedRows(app, 'conductivities');
  expect(shown).toHaveLength(saved.length);
  for (const [k, text] of shown.entries()) expect(numberIn(text) / saved[k][2]).toBeCloseTo(1, 1);

  await app.menu('Without fractures', 'Compare');
  await expect(page.locator('.headline')).toContainText('without fractures');
  await app.menu('Save a figure');
  const figure = String(await app.saved(() => app.button('Save as SVG').click()));
  // What lies outside the domain would run through the axes.
  await expect(page.locator(`.figure-sheet path[stroke="${INK.isolated}"]:not([clip-path] *)`)).toHaveCount(0);
  const [bare, now] = [...figure.matchAll(/>Flow: ([^<]+) m³\/s</g)].map(([, text]) => numberIn(text));
  expect([bare / 6e-6, now / result.flow].map((ratio) => Math.round(20 * ratio))).toEqual([20, 20]);
});
