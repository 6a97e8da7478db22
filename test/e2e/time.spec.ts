import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from './app';

/** Cooper and Jacob's drawdown in a borehole of 0.1 m that gives 1 L/s from rock 1 m thick. */
const drawdown = (time: number, K: number, storage = 1e-4) =>
  (1e-3 / (4 * Math.PI * K)) * Math.log((2.246 * K * time) / (0.01 * storage));

const AQUIFER = {
  domain: { shape: 'disc', center: [0, 0], radius: 1000 },
  matrix: { conductivity: 1e-4, specificStorage: 1e-4 },
  fractures: [],
  boundaries: [],
  probes: [],
  wells: [{ id: 'pump', at: [0, 0], radius: 0.1, rate: -1e-3 }],
  time: { end: 7200, initial: 0 },
  view: { chart: 'diagnostic', timeAxis: 'logarithmic' },
};

test('one switch adds time; the slider solves nothing, holds the colours and is kept in the link', async ({
  app,
  page,
}) => {
  await app.draw();
  await app.open('one-crack');
  const steady = await app.flow();
  await expect(page.locator('.clock')).toHaveCount(0);
  await app.button(/^More time/).click();
  await page.getByLabel('Change with time').check();
  await expect(page.getByRole('img', { name: 'Hydrograph' })).toBeVisible();
  await app.button('Close the chart').click({ trial: true });
  await app.type('Duration', '5 days');
  expect((await app.flow()) / steady).toBeCloseTo(1, 1);
  const key = await page.locator('.colour-bar .ramp').innerText();
  const [late] = await app.colours([[30, 50]]);

  await page.getByRole('slider', { name: 'Moment' }).fill('100');
  expect(await page.locator('html').getAttribute('data-solve')).toBe('done');
  await expect(page.getByLabel('The moment shown')).toHaveText('43.2 seconds');
  // Into a half-space: K h / sqrt(π D t), over 60 m of side.
  expect((await app.flow()) / ((60 * 1e-6 * 10) / Math.sqrt(Math.PI * 0.1 * 43.2))).toBeCloseTo(1, 1);
  expect(await page.locator('.colour-bar .ramp').innerText()).toBe(key);
  await expect.poll(async () => (await app.colours([[30, 50]]))[0]).not.toEqual(late);
  await expect.poll(async () => (await app.scenario()).view?.moment).toBe(43.2);
  await page.reload();
  await expect(page.getByLabel('The moment shown')).toHaveText('43.2 seconds');

  await app.solved();
  await app.button('Play').click();
  await expect(page.getByLabel('The moment shown')).not.toHaveText('43.2 seconds');
  await app.button('Pause').click();
  await app.button(/^More time/).click();
  await page.getByLabel('Change with time').uncheck();
  await expect(page.locator('.clock, .chart')).toHaveCount(0);
  expect((await app.flow()) / steady).toBeCloseTo(1, 2);
});

test('the curves follow a fracture while it is dragged', async ({ app, page }) => {
  await app.open('pumping-test');
  const curve = page.locator('.plot .series').first();
  const before = await curve.getAttribute('d');
  await app.drag([35, 0], [35, 60], () => expect(curve).not.toHaveAttribute('d', before!));
});

test('a pump is stopped in steps, a bad step is named, and the curves and fields are saved', { tag: '@long' }, async ({
  app,
  page,
}) => {
  await app.open('one-crack', AQUIFER);
  await expect(page.locator('.spell')).toHaveText('radial');
  await app.button(/^Wells/).click();
  await app.button(/^pump/).click();
  await app.button('Vary pumping rate in steps').click();
  const rate = page.getByRole('textbox', { name: 'Rate' });
  await rate.fill('0: -1 L/s\nsoon: 0');
  await rate.blur();
  await expect(page.getByRole('alert')).toContainText('Line 2: Type a number');
  await rate.fill('0: -1 L/s\n90 min: 0');
  await rate.blur();
  // What is left of the drawdown, by superposition.
  await expect.poll(async () => -(await app.flow())).toBeCloseTo(drawdown(7200, 1e-4) - drawdown(1800, 1e-4), 1);

  const csv = String(await app.saved(() => app.menu('Save the curves')));
  expect(csv).toMatch(/time \(s\),pump level \(m\),pump rate/);
  const files = unzipSync(await app.saved(() => app.menu('Save all times')));
  const listed = [...strFromU8(files['fissure.pvd']).matchAll(/file="(.*?)"/g)].map(([, name]) => name);
  expect([...listed, 'fissure.pvd']).toEqual(Object.keys(files));
});

test('measurements by the clock are drawn over the curve, and Fit finds the rock that gave them', {
  tag: '@long',
}, async ({ app, page }) => {
  await app.open('one-crack', AQUIFER);
  const rows = [1, 2, 5, 10, 20, 50].map(
    (minutes) => `10:${String(minutes).padStart(2, '0')}:00\t${(100 * drawdown(60 * minutes, 3e-4)).toFixed(1)}`,
  );
  await app.button('Add measurements').click();
  await page.getByRole('textbox', { name: 'Measurements' }).fill(['Time\tDrawdown', '10:00:00\t0', ...rows].join('\n'));
  await app.button(/^(cm|centimetres)$/i).click();
  await expect(page.getByText(/7 drawdowns over 50 minutes/)).toBeVisible();
  await app.button('Add them').click();
  await expect(page.locator('[data-points]')).toHaveCount(2);

  await page.getByLabel('Rock specific storage').uncheck();
  await app.button('Fit').click();
  await expect(page.locator('.fitted')).toContainText('rock conductivity', { timeout: 60_000 });
  await expect.poll(async () => Number((await app.scenario()).matrix.conductivity) / 3e-4).toBeCloseTo(1, 1);

  // In the pumped hole itself, a skin and the storage shift the curve alike.
  await page.getByLabel('Rock specific storage').check();
  await page.getByLabel('Skin of pump').check();
  await app.button('Fit').click();
  await expect(page.getByText(/cannot tell rock specific storage from skin of pump/)).toBeVisible({ timeout: 60_000 });
});

test('a dropped logger file goes to its probe, follows its name and leaves with it', async ({ app, page }) => {
  await app.open('one-crack', { ...AQUIFER, probes: [{ id: 'P1', points: [[30, 0]] }] });
  await app.drop({ 'logger.csv': 'time (h);P1 drawdown (m)\n1;1,5\n3;2,5\n' });
  await page.getByLabel(/measured at/).selectOption('P1');
  await app.button('Add them').click();
  await expect
    .poll(() => app.scenario())
    .toMatchObject({
      time: { end: 10_800 },
      observations: [{ of: 'P1', times: [3600, 10_800], drawdowns: [1.5, 2.5] }],
    });
  await app.button(/^More time/).click();
  await app.button(/^Probes/).click();
  await app.button(/^P1/).click();
  await app.type('Name', 'P2');
  const place = page.getByRole('combobox', { name: /^Place of/ });
  await expect(place).toHaveValue('P2');
  await place.selectOption({ index: 0 });
  await expect.poll(async () => (await app.scenario()).observations![0].of).toBe(AQUIFER.wells[0].id);
  await place.selectOption('P2');
  await app.button('Delete P2').click();
  await expect(place).toBeHidden();
});

test('a sweep watches a level at a time', { tag: '@long' }, async ({ app, page }) => {
  const fractures = [
    {
      id: 'far',
      points: [
        [400, -50],
        [400, 50],
      ],
      aperture: 1e-3,
    },
  ];
  await app.open('one-crack', {
    ...AQUIFER,
    fractures,
    mesh: { unknowns: 1000 },
    view: { sweep: { parameter: 'aperture' } },
  });
  await app.type('After', '10 min');
  await expect(page.locator('[data-batch=done]')).toBeVisible({ timeout: 60_000 });
  const csv = String(await app.saved(() => app.button('Save the sweep as CSV').click()));
  const levels = csv
    .trim()
    .split('\r\n')
    .slice(1)
    .map((row) => Number(row.split(',')[1]));
  expect(levels).toHaveLength(25);
  for (const level of levels) expect(-level / drawdown(600, 1e-4)).toBeCloseTo(1, 1);
});

test('a model that must be stepped shows its progress, and can be stopped', async ({ app, page }) => {
  await page.goto(app.link('cave', { time: { end: 86_400, initial: 62 }, mesh: { unknowns: 40_000 } }));
  await expect(page.getByRole('progressbar', { name: 'Through time' })).toBeVisible();
  await app.button('Stop').click();
  await expect(page.getByRole('alert')).toContainText('Stopped');
});

test('a well can start late and stop early, and is idle once time is taken away', async ({ app, page }) => {
  await app.open('one-crack', { ...AQUIFER, boundaries: [{ on: 'rim', head: 0 }], mesh: { unknowns: 600 } });
  await page.locator('[data-item="pump"]').first().click();
  await app.button('Start late or stop early').click();
  await app.type('Starts at', '10 min');
  await app.type('Stops at', '5 min');
  await expect(page.getByText(/Active period of "pump": must stop later than it starts/)).toBeVisible();
  await app.type('Stops at', '30 min');
  await expect.poll(async () => (await app.scenario()).wells[0].active).toEqual([600, 1800]);
  await app.button(/^More time/).click();
  await page.getByLabel('Change with time').uncheck();
  await expect.poll(async () => (await app.scenario()).wells[0].rate).toBe(0);
});
