// A section with a water table: drawing its ground, and what the page shows of it.
import { parseXml } from '@rgrove/parse-xml';
import { blankScenario } from '../../src/scenario/blank';
import { cornersOf } from '../../src/scenario/ground';
import { toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { angleOf } from '../../src/scenario/pose';
import { INK } from '../../src/view/colours';
import { type App, expect, PHONE, test } from './app';

const LONG = { tag: '@long' };

function openHill(app: App, changes = {}, sizes = [400, 160, 1]) {
  const scenario = { ...blankScenario('section', sizes), mesh: { unknowns: 1000 }, ...changes };
  return app.visit(toLink(parseScenario(scenario), app.address));
}

const corners = (app: App) => expect.poll(async () => cornersOf((await app.scenario()).domain));
const about = (point: number[], digits = -0.5) => point.map((x) => expect.closeTo(x, digits));
const field = (app: App, name: string) => app.page.getByRole('textbox', { name, exact: true });

test('the ground is dragged, gains and loses a point, and cannot cross itself', async ({ app, page }) => {
  await openHill(app);
  const { domain } = await app.scenario();
  const table = page.locator('[data-water-table]');
  const before = await table.getAttribute('d');
  const { x, y } = await app.pixel([90, 180]);
  await app.drag([100, 160], [90, 180], async () => {
    // The view holds still, so the point stays under the pointer although the model has grown.
    expect(await app.place(app.handle('Corner 8'))).toEqual({ x: expect.closeTo(x, -0.5), y: expect.closeTo(y, -0.5) });
    await expect(page.locator('.status')).toContainText('Draft');
    await expect(table).not.toHaveAttribute('d', before!);
  });
  await corners(app).toContainEqual(about([90, 180]));
  await app.drag([236, 113.6], [236, 80]);
  await corners(app).toHaveLength(10);
  expect((await app.scenario()).boundaries.map(({ on }) => on)).toEqual(['top', 'top']);
  await app.handle('Corner 7').dblclick();
  await corners(app).toHaveLength(9);
  for (let step = 0; step < 3; step++) await page.keyboard.press('Control+z');
  await corners(app).toEqual(cornersOf(domain));
  await app.drag([200, 128], [200, -15]);
  await expect(page.getByText('The outline would cross itself.')).toBeVisible();
});

test('a new section has a water table, and dry rock gives no head', LONG, async ({ app, page }) => {
  await app.draw();
  await app.visit();
  await app.button('New').click();
  await app.button(/^Cross-section/).click();
  await app.button('Create').click();
  await app.solved();
  await expect(page.locator('.headline')).toContainText('Mean water table');
  await expect(page.locator('[data-lake] [data-level]')).toBeVisible();
  const dry = [1, 3, 5].map((at) => parseInt(INK.dry.slice(at, at + 2), 16));
  await expect
    .poll(() =>
      app.colours([
        [100, 140],
        [60, 130],
      ]),
    )
    .toEqual([about(dry), about(dry)]);
  const { x, y } = await app.pixel([100, 140]);
  await page.mouse.move(x, y);
  await expect(page.locator('.hover-tip')).toHaveText(/^DryWater table at 1[01]\d/);
  await app.tool('Probe');
  await app.click([100, 140]);
  await expect(page.locator('.levels')).toHaveText(/^Dry\. Water table at 1[01]\d/);
  await expect(page.locator('.labels')).toContainText('probe1: dry');
  await app.click([30, 154.4]);
  await app.type('Inflow', '2e-7 m/s');
  await app.button(/^More time/).click();
  await app.button(/^Water budget/).click();
  await expect(page.locator('.budget')).toContainText('runs off');
  await expect(page.getByRole('table', { name: 'Springs' })).toContainText('rain');

  await app.button(/^Water table/).click();
  await page.getByLabel('Unconfined, with a water table').uncheck();
  await expect(page.locator('[data-water-table]')).toHaveCount(0);
  await app.tool('Pipe');
  await app.drag([100, 40], [200, 40]);
  await page.getByLabel('Unconfined, with a water table').click();
  await expect(page.getByRole('alert')).toContainText('cannot be used with a water table');
  expect((await app.scenario()).pipes).toHaveLength(1);
});

test('a pasted profile replaces the ground, and a bad one stays in its field', LONG, async ({ app, page }) => {
  await openHill(app);
  await app.button(/^Domain/).click();
  await field(app, 'Ground').fill('0\t300\n5000\t4OO\n12000\t200');
  await field(app, 'Ground').blur();
  await expect(page.getByRole('alert')).toHaveText('Ground: line 2: "4OO" is not a number.');
  await field(app, 'Ground').fill('km\tm\n0\t300\n5\t400\n9.5\t80\n12\t200');
  await field(app, 'Ground').blur();
  await corners(app).toContainEqual([9500, 80]);
  await page.reload();
  await app.solved();
  await expect(page.locator('.labels')).toContainText('vertical exaggeration × 10');
  await app.button(/^Display/).click();
  await app.type('Vertical exaggeration', '1');
  await expect(page.locator('.labels')).not.toContainText('exaggeration');
});

test('angles stay true under an exaggeration, and a figure states it', LONG, async ({ app, page }) => {
  const fractures = [
    {
      id: 'crack',
      points: [
        [3000, 100],
        [5000, 100],
      ],
      aperture: 1e-4,
    },
  ];
  await openHill(app, { fractures, view: { field: 'systems' } }, [12_000, 400, 1]);
  await app.click([3500, 100]);
  // The knob goes to 45 degrees on screen, which is the angle whose tangent is a tenth.
  await app.drag(app.handle('Turn'), { dx: -46, dy: 0 });
  await expect.poll(async () => angleOf((await app.scenario()).fractures[0])).toBeCloseTo(5.7, 1);
  await app.solved();
  await app.menu('Save a figure');
  const svg = String(await app.saved(() => app.button('Save as SVG').click()));
  for (const text of ['vertical exaggeration × 10', 'Flow systems']) expect(parseXml(svg).root!.text).toContain(text);
  for (const mark of ['data-dry', 'data-water-table', 'data-systems', 'data-sign="recharge"'])
    expect(svg).toContain(mark);
  await expect(page.getByRole('list', { name: 'What the marks mean', includeHidden: true })).toContainText(
    'stagnation',
  );
});

test('a map’s outline and a zone are resized, and bent into polygons', LONG, async ({ app }) => {
  const zones = [{ region: { shape: 'box', min: [100, 100], max: [300, 200] }, conductivity: 1e-8 }];
  await app.visit(
    toLink(parseScenario({ ...blankScenario('map', [500, 300, 10]), zones, mesh: { unknowns: 500 } }), app.address),
  );
  await app.click([150, 100]);
  await app.drag([250, 100], [250, 50]);
  await expect.poll(async () => cornersOf((await app.scenario()).zones[0].region)).toHaveLength(5);
  await app.click([0, 80]);
  await app.drag([500, 300], [450, 250]);
  await expect.poll(async () => (await app.scenario()).domain).toMatchObject({ max: about([450, 250]), thickness: 10 });
  const { max } = (await app.scenario()).domain as { max: number[] };
  await app.drag([0, max[1] / 2], [60, 125]);
  await expect
    .poll(async () => (await app.scenario()).boundaries.map(({ on }) => on))
    .toEqual([['edge3', 'edge4'], 'edge1']);
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a finger drags the ground, and a double tap removes a point', LONG, async ({ app, page }) => {
    await openHill(app);
    const { x, y } = await app.pixel([200, 128]);
    await app.swipe([0, 10, 22].map((down) => ({ x, y: y + down })));
    await corners(app).not.toContainEqual([200, 128]);
    await app.solved();
    const place = await app.place(app.handle('Corner 7'));
    // The taps are stamped, so that a slow machine cannot part them.
    const session = await page.context().newCDPSession(page);
    const start = Date.now() / 1000;
    for (const [k, type] of (['touchStart', 'touchEnd', 'touchStart', 'touchEnd'] as const).entries())
      await session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: k % 2 ? [] : [place],
        timestamp: start + k / 20,
      });
    await corners(app).toHaveLength(8);
  });
});

test(
  'with time the table rises under the hill, at a pace that the specific yield sets',
  LONG,
  async ({ app, page }) => {
    await openHill(app, { probes: [{ id: 'crest', points: [[100, 140]] }] });
    await app.button(/^Rock/).click();
    await expect(field(app, 'Specific yield')).toHaveCount(0);
    await app.button(/^More time/).click();
    await page.getByLabel('Change with time').check();
    await app.type('Specific yield', '0.1');
    await app.solved();
    await expect(page.locator('.charts')).toContainText('crest, water table');
    const height = () => page.locator('[data-water-table]').evaluate((line: SVGPathElement) => line.getBBox().height);
    const atEnd = await height();
    await page.locator('.clock').getByRole('slider').press('Home');
    await expect.poll(height).toBeLessThan(atEnd / 3);
  },
);
