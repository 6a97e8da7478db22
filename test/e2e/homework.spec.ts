import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { forStudents } from '../../src/scenario/steps';
import { SKIP_DRAWING } from '../support/browser';
import { scratchFile } from '../support/cli';
import { CRACKED, crackedFlow } from '../support/homework';
import { App, expect, PHONE, test } from './app';

const MODEL = parseScenario({ version: 1, title: 'Week 3', ...CRACKED, mesh: { unknowns: 2000 } });

async function write(app: App) {
  const { page } = app;
  const pick = (menu: string, label: string) => page.getByRole('combobox', { name: menu }).selectOption({ label });
  await app.visit(toLink(MODEL, app.address));
  await app.menu('Make an exercise');
  await page.getByLabel(/^Homework/).check();
  await page.getByRole('textbox', { name: 'Question' }).fill('How much water flows?');
  await pick('Ask for a number', 'Flow');
  await pick('Unit', 'L/s');
  await pick('Add a number to draw', 'Aperture of crack');
  await app.type('From', '0.2 mm');
  await app.button('Add step').click();
  await page.getByRole('textbox', { name: 'Question' }).fill('Where is the crack?');
  await page.getByRole('button', { name: /^Hidden until answered/ }).click();
  await page.getByLabel('The whole site').check();
  await pick('Ask where this lies', 'crack');
  await app.type('Boreholes', '1');
  await app.button('Share').click();
  const file = await app.saved(() => app.button('Save as a web page').click());
  await page.keyboard.press('Escape');
  return pathToFileURL(scratchFile('week-3.html', file)).href;
}

/** Works the flow out by hand from the student's own aperture, and is off by this factor. */
async function answer(app: App, name: string, factor: number, y: number) {
  const { page } = app;
  const tap = async (point: number[]) => {
    const at = await app.pixel(point, MODEL);
    await page.touchscreen.tap(at.x, at.y);
  };
  await app.type('Name or id', name);
  await app.solved();
  await expect(page.locator('.readout output')).toHaveCount(0);
  await expect(app.button('Next')).toBeDisabled();
  await app.button('Exercise menu').tap();
  await expect(page.locator('.menu:popover-open')).not.toContainText('editor');
  await page.keyboard.press('Escape');
  const aperture = parseFloat((await page.locator('.own-numbers td').textContent())!.replace(/\s×\s10⁻⁴/, 'e-4'));
  await app.type('Your answer', (1000 * factor * crackedFlow(1e-6, aperture)).toPrecision(3));
  await page.reload();
  await expect(page.locator('.verdict')).toContainText(factor === 1 ? 'You were right' : 'Not quite');
  await app.solved();
  expect(
    Number(await page.locator('.readout output').getAttribute('data-value')) / crackedFlow(1e-6, aperture),
  ).toBeCloseTo(1, 4);

  await app.button('Next').tap();
  await app.solved();
  await tap([25, 10]);
  await app.button('Drill here').tap();
  const level = Number(await page.locator('.field-book td').nth(2).textContent());
  expect(Math.abs(level - 7.5)).toBeLessThan(0.3);
  await expect(app.button('Drill here')).toHaveCount(0);
  await expect(page.locator('.legend')).toHaveCount(0);
  await tap([2, y]);
  await tap([98, y]);
  await app.button('Submit the line').tap();
  await expect(page.locator('.verdict')).toContainText('Your dashed line');
  await expect(page.locator('.legend')).toBeVisible();
  return { aperture, code: await page.getByRole('textbox', { name: 'Code' }).inputValue() };
}

test('a teacher writes homework as one file, two students do it on a phone, and both are marked', async ({
  app,
  page,
  browser,
}) => {
  const address = await write(app);
  const phone = await browser.newContext({ ...PHONE, offline: true, reducedMotion: 'reduce' });
  await phone.addInitScript(SKIP_DRAWING);
  const student = new App(await phone.newPage(), address);
  await student.visit();
  const first = await answer(student, 'Student 1', 1, 32);
  const file = await student.saved(() => student.button('Save it as a file').tap());
  await student.button('Not you?').tap();
  const second = await answer(student, '=1+1 <i>2</i>', 1.2, 28);
  expect(second.aperture).not.toBe(first.aperture);
  await phone.close();

  await page.reload();
  await app.solved();
  await app.drop({ 'one.txt': file });
  await page.getByRole('textbox', { name: /^Paste/ }).fill(`${second.code}\n${first.code.slice(0, -6)}`);
  await expect(page.getByText('2 of 2 marked')).toBeVisible();
  await expect(page.getByRole('list', { name: 'Not marked' })).toContainText('line 2: the code fissure1.');
  await expect(page.locator('.marks tbody tr')).toHaveText([/^=1\+1 <i>2<\/i>1 of 2/, /^Student 12 of 2/]);
  const csv = (await app.saved(() => app.button('Save the marks (CSV)').click())).toString();
  const rows = Papa.parse<Record<string, string>>(csv.trim(), { header: true }).data;
  expect(rows.map((row) => [row.name, row['step 1 mark'], row['step 2 mark']])).toEqual([
    ["'=1+1 <i>2</i>", '0', '1'],
    ['Student 1', '1', '1'],
  ]);
  expect(Number(rows[1]['step 1 right (L/s)']) / (1000 * crackedFlow(1e-6, first.aperture))).toBeCloseTo(1, 4);
});

test("a pumping test on the lesson's hidden site gives its conductivity", { tag: '@long' }, async ({ app, page }) => {
  await app.visit(`${app.address}#lesson=hidden-site&step=2`);
  await app.type('Tap the map, or type x', '500');
  await app.button('Drill here').click();
  await expect(page.getByRole('alert')).toHaveText('That spot is outside the site.');
  await app.type('Tap the map, or type x', '0');
  await app.button('Drill here').click();
  await page.getByRole('combobox', { name: 'Pump a borehole' }).selectOption({ label: 'B1' });
  const litres = parseFloat(
    (await page
      .getByText(/^Held 5 m down/)
      .locator('b')
      .textContent())!,
  );
  await app.type('Your answer', '3 furlongs');
  await expect(page.getByRole('alert')).toContainText('is not a unit');
  await app.type('Your answer', `${(86.4 * litres * Math.log(2000)) / (2 * Math.PI * 10 * 5)} m/d`);
  await expect(page.locator('.verdict')).toContainText('You were right');
});

test("a hidden site gives its wells' rates and its rivers' levels, less the one asked for", async ({ app, page }) => {
  const model = {
    ...CRACKED,
    wells: [
      { id: 'farm', at: [70, 15], radius: 0.1, rate: -2e-6 },
      { id: 'quarry', at: [30, 45], radius: 0.1, rate: -3e-6 },
      { id: 'idle', at: [50, 45], radius: 0.1, rate: 0 },
    ],
    rivers: [{ id: 'brook', points: [85, 90].map((x, k) => [x, 60 * k]), head: 2.5 }],
    matrix: { ...CRACKED.matrix, source: 2e-9 },
    domain: { ...CRACKED.domain, thickness: 4 },
    mesh: { unknowns: 1000 },
  };
  const site = { boreholes: 2, tests: 0, noise: 0.02, drawdown: 1 };
  const steps = [{ model, site, controls: [], number: { parameter: 'wells.rate', of: 'quarry' } }];
  const exercise = parseScenario({ version: 1, ...model, exercise: { controls: [], steps } });
  await app.visit(toLink(forStudents(exercise), app.address));
  await expect(page.locator('.own-numbers tr')).toHaveText([
    /^Thickness.*4 m/,
    /^Recharge8\s×\s10⁻⁹ m\/s/,
    /^Pumping rate of farm2\s×\s10⁻⁶ m³\/s/,
    /brook.*2\.5 m/,
  ]);
});
