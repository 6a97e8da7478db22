// Stress, layers, sets and roughness, from New.
import { galleryScenario } from '../../src/scenario/gallery';
import { type App, expect, PHONE, test } from './app';

async function startNew(app: App, kind: string) {
  await app.visit();
  await app.button('New').click();
  await app.page.getByRole('button', { name: new RegExp(`^${kind}`) }).click();
  await app.button('Create').click();
  await app.solved();
}

const section = (app: App, name: string) =>
  app.page.locator('.panel').getByRole('button', { name: new RegExp(`^${name}`) });

test('one switch adds a stress, whose arrows turn it, and the switch gives it back after a reload', async ({
  app,
  page,
}) => {
  await startNew(app, 'Map');
  await expect(page.getByLabel('Colour the fractures by')).toHaveCount(0);
  await app.button('Add fracture').click();
  const unstressed = await app.flow();
  await section(app, 'More time').click();
  await page.getByLabel('Put the rock under stress').check();
  await expect(page.locator('.panel')).toContainText('the flow does not change them');
  await expect.poll(() => app.flow()).toBeLessThan(unstressed);
  await expect(page.getByLabel('Colour the fractures by')).toHaveValue('aperture');

  const before = await app.flow();
  await app.drag(app.handle('Turn the stress').first(), [250, 320]);
  await expect.poll(async () => (await app.scenario()).stress!.azimuth).toBe(0);
  await expect.poll(() => app.flow()).toBeLessThan(before);

  await app.button('Mohr diagram').click();
  await page.keyboard.press('Escape');
  await page.locator('[data-dot=crack1]').last().click();
  await expect(page.locator('[data-dot=crack1][data-chosen=true]')).toHaveCount(1);
  await expect(page.locator('[data-apertures=crack1]')).toContainText('Mean aperture');

  await page.getByLabel('Put the rock under stress').uncheck();
  await expect.poll(() => app.flow()).toBe(unstressed);
  await expect.poll(async () => (await app.scenario()).stress).toBeUndefined();
  await page.reload();
  await section(app, 'More time').click();
  await page.getByLabel('Put the rock under stress').check();
  await expect.poll(async () => (await app.scenario()).stress?.azimuth).toBe(0);
});

test('stiffnesses are suited to a new aperture, and a stress grows as rock weighs', { tag: '@long' }, async ({
  app,
  page,
}) => {
  await startNew(app, 'Cross-section');
  await app.button('Add fracture').click();
  await section(app, 'More time').click();
  await page.getByLabel('Put the rock under stress').check();
  await expect(page.locator('[data-apertures=crack1]')).toBeVisible();
  await expect(app.button('Suit them to this one')).toHaveCount(0);
  await app.type('Aperture', '2e-5');
  await app.button('Suit them to this one').click();
  await expect.poll(async () => (await app.scenario()).fractures[0].closure!.stiffness).toBe(3e11);
  await expect(app.button('Suit them to this one')).toHaveCount(0);

  await section(app, 'Size of the stresses').click();
  await page.getByLabel('Growing with depth').check();
  await expect
    .poll(async () => (await app.scenario()).stress)
    .toMatchObject({ vertical: '16000 * (160 - y)', minHorizontal: '4000 * (160 - y)' });
  await page.getByLabel('Growing with depth').uncheck();
  await expect.poll(async () => (await app.scenario()).stress).toMatchObject({ vertical: 12e6, minHorizontal: 3e6 });
});

test('the Mohr diagram has a line for each friction, and reads one fracture of a set', { tag: '@long' }, async ({
  app,
  page,
}) => {
  const [first, second] = galleryScenario('stressed-joints').sets;
  const sets = [first, { ...second, closure: { ...second.closure, friction: 0.2 } }];
  await app.open('stressed-joints', { sets, view: { chart: 'mohr' } });
  await expect(page.locator('[data-friction]')).toHaveCount(2);
  await page.locator('[data-dot]').last().click();
  await expect(page.locator('[data-dot][data-chosen=true]')).toHaveCount(1);
  await expect(page.locator('[data-chart=mohr]')).toContainText(/, at \(.*\): .* MPa normal.* friction 0.2/);
  await expect(page.locator(`[data-apertures=${second.id}]`)).toContainText('counted twice');
  await page.keyboard.press('Escape');
  await section(app, second.id).click();
  await expect.poll(() => page.locator('[data-dot][data-chosen=true]').count()).toBeGreaterThan(10);
});

test("the stress's direction is swept, and its slip tendency lies behind the poles", async ({ app, page }) => {
  await app.open('three-discs');
  await section(app, 'More time').click();
  await page.getByLabel('Put the rock under stress').check();
  await app.menu('Orientations', 'Charts');
  await expect(page.locator('[data-slip] path').first()).toBeVisible();
  await app.button('Sweep the direction').click();
  await expect(page.locator('.sweep-plot')).toContainText('Direction of the stress');
  await expect(page.locator('.side-card [data-batch]')).toContainText(/[1-9]\d* of 25/);
});

test('a layer is turned by its handle, and the set that keeps to it follows its name and its removal', async ({
  app,
  page,
}) => {
  await app.openFlatSection();
  await section(app, 'Zones').click();
  await app.button('Add layer').click();
  await app.drag(app.handle('Turn'), { dx: -30, dy: 0 });
  await expect
    .poll(async () => (await app.scenario()).zones[0].region)
    .toMatchObject({ shape: 'layer', dipDirection: 270 });
  await app.button('Add set').click();
  await expect.poll(async () => (await app.scenario()).sets[0]?.placement).toBe('stationary');
  await section(app, 'Placement').click();
  await page.getByLabel('Within').selectOption('layer1');
  await section(app, 'layer1').click();
  await app.type('Name', 'shale');
  await expect.poll(async () => (await app.scenario()).sets[0].zone).toBe('shale');
  await expect(page.locator('.labels')).toContainText('shale');
  await app.button('Delete shale').click();
  await expect.poll(async () => (await app.scenario()).sets[0]).not.toHaveProperty('zone');
  await app.solved();
});

test('uneven rock can be seen, and a rough crack has its hydraulic aperture beside its mean', async ({ app, page }) => {
  await app.open('crack-and-fault');
  await section(app, 'crack').click();
  await section(app, 'Roughness').click();
  await page.getByLabel('Rough, at random').check();
  await expect(page.locator('[data-apertures=crack]')).toContainText(/Mean aperture .* mm\. Hydraulic aperture .* mm/);
  await app.type('Factor', '-1');
  await expect(page.locator('.panel [role=alert]')).toContainText('greater than 0');
  await section(app, 'Rock').click();
  await section(app, 'Unevenness').click();
  await page.getByLabel('Uneven, at random').check();
  await page.getByLabel('Colour by', { exact: true }).selectOption('conductivity');
  await app.solved();
  await expect(page.locator('.status')).toContainText('estimated');
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('the chart of block sizes names a representative volume', { tag: '@long' }, async ({ app, page }) => {
    await app.visit(`${app.address}#lesson=representative-volume&step=2`);
    await page.getByText('It settles on one value').click();
    await expect(page.locator('[data-chart=blocks]')).toContainText('From 20 m the scatter is within 20%', {
      timeout: 60_000,
    });
  });
});

test("contour values keep clear of the layers' names and of each other", async ({ app, page }) => {
  await app.open('bedded-limestone');
  const boxesOf = (selector: string) =>
    page.locator(selector).evaluateAll((all) => all.map((own) => own.getBoundingClientRect().toJSON() as DOMRect));
  const [values, tags] = [await boxesOf('[data-values] rect'), await boxesOf('[data-label] rect')];
  const gap = (a: DOMRect, b: DOMRect) =>
    Math.max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom);
  expect(values.length).toBeGreaterThan(3);
  for (const [index, value] of values.entries()) {
    for (const tag of tags) expect(gap(value, tag)).toBeGreaterThan(0);
    for (const other of values.slice(0, index)) expect(gap(value, other)).toBeGreaterThan(10);
  }
});

test("a layer's name stands on the part of it that is within a disc", async ({ app, page }) => {
  await app.open('bedded-limestone', {
    domain: { shape: 'disc', center: [0, 0], radius: 50 },
    zones: [{ id: 'dyke', region: { shape: 'layer', through: [0, 45], thickness: 3, dip: 90, dipDirection: 0 } }],
    sets: [],
    boundaries: [{ id: 'rim', on: 'rim', head: 'x' }],
  });
  const tag = await page.locator('[data-label]', { hasText: 'dyke' }).boundingBox();
  const rim = await app.pixel([-22, 45]);
  expect(tag!.x).toBeGreaterThan(rim.x);
});
