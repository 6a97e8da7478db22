import { expect, test } from './app';

const TRACES = 'x1,y1,x2,y2,aperture,conductivity\n0,10,50,10,0.4,\n50.01,10,100,10,0.3,\n30,0,30,60,0.2,0\n';

test('an import asks what its file leaves open, and keeps what is typed and cropped', async ({ app, page }, info) => {
  await app.open('one-crack');
  await app.drop({ 'traces.csv': TRACES });
  await app.button('Metres').click();
  await expect(page.getByText('The conductivity is 0 at line 4.')).toBeVisible();
  await page.screenshot({ path: info.outputPath('question.png') });
  await app.button('Sealed').click();
  await app.drag(page.locator('.box-map [data-side=xmax] .pill'), { dx: -100, dy: 0 });
  await page.getByRole('combobox', { name: 'Apertures in' }).selectOption('mm');
  await expect(page.getByRole('list', { name: 'What was assumed' })).toContainText('is read in mm');
  await page.getByText('Format and scale').click();
  await app.type('One unit is', '2');
  await expect(page.getByRole('list', { name: 'What was assumed' })).toContainText('is 2 m');
  await page.screenshot({ path: info.outputPath('preview.png') });

  const snap = page.getByRole('textbox', { name: 'Snap gaps up to' });
  await snap.click();
  await page.keyboard.type('wide');
  await app.button('Open it').click();
  await expect(snap).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(snap).not.toBeFocused();
  await expect(snap).toHaveValue('');
  await snap.click();
  await page.keyboard.type('0.1');
  await app.button('Open it').click({ delay: 150 });
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect.poll(async () => (await app.scenario()).title).toBe('traces.csv');
  const { domain, fractures } = await app.scenario();
  expect(domain.max[0]).toBeGreaterThan(140);
  expect(domain.max[0]).toBeLessThan(180);
  expect(fractures).toMatchObject([{ aperture: 4e-4 }, {}, { conductivity: 1e-18 }]);
  expect(fractures[0].points!.at(-1)).toEqual(fractures[1].points![0]);
});

test('a drag of the box that ends before its move is drawn still crops', { tag: '@long' }, async ({ app, page }) => {
  await app.open('one-crack');
  await app.drop({ 'traces.csv': TRACES });
  await app.button('Metres').click();
  await app.button('Sealed').click();
  const pill = page.locator('.box-map [data-side=xmax] .pill');
  await pill.hover({ force: true });
  await page.mouse.down();
  await pill.evaluate((element) => {
    const { x, y } = element.getBoundingClientRect();
    for (const type of ['pointermove', 'lostpointercapture'])
      element.dispatchEvent(new PointerEvent(type, { bubbles: true, pointerId: 1, clientX: x - 100, clientY: y }));
  });
  await page.mouse.up();
  await app.button('Open it').click();
  await expect.poll(async () => (await app.scenario()).title).toBe('traces.csv');
  expect((await app.scenario()).domain.max[0]).toBeLessThan(90);
});

test(
  'a unit that the file leaves out is asked for, with the likeliest ready',
  { tag: '@long' },
  async ({ app, page }, info) => {
    await app.open('one-crack');
    await app.drop({ 'bare.csv': 'x1,y1,x2,y2,aperture,conductivity\n0,10,100,10,0.4,8.64\n30,0,30,60,0.2,\n' });
    await expect(page.getByText('no unit for its apertures, which run from 0.2 to 0.4.')).toBeVisible();
    await expect(app.button('Millimetres')).toContainText(/likeliest.*Aperture 0.2 to 0.4 mm/);
    await expect(app.button('Metres')).toContainText('Aperture 200 to 400 mm');
    await page.screenshot({ path: info.outputPath('unit.png') });
    await page.keyboard.press('Enter');
    await expect(app.button('m/day')).toBeFocused();
    await page.setViewportSize({ width: 390, height: 844 });
    await page.screenshot({ path: info.outputPath('unit-phone.png') });
    await app.button('m/day').click();
    await app.button('Open it').click();
    await expect
      .poll(app.scenario)
      .toMatchObject({ fractures: [{ aperture: 4e-4, conductivity: 1e-4 }, { aperture: 2e-4 }] });
  },
);

test('pasted levels go to the probe that they name, from the level at rest that is given', async ({
  app,
  page,
}, info) => {
  await app.open('one-crack', {
    domain: { shape: 'box', min: [0, 0], max: [40, 20] },
    fractures: [],
    matrix: { conductivity: 1e-5, specificStorage: 1e-4 },
    probes: ['P2', 'P20'].map((id, k) => ({ id, points: [[2 + 18 * k, 5]] })),
    time: { end: 600 },
    mesh: { unknowns: 500 },
  });
  await app.button('Add measurements').click();
  const table = page.getByRole('textbox', { name: 'Measurements' });
  await table.fill('time (min)\tDrawdown P20 (cm)\n1\t5\n2\t8');
  await expect(page.getByLabel(/measured at/)).toHaveValue('P20');
  await table.fill('time (min)\tDepth P20 (cm)\n1\t895\n2\t892');
  await page.keyboard.press('Escape');
  await app.button('Water above the sensor').click();
  await page.screenshot({ path: info.outputPath('rest.png') });
  await page.getByRole('textbox', { name: 'Depth P20 at rest' }).click();
  await page.keyboard.type('900\n');
  await expect(page.getByText('The reading at rest: 900 cm.')).toBeVisible();
  await page.screenshot({ path: info.outputPath('placing.png') });
  await page.getByRole('textbox', { name: 'The test began at' }).click();
  await page.keyboard.type('20 s');
  await app.button('Add them').click({ delay: 150 });
  await expect
    .poll(app.scenario)
    .toMatchObject({ observations: [{ of: 'P20', times: [40, 100], drawdowns: [0.05, 0.08] }] });
});
