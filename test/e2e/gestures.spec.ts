import { angleOf } from '../../src/scenario/pose';
import { expect, PHONE, test } from './app';

const near = (points: number[][]) => points.map((point) => point.map((x) => expect.closeTo(x, 0)));

test('2D: move, stretch, turn and bend a fracture; a drag is one step of undo', async ({ app, page }) => {
  await app.open('one-crack');
  const fracture = async () => (await app.scenario()).fractures[0];
  const [start, flow] = [await fracture(), await app.flow()];
  await app.drag([50, 30], [45, 40], async () => {
    await expect(page.getByText(/^Draft/)).toBeVisible();
    await expect(page.getByRole('status', { name: 'Flow' })).not.toHaveAttribute('data-value', String(flow));
    await expect(page.locator('html')).toHaveAttribute('data-solve', 'running');
  });
  expect((await fracture()).points).toEqual(
    near([
      [23, 29],
      [67, 51],
    ]),
  );
  await page.keyboard.press('Control+z');
  expect(await fracture()).toEqual(start);
  expect(await app.flow()).toBe(flow);
  await page.keyboard.press('Control+Shift+z');

  await app.drag(app.handle('Point 2'), [80, 45]);
  expect((await fracture()).points).toEqual(
    near([
      [23, 29],
      [80, 45],
    ]),
  );
  await page.keyboard.down('Shift');
  await app.drag(app.handle('Turn'), [36, 51]);
  await page.keyboard.up('Shift');
  expect(angleOf(await fracture())).toBe(45);
  await app.drag(app.handle('Drag to bend'), [75, 35]);
  expect((await fracture()).points).toHaveLength(3);

  const bent = await fracture();
  await app.drag(app.handle('Point 1'), [5, 5], () => page.keyboard.press('Escape'));
  expect(await fracture()).toEqual(bent);
});

test('2D: draw, drag wells, zones and probes, set a side, hover and chart', { tag: '@long' }, async ({ app, page }) => {
  await app.open('one-crack');
  await app.button('Barrier').click();
  await app.drag([85, 10], [88, 50]);
  await app.button('Well').click();
  const place = await app.pixel([15, 45]);
  await app.click([15, 45]);
  await expect(page.locator('.headline')).toContainText('drawdown');
  expect(await app.pixel([15, 45])).toEqual(place);
  await app.drag([15, 45], [20, 50]);
  await app.tool('Zone');
  await app.drag([40, 4], [60, 14]);
  await app.drag([50, 4], [55, 6]);
  await app.tool('Probe');
  await app.drag([5, 8], [30, 8]);
  await app.drag(app.handle('Point 2'), [35, 3]);
  await app.click([30, 60]);
  await app.button('Inflow').click();
  await app.type('Inflow', '300 mm/yr');
  expect(await app.scenario()).toMatchObject({
    fractures: [
      {},
      {
        points: near([
          [85, 10],
          [88, 50],
        ]),
        conductivity: 1e-11,
      },
    ],
    wells: [{ at: near([[20, 50]])[0] }],
    zones: [{ region: { min: near([[45, 6]])[0] } }],
    probes: [{ to: near([[35, 3]])[0] }],
    boundaries: [{}, {}, { on: 'ymax', inflow: expect.closeTo(9.506e-9, 11) }],
  });
  await app.solved();
  const { x, y } = await app.pixel([0.5, 30]);
  await page.mouse.move(x, y);
  await expect(page.locator('.hover-tip')).toContainText(/Head 9\.9\d* mFlux [\d.]+\s×\s10⁻[⁶⁷⁸] m\/s/);
  for (const [button, chart] of [
    ['Head profile', /^Head along/],
    ['Flow in a fracture', /^Flow along/],
    ['Travel times', /travel times/],
  ] as const) {
    await app.menu(button, 'Charts');
    await expect(page.getByRole('img', { name: chart }).locator('.series')).toHaveAttribute('d', /^M[\d. ]+L/);
  }
});

test('3D: pick, move, resize and turn a fracture; orbit and slide a slice; the link keeps the view', async ({
  app,
  page,
}) => {
  await app.open('three-discs');
  const fracture = async () => (await app.scenario()).fractures[0];
  const start = await fracture();
  const heights = await page.locator('.model').evaluateHandle((model) => {
    const seen = new Set();
    new ResizeObserver(() => seen.add(model.clientHeight)).observe(model);
    return seen;
  });
  await app.click([20, 28, 36]);
  await app.drag(app.handle('Move'), { dx: 0, dy: -30 });
  expect((await fracture()).center![2]).toBeGreaterThan(start.center![2] + 3);
  const [middle, rim] = [await app.place(app.handle('Move')), await app.place(app.handle('Resize'))];
  await app.drag(app.handle('Resize'), { dx: (middle.x - rim.x) / 2, dy: (middle.y - rim.y) / 2 });
  expect((await fracture()).radius).toBeCloseTo(start.radius! / 2, 0);
  // With the knob on the centre, the fracture faces the viewer.
  await app.drag(app.handle('Turn'), (await fracture()).center!);
  expect(await fracture()).toMatchObject({ dip: expect.closeTo(64, -0.5), dipDirection: expect.closeTo(212, -0.5) });
  await page.getByRole('slider', { name: 'Dip slider', exact: true }).press('Home');
  expect((await fracture()).dip).toBe(0);

  await app.drag(app.handle('Move the z slice'), { dx: 0, dy: -60 });
  await app.drag([100, 0, -10], { dx: -50, dy: 10 });
  await expect.poll(async () => (await app.scenario()).view?.camera).toMatchObject({ azimuth: -12, elevation: 30 });
  expect((await app.scenario()).view!.slices!.z).toBeGreaterThan(0.2);
  // Whatever the status said on the way, the model kept still under the pointer.
  await app.solved();
  expect(await heights.evaluate(({ size }) => size)).toBe(1);
  const grip = await app.place(app.handle('Move the z slice'));
  await app.visit(page.url());
  expect(await app.place(app.handle('Move the z slice'))).toEqual(grip);
});

test('the keyboard alone adds, moves, turns, duplicates, hides and deletes', async ({ app, page }) => {
  await app.open('one-crack');
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
    return (await app.scenario()).fractures;
  };
  expect((await press('n', 'ArrowUp', 'Shift+ArrowRight'))[0].points).toEqual([
    [33, 20],
    [77, 42],
  ]);
  expect(angleOf((await press('['))[0])).toBeCloseTo(31.565, 2);
  expect(await press('Control+d')).toHaveLength(2);
  expect(await press('Delete')).toHaveLength(1);
  await press('n', 'h');
  expect(await app.flow()).toBeCloseTo(6e-6, 11);
  await app.button('Barrier').focus();
  expect(await press('Enter')).toHaveLength(2);
  await press('?');
  await expect(page.getByRole('dialog', { name: 'Help' })).toContainText('Duplicate the selection');
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a finger drags a crack, and nothing overflows', async ({ app, page }) => {
    await app.open('one-crack');
    await app.swipe(await Promise.all([30, 38, 45].map((y) => app.pixel([50, y]))));
    await expect
      .poll(async () => (await app.scenario()).fractures[0].points)
      .toEqual(
        near([
          [28, 34],
          [72, 56],
        ]),
      );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});

test('among a thousand traces, a click picks the nearest', { tag: '@long' }, async ({ app, page }) => {
  const fractures = Array.from({ length: 1200 }, (_, k) => {
    const [x, y] = [1 + 2.4 * (k % 40), 1 + 2 * Math.floor(k / 40)];
    return {
      id: `t${k}`,
      points: [
        [x, y],
        [x + 1.5, y],
      ],
      aperture: 1e-4,
    };
  });
  await app.open('one-crack', { fractures });
  await app.click([1.7 + 2.4 * 15, 1 + 2 * 20]);
  await page.keyboard.press('Delete');
  await expect
    .poll(async () => (await app.scenario()).fractures.map(({ id }) => id))
    .toEqual(fractures.toSpliced(815, 1).map(({ id }) => id));
});
