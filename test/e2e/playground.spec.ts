import { interpolateViridis } from 'd3-scale-chromatic';
import { App, expect, test } from './app';

const viridis = (share: number) =>
  [1, 3, 5].map((at) => Number.parseInt(interpolateViridis(share).slice(at, at + 2), 16));
const PLAIN = { colours: 'viridis', fractureColours: 'field', contours: false, streamlines: false, particles: false };

async function expectField(app: App, points: number[][], shares: number[]) {
  const worst = async () =>
    Math.max(
      ...(await app.colours(points)).flatMap((colour, k) =>
        colour.map((value, c) => Math.abs(value - viridis(shares[k])[c])),
      ),
    );
  await expect.poll(worst).toBeLessThan(8);
}

test('turning a crack changes the flow the right way, and the link gives the same flow elsewhere', async ({
  app,
  page,
  context,
  browser,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await app.visit();
  const oblique = await app.flow();
  await app.button(/^crack/).click();
  await app.type('Angle', '90');
  const across = await app.flow();
  await app.type('Angle', '0');
  const along = await app.flow();
  expect(across).toBeLessThan(0.95 * oblique);
  expect(along).toBeGreaterThan(oblique);

  await app.button('Share').click();
  await expect(page.getByText('Link copied.')).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(page.url());
  const elsewhere = new App(await browser.newPage(), app.address);
  await elsewhere.visit(link);
  expect(await elsewhere.flow()).toBe(along);
  await elsewhere.page.close();
});

test('the canvas shows the field in 2D, with a sharp jump at a barrier', async ({ app }) => {
  await app.draw();
  // Half the head is lost in the barrier, and half in the rock.
  await app.open('one-crack', {
    fractures: [
      {
        points: [
          [50, 0],
          [50, 60],
        ],
        aperture: 0.1,
        conductivity: 1e-9,
      },
    ],
    view: PLAIN,
  });
  await expectField(
    app,
    [
      [10, 20],
      [49.7, 40],
      [50.3, 40],
      [90, 10],
    ],
    [0.95, 0.75, 0.25, 0.05],
  );
});

test('the canvas shows slices and fractures in 3D', async ({ app }) => {
  await app.draw();
  const fractures = [
    {
      points: [
        [0, 10, 45],
        [100, 10, 45],
        [100, 10, 58],
        [0, 10, 58],
      ],
      aperture: 1e-6,
      conductivity: 1e-3,
    },
  ];
  const camera = { azimuth: 0, elevation: 0, zoom: 1, pan: [0, 0] };
  await app.open('three-discs', { fractures, view: { ...PLAIN, slices: { y: 0.5 }, camera } });
  await expectField(
    app,
    [
      [20, 35, 15],
      [70, 35, 30],
      [40, 10, 56.5],
    ],
    [0.8, 0.3, 0.6],
  );
});

test('a damaged link gets a plain message', async ({ app, page }) => {
  await app.visit(app.link('maze').slice(0, -9));
  await expect(page.getByRole('alert')).toContainText('This link is damaged');
});

test('a refused value names its field and changes nothing; an unsolvable scenario shows no field', {
  tag: '@long',
}, async ({ app, page }) => {
  await app.open('one-crack');
  await app.button(/^crack/).click();
  await app.type('Aperture', '-2');
  await expect(page.getByRole('alert')).toContainText('Aperture of "crack": must be greater than 0');
  expect((await app.scenario()).fractures[0].aperture).toBe(6e-4);
  await app.type('Aperture', '0,3 mm');
  expect((await app.scenario()).fractures[0].aperture).toBe(3e-4);

  await app.button(/^Boundaries/).click();
  await app.button('Delete left').click();
  await app.button('Delete right').click();
  await expect(page.locator('html')).toHaveAttribute('data-solve', 'failed');
  await expect(page.getByRole('alert')).toContainText('no fixed head anywhere');
  await expect.poll(() => app.colours([[50, 10]])).toEqual([[0, 0, 0]]);
  await app.button('Undo the last edit').click();
  await app.solved();
});

test('the newest edit wins over a long solve, whose passes show as they finish', async ({ app, page }) => {
  // Only the largest budget takes long enough to be asked about on a fast machine.
  await page.goto(app.link('three-discs', { mesh: { unknowns: 3_000_000 } }));
  await app.button('Solve anyway').click();
  await expect(page.getByText(/^Refining… · estimated mesh error/)).toBeVisible();
  await app.button(/^More time/).click();
  await app.button(/^Mesh and method/).click();
  await app.type('Unknowns', '2000');
  await app.solved();
  await app.button(/^Solved · estimated mesh error [\d.]+%$/).click();
  await expect(page.getByText(/^(1,\d{3}|2,000) unknowns, in [\d.]+\ss/)).toBeVisible();
});

test('the headline is what the scenario leaves unknown, to the first digit of its error, with its range a click away', async ({
  app,
  page,
}) => {
  const boundaries = [
    { id: 'feed', on: 'xmin', inflow: 1e-7 },
    { id: 'right', on: 'xmax', head: 0 },
  ];
  await app.open('one-crack', { boundaries });
  await expect(page.locator('.headline')).toContainText('Mean head on feed');
  const shown = (await page.getByRole('status', { name: 'Head' }).innerText()).replace(' m', '');
  await app.button(/^Solved/).click();
  await expect(page.locator('.range-card')).toContainText('certain to lie in');
  const bounds = (await page.locator('.range-card b').innerText()).replace(' m', '').split(' to ').map(Number);
  const lastDigit = 10 ** -shown.split('.')[1].length;
  const error = (bounds[1] - bounds[0]) / 2;
  expect(Math.abs(bounds[0] + error - Number(shown))).toBeLessThan(1.1 * lastDigit);
  expect(lastDigit).toBeGreaterThan(error / 11);
  expect(lastDigit).toBeLessThan(1.1 * error);
  await app.open('fractured-well');
  await expect(page.locator('.status')).toContainText('estimated mesh error');
});

test("users' text stays text", async ({ app, page }) => {
  const title = '<img src=x onerror=alert(1)> & <b>bold</b>';
  await app.open('one-crack', { title, notes: title });
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(title);
});
