// A real site, from the start page: a photograph, GIS layers, rivers, protection zones and field tests.
import { wellFunction } from '../../src/experiments/textbook';
import { parseScenario } from '../../src/scenario/parse';
import { type App, expect, PHONE, test } from './app';

const section = (app: App, name: string) =>
  app.page.locator('.panel').getByRole('button', { name: new RegExp(`^${name}`) });

const savedScenario = async (app: App) => parseScenario(String(await app.saved(() => app.menu('Save the scenario'))));

/** A picture of 800 by 500 pixels, with a dark crack across it. */
async function photograph({ page }: App) {
  const address = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 800, height: 500 });
    const pen = canvas.getContext('2d')!;
    pen.fillStyle = '#a89880';
    pen.fillRect(0, 0, 800, 500);
    pen.lineWidth = 5;
    pen.stroke(new Path2D('M150 150L400 230L560 250M100 450H300'));
    return canvas.toDataURL('image/png');
  });
  return Buffer.from(address.split(',')[1], 'base64');
}

async function newTest(app: App, name: string, sheet: Record<string, string> = {}) {
  await app.visit();
  await app.button('New').click();
  await app.page.getByRole('button', { name: new RegExp(`^${name}`) }).click();
  for (const [label, text] of Object.entries(sheet)) await app.type(label, text);
  await app.button('Create').click();
  await app.solved();
}

async function paste(app: App, text: string) {
  await app.button('Add measurements').click();
  await app.page.getByRole('textbox', { name: 'Measurements' }).fill(text);
}

async function fit(app: App) {
  await app.button('Fit').click();
  await expect(app.page.locator('[data-fit]')).toHaveAttribute('data-fit', 'done', { timeout: 60_000 });
  return app.scenario();
}

test('a photograph is scaled and traced, and its well gets a 50-day zone', async ({ app, page }) => {
  await app.visit();
  await app.drop({ 'quarry.png': await photograph(app) });
  const picture = page.getByRole('img', { name: /mark two points/ });
  await expect(picture).toBeVisible();
  for (const x of [100, 300]) {
    const place = await picture.evaluate(
      (svg: SVGSVGElement, own) => new DOMPoint(own, 450).matrixTransform(svg.getScreenCTM()!).toJSON(),
      x,
    );
    await page.mouse.click(place.x, place.y);
  }
  await app.type('Distance between them', '100 m');
  await app.button('Start a new map on it').click();
  await app.solved();
  const map = await savedScenario(app);
  expect(map.domain.max[0] / 400).toBeCloseTo(1, 1);

  const click = async (point: number[]) => {
    const { x, y } = await app.pixel(point, map);
    await page.mouse.click(x, y);
  };
  for (const point of [
    [75, 175],
    [200, 135],
    [280, 125],
    [280, 125],
  ])
    await click(point);
  await app.button('River').click();
  for (const point of [
    [350, 249],
    [330, 130],
    [100, 100],
  ])
    await click(point);
  await page.keyboard.press('Backspace');
  await click([345, 40]);
  await app.button('Finish').click();
  await app.button('Well').click();
  await click([279, 126]);
  await page.getByLabel('Show its travel-time zones').check();
  await app.solved();
  await expect(page.locator('[data-isochrone="well1 4320000"]')).toBeVisible();
  await expect(page.locator('.panel')).toContainText('Covers about');

  await page.reload();
  await app.solved();
  await expect(page.locator('[data-backdrop]')).toHaveCount(1);
  const { fractures, rivers, wells, view } = await savedScenario(app);
  expect([fractures[0].points!.length, rivers[0].points.length]).toEqual([3, 3]);
  expect(wells[0].at).toEqual(fractures[0].points![2]);
  expect(view!.backdrop!.image).toMatch(/^data:image/);

  await app.menu('Save a figure');
  await expect(page.locator('dialog [data-backdrop]')).toHaveCount(1);
  await page.keyboard.press('Escape');
  await app.button('Share').click();
  await expect(page.locator('dialog')).toContainText('The link leaves out the picture');
  await app.visit(await page.getByRole('textbox', { name: 'Link' }).inputValue());
  await expect(page.locator('[data-isochrone]')).toHaveCount(1);
  await expect(page.locator('[data-backdrop]')).toHaveCount(0);
});

test('a pasted slug test is fitted, and its report holds the values and the readings as text', {
  tag: '@long',
}, async ({ app, page }) => {
  await newTest(app, 'Slug test', { 'Screen’s radius': '10 cm', 'Screen’s length': '1', Duration: '18750 s' });
  await expect(page.locator('.chart')).toContainText('Cooper');
  // Cooper, Bredehoeft and Papadopulos's curve for 1e-7 m/s and 6.25e-5 1/m.
  const levels = [0.9936, 0.9853, 0.9672, 0.9183, 0.8129, 0.5729, 0.2604];
  const rows = [18.75, 62.5, 187.5, 625, 1875, 6250, 18_750].map((time, k) => `${time}\t${levels[k]}`);
  await paste(app, ['time (s)\tdisplacement (m)', ...rows].join('\n'));
  await app.button('Add them').click();
  const { matrix } = await fit(app);
  expect(Math.abs(Number(matrix.conductivity) / 1e-7 - 1)).toBeLessThan(0.03);
  await expect(page.locator('.fitted')).toContainText(/transmissivity.*storativity/);
  await app.button('Residuals').click();
  await expect(page.locator('.chart')).toContainText('Model less measured');
  const report = String(await app.saved(() => app.button('Save a report').click()));
  for (const words of ['Transmissivity', 'Assumptions', 'Cooper', '0.5729']) expect(report).toContain(words);
});

const GRID = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::32633' } };
const feature = (type: string, coordinates: unknown, name: string) => ({
  type: 'Feature',
  properties: { name },
  geometry: { type, coordinates },
});
const layer = (...features: object[]) => JSON.stringify({ type: 'FeatureCollection', crs: GRID, features });
const onGrid = (...points: number[][]) => points.map(([x, y]) => [500_000 + x, 5_000_000 + y]);

test('GIS layers and a map with a world file join one model, which goes back in the same grid', async ({
  app,
  page,
}) => {
  await app.visit();
  const outline = onGrid([0, 0], [900, 50], [1000, 600], [50, 550], [0, 0]);
  await app.drop({
    'site.geojson': layer(feature('Polygon', [outline], 'site'), feature('Point', onGrid([400, 300])[0], '<b>BH1</b>')),
  });
  await app.button('Start a new map').click();
  await app.solved();
  await app.drop({
    'streams.geojson': layer(feature('LineString', onGrid([700, 700], [650, 300], [720, -50]), 'brook')),
  });
  await page.getByRole('button', { name: /^Add them to the open map/ }).click();
  await expect(page.getByLabel('Take 1 line as')).toHaveValue('rivers');
  await app.button('Add to this model').click();
  await app.drop({ 'map.png': await photograph(app), 'map.pgw': '1.25\n0\n0\n-1.25\n500000.625\n5000624.375\n' });
  await app.button('Put it behind this model').click();
  await section(app, 'Wells').click();
  await section(app, '<b>BH1').click();
  await app.button('Pumps').click();
  await page.getByLabel('Show its travel-time zones').check();
  await app.solved();
  expect((await savedScenario(app)).view!.backdrop!.corners).toEqual(onGrid([0, 625], [1000, 625], [0, 0]));
  const { crs, features } = JSON.parse(String(await app.saved(() => app.menu('Save for a GIS'))));
  expect(crs).toEqual(GRID);
  const kinds = new Set(features.map(({ properties }) => properties.kind));
  expect(kinds).toEqual(new Set(['outline', 'isochrone', 'contour', 'river', 'well', 'path']));
  expect(features.at(-1).geometry.coordinates).toEqual(onGrid([400, 300])[0]);
});

test('a file that is no picture, and a short world file, are refused and change nothing', async ({ app, page }) => {
  await app.open('one-crack');
  const before = await app.scenario();
  await app.drop({ 'scan.tif': 'not a picture' });
  await expect(page.getByRole('alert')).toContainText('Save it as a PNG or a JPEG');
  await page.keyboard.press('Escape');
  await app.drop({ 'map.png': await photograph(app), 'map.pgw': '1\n0\n0\n-1\n' });
  await expect(page.getByRole('alert')).toContainText('six numbers');
  expect(await app.scenario()).toEqual(before);
});

test('a packer test shows its Lugeons, and is fitted to flow rates', { tag: '@long' }, async ({ app, page }) => {
  await newTest(app, 'Packer test');
  await expect(page.locator('.chart')).toContainText('Lugeons, step by step');
  await paste(
    app,
    'time (min), pressure (bar), flow (L/min)\n10, 4, 12\n20, 7, 20.5\n30, 10, 29\n40, 7, 19\n50, 4, 10',
  );
  await page.getByRole('button', { name: /Into the rock/ }).click();
  await app.button('Add them').click();
  await expect(page.locator('.chart')).toContainText('measured 10, 9.8, 9.7, 9, 8.3');
  await fit(app);
  await expect(page.locator('.chart')).toContainText(/model (10|9\.\d), 9\.\d/);
});

test('steady heads are typed in and fitted', { tag: '@long' }, async ({ app, page }) => {
  await app.open('protection-zone');
  const level = await app.flow();
  await section(app, 'Rock').click();
  await app.type('Conductivity', '1e-4');
  await section(app, 'More time').click();
  await section(app, 'Measurements').click();
  await app.button('Add measurements').click();
  await app.type('Head at supply', String(level));
  await app.button('Done').click();
  expect(Number((await fit(app)).matrix.conductivity) / 4e-5).toBeCloseTo(1, 1);
  await expect(page.locator('.fitted')).toContainText('transmissivity');
});

test.describe('on a phone', () => {
  test.use(PHONE);
  test('a pumping test is set up from its sheet, made leaky, and fitted', { tag: '@long' }, async ({ app, page }) => {
    await newTest(app, 'Pumping test', { 'Pumping rate': '5 L/s', 'Distance to the piezometer': '40' });
    await section(app, 'Rock').click();
    await page.getByLabel('Leaks through an aquitard').check();
    const drawdownAt = (time: number) => (0.005 / (4e-3 * Math.PI)) * wellFunction(40 / time, 40 / Math.sqrt(1e5));
    const rows = [30, 100, 300, 1000, 3000, 1e4, 3e4, 8e4].map((time) => `${time}, ${drawdownAt(time).toFixed(3)}`);
    await paste(app, ['time (s), drawdown (m)', ...rows].join('\n'));
    await expect(page.getByLabel(/measured at/)).toHaveValue('piezometer');
    await app.button('Add them').click();
    const { matrix } = await fit(app);
    expect(Number(matrix.conductivity) / 1e-4).toBeCloseTo(1, 1);
    expect(matrix.leakage!.leakance / 1e-8).toBeCloseTo(1, 1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  });
});
