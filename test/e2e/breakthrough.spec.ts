import { expect, test } from './app';

const DAY = 86_400;

/** A spill upstream of a crack. Through the bare rock it would take about 90 days to leave. */
const SPILL = {
  domain: { shape: 'box', min: [0, 0], max: [100, 60] },
  matrix: { conductivity: 1e-5, porosity: 0.1, dispersivity: [1, 0.1] },
  fractures: [
    {
      id: 'crack',
      points: [
        [25, 30],
        [85, 30],
      ],
      aperture: 1e-3,
    },
  ],
  boundaries: [
    { id: 'lake', on: 'xmin', head: 10 },
    { id: 'river', on: 'xmax', head: 0 },
  ],
  probes: [],
  tracer: { end: 150 * DAY, particles: 2000, releases: [{ at: [20, 30], mass: 1 }] },
  view: { chart: 'breakthrough' },
};

test('the curves give their numbers, follow a drag, keep their axes in the link and are saved', async ({
  app,
  page,
}) => {
  await app.open('one-crack', { ...SPILL, view: {} });
  await app.menu('Breakthrough curves', 'Charts');
  await expect(page.getByRole('row', { name: /river/ })).toHaveText(/days[\d.]+ mg\/L[\d.]+ days100%/);
  await expect(page.locator('.scatter')).toHaveText(/^From 2,000 particles, which scatter by up to \d+%/);
  await expect(page.locator('.plot .band')).toHaveCount(1);

  const curve = page.locator('.plot .series');
  const before = await curve.getAttribute('d');
  await app.drag([45, 30], [45, 50], async () => {
    await expect(curve).not.toHaveAttribute('d', before!);
    await expect(page.locator('.scatter')).toContainText('A draft.');
    await expect(app.button('Save the curves as CSV')).toBeDisabled();
  });
  await app.button('Log axes').click();
  await expect
    .poll(async () => (await app.scenario()).view)
    .toMatchObject({ concentrationAxis: 'logarithmic', timeAxis: 'logarithmic' });
  const csv = String(await app.saved(() => app.button('Save the curves as CSV').click()));
  expect(csv).toMatch(/^time \(s\),river concentration \(kg\/m3\),river uncertainty.*in crack \(kg\)/);
});

test('it says when nothing arrives, and dropped measurements lengthen the run', async ({ app, page }) => {
  await app.open('one-crack', { ...SPILL, tracer: { ...SPILL.tracer, end: 7200 } });
  await expect(page.locator('.chart')).toContainText('No tracer reaches a well or a boundary within 2 hours');
  await app.drop({ 'samples.csv': 'date,River (ppb)\n2024-03-01,<1\n2024-03-11,900\n2024-03-31,120' });
  await expect(page.getByText('3 concentrations over 30 days, from 0 to 0.9 mg/L')).toBeVisible();
  await app.button('Add them').click();
  await expect(page.locator('[data-points]')).toHaveCount(1);
  await expect(page.getByRole('row', { name: /river/ })).toContainText('days');
  await expect
    .poll(app.scenario)
    .toMatchObject({ tracer: { end: 30 * DAY }, observations: [{ of: 'river', concentrations: [0, 9e-4, 1.2e-4] }] });
});

test('a sweep watches the first arrival, and marks the angles at which there is none', { tag: '@long' }, async ({
  app,
  page,
}) => {
  await app.open('one-crack', { ...SPILL, tracer: { ...SPILL.tracer, end: 30 * DAY, particles: 500 } });
  await app.button('Sweep').click();
  await expect(page.getByLabel('Watch')).toHaveValue('First arrival at river');
  await expect(page.locator('.batch')).toHaveAttribute('data-batch', 'done', { timeout: 120_000 });
  await expect(page.locator('.finding')).toHaveText(/At \d+ of 36, no tracer.* arrives within 30 days/);
  await expect(page.locator('.never')).toBeVisible();
  const csv = String(await app.saved(() => app.button('Save the sweep as CSV').click()));
  expect(csv).toMatch(/First arrival at river \(days\)\r\n0,\d[^]*\n90,not by the end/);
});

test('an idle well draws the plume that passes it, though it recovers none', async ({ app, page }) => {
  const wells = [{ id: 'piezometer', at: [60, 30], radius: 0.05, rate: 0 }];
  await app.open('one-crack', { ...SPILL, fractures: [], wells });
  await expect(page.getByRole('row', { name: /piezometer/ })).toHaveText(/days[\d.]+ mg\/L4\d daysnot pumped/);
  await expect(page.locator('.plot .series')).toHaveCount(2);
});
