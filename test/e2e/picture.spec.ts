import { polygonContains } from 'd3-polygon';
import { GALLERY_NAMES, galleryScenario } from '../../src/scenario/gallery';
import { exaggerationOf } from '../../src/scenario/exaggeration';
import { domainFrame } from '../../src/scenario/pose';
import { withViewDefaults } from '../../src/scenario/view';
import { INK } from '../../src/view/colours';
import { Projection } from '../../src/view/projection';
import { type App, expect, PHONE, test } from './app';

async function expectTidyLabels(app: App, name) {
  const { domain, view: given = {}, boundaries } = galleryScenario(name);
  // A close view leaves the boundaries out of the picture.
  const view = given.camera ? { ...given, camera: { ...given.camera, zoom: 1 } } : given;
  await app.open(name, { view, mesh: { unknowns: 500 } });
  const stage = (await app.page.locator('.model').boundingBox())!;
  const frame = domainFrame(domain);
  const { silhouette } = new Projection(
    frame,
    withViewDefaults(view, frame.dimension).camera,
    stage.width,
    stage.height,
    exaggerationOf(domain, view),
  );
  const boxes = await app.page.locator('[data-label]').evaluateAll((labels) =>
    labels.map((label) => {
      // A line of text is taller than its letters.
      const [shape, text] = [...label.children].map((part) => part.getBoundingClientRect());
      const isUpright = label.lastElementChild!.hasAttribute('transform');
      const [across, down] = isUpright ? [[shape], [shape, text]] : [[shape, text], [shape]];
      return [
        Math.min(...across.map(({ left }) => left)),
        Math.min(...down.map(({ top }) => top)),
        Math.max(...across.map(({ right }) => right)),
        Math.max(...down.map(({ bottom }) => bottom)),
      ];
    }),
  );
  const texts = await app.page.locator('[data-label]').allTextContents();
  const layers = galleryScenario(name).zones.filter(({ region }) => region.shape === 'layer');
  for (const [index, [left, top, right, bottom]] of boxes.entries()) {
    // A layer's name is written on the layer, as in a geological section.
    const isOnModel = layers.some(({ id }) => id === texts[index]);
    for (const x of [left, (left + right) / 2, right])
      for (const y of [top, bottom])
        expect(polygonContains(silhouette, [x - stage.x, y - stage.y]), `${name}: ${texts[index]}`).toBe(isOnModel);
    const covered = boxes.slice(0, index).filter(([l, t, r, b]) => l < right && left < r && t < bottom && top < b);
    expect(covered, name).toEqual([]);
  }
  expect(await app.page.locator('[data-side] rect:not([fill=none])').count(), name).toBe(boundaries.length);
}

test('in every gallery entry each boundary has its tag, and no label covers another, nor any but a layer’s name the model', {
  tag: '@long',
}, async ({ app }) => {
  for (const name of GALLERY_NAMES) await expectTidyLabels(app, name);
});

test.describe('on a phone', () => {
  test.use(PHONE);
  test('the same holds in the most crowded', { tag: '@long' }, async ({ app }) => {
    for (const name of ['springs', 'cave', 'single-fracture', 'two-grid', 'fractured-well'])
      await expectTidyLabels(app, name);
  });
});

test('contours carry their values at the interval that is set, and one switch makes squares', async ({ app, page }) => {
  await app.draw();
  await app.open('one-crack', { fractures: [], view: { particles: false } });
  await app.button(/^Display/).click();
  await app.type('Contour interval', '2');
  const values = page.locator('[data-values] text');
  await expect.poll(async () => (await values.allTextContents()).sort()).toEqual(['2', '4', '6', '8']);
  const { x } = await app.place(values.getByText('8'));
  expect(x).toBeCloseTo((await app.pixel([20, 0])).x, -0.5);
  await page.getByLabel('Flow net').check();
  // Drops of 2 m lie 20 m apart, and so must the streamlines across these 60 m.
  await expect(page.getByRole('status', { name: 'Tubes and drops' })).toHaveText('3 tubes, 5 drops of 2 m');
  const apart = (await app.pixel([0, 20])).y - (await app.pixel([0, 40])).y;
  await expect.poll(async () => (await app.inked(INK.streamline))?.height).toBeCloseTo(apart, -1.2);
  const { y, height } = (await app.inked(INK.streamline))!;
  expect(y + height / 2).toBeCloseTo((await app.pixel([0, 30])).y, -0.5);
});

test('units are chosen once, for the answer, the fields, the colours and the charts', async ({ app, page }) => {
  await app.open('one-crack', { fractures: [], view: { chart: 'times', field: 'flux' } });
  await app.button(/^Display/).click();
  for (const [name, unit] of Object.entries({ 'Flow in': 'm³/d', 'Conductivity in': 'm/d', 'Time in': 'years' }))
    await page.getByRole('combobox', { name }).selectOption(unit);
  await expect(page.getByRole('status', { name: 'Flow', exact: true })).toHaveText('0.5184 m³/d');
  await expect(page.getByRole('combobox', { name: 'Colour by' })).toContainText('Flux (m/d)');
  const [heading, time] = String(await app.saved(() => app.button('Save the numbers as CSV').click())).split('\r\n');
  expect(heading).toBe('Travel time (years)');
  expect(Number(time)).toBeCloseTo((0.2 * 100) / 1e-7 / (365.25 * 86_400), 3);
  await app.button(/^Rock/).click();
  await expect(page.getByRole('textbox', { name: 'Conductivity' })).toHaveValue('0.0864');
  await app.type('Conductivity', '8.64');
  await expect.poll(async () => (await app.scenario()).matrix.conductivity).toBe(1e-4);
});

test('in 3D the fractures have their own scale, and every slice a handle and a number', async ({ app, page }) => {
  await app.draw();
  const tilted = { dip: 40, dipDirection: 200, at: 0.2 };
  const look = { field: 'flux', streamlines: false, contours: false };
  const fractures = [{ center: [50, 35, 30], radius: 25, dip: 90, dipDirection: 180, aperture: 5e-4 }];
  const camera = { azimuth: 0, elevation: 0, zoom: 1, pan: [0, 0] };
  await app.open('three-discs', { fractures, view: { ...look, camera, slices: { y: 1 } } });
  await expect(page.locator('.colour-bar .ramp')).toHaveCount(2);
  // A disc along the flow carries most at its middle, and little at the edge where it starts. Less is paler.
  const paleness = async () => {
    const [busy, quiet] = await app.colours([
      [50, 35, 30],
      [27.5, 35, 30],
    ]);
    return quiet[1] - busy[1];
  };
  await expect.poll(paleness).toBeGreaterThan(30);
  await app.open('three-discs', { view: { ...look, slices: { x: 1, y: 1, z: 0, tilted } } });
  for (const text of ['x = 100 m', 'y = 70 m', 'z = 0 m', /^40° to 200°, −/])
    await expect(page.locator('[data-label]').getByText(text)).toBeVisible();
  await app.drag(app.handle('Move the tilted slice'), { dx: 0, dy: -50 });
  await expect.poll(async () => (await app.scenario()).view!.slices!.tilted!.at).toBeGreaterThan(0.25);
});
