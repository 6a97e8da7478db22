import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { PNG } from 'pngjs';
import { GALLERY_NAMES } from '../../src/scenario/gallery';
import { expect, test } from './app';

test('work is autosaved, and editing a link does not overwrite it', { tag: '@long' }, async ({ app, page }) => {
  await app.open('one-crack', { title: 'Mine' });
  await app.drag([50, 30], [45, 40]);
  const mine = await app.scenario();
  await app.open('maze');
  await app.visit();
  expect(await app.scenario()).toEqual(mine);

  await app.open('maze');
  await app.button('Add fracture').click();
  await app.button('Gallery').click();
  await expect(page.locator('.card img')).toHaveCount(GALLERY_NAMES.length);
  await app.button(/^Mine/).click();
  expect(await app.scenario()).toEqual(mine);
});

test('blocked storage breaks nothing', { tag: '@long' }, async ({ app, page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, 'localStorage', {
      get() {
        throw new DOMException('Blocked', 'SecurityError');
      },
    });
  });
  await app.open('one-crack');
  await app.button('Add barrier').click();
  await expect(page.getByText('will not store your work')).toBeVisible();
  expect(await app.flow()).toBeGreaterThan(0);
});

test('Share gives a QR code and an embedded view that stays live; a long link gets a warning', {
  tag: '@long',
}, async ({ app, page }) => {
  await app.open('one-crack');
  await app.button('Share').click();
  await expect(page.getByRole('img', { name: 'QR code of the link' })).toBeVisible();
  const snippet = await page.getByRole('textbox', { name: 'Embed code' }).inputValue();
  await app.visit(/src="(.*?)"/.exec(snippet)![1]);
  await expect(page.getByRole('complementary')).toHaveCount(0);
  await expect(page.getByRole('banner')).toHaveCount(0);
  const flow = await app.flow();
  await app.drag([50, 30], [45, 40]);
  expect(await app.flow()).not.toBe(flow);

  await app.open('one-crack', {
    probes: [{ points: Array.from({ length: 300 }, (_, k) => [Math.sqrt(k), Math.cbrt(k)]) }],
  });
  await app.button('Share').click();
  await expect(page.getByText('A file is safer')).toBeVisible();
  const [file] = await Promise.all([page.waitForEvent('download'), app.button('Save as a file').click()]);
  expect(JSON.parse(readFileSync(await file.path(), 'utf8')).probes[0].points).toHaveLength(300);
});

test('the picture is saved with its colour bar', async ({ app, page }) => {
  await app.draw();
  await app.open('one-crack');
  const [file] = await Promise.all([page.waitForEvent('download'), app.menu('Save the picture')]);
  const { data, width, height } = PNG.sync.read(readFileSync(await file.path()));
  const coloursInRow = (row: number) =>
    new Set(new Uint32Array(Uint8Array.from(data.subarray(4 * width * row, 4 * width * (row + 1))).buffer)).size;
  expect(coloursInRow(height >> 1)).toBeGreaterThan(200);
  expect(coloursInRow(height - 92)).toBeGreaterThan(200);
});

test.describe('with its service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('it works from a sub-path, and offline after one visit', { tag: '@long' }, async ({ app, page }) => {
    const host = createServer((request, response) => {
      if (!request.url!.startsWith('/class/week-3/')) return void response.writeHead(404).end();
      get(request.url!.replace('/class/week-3/', app.address), (file) =>
        file.pipe(response.writeHead(file.statusCode!, file.headers)),
      );
    }).listen(0, '127.0.0.1');
    await once(host, 'listening');
    const hosted = (link: string) =>
      link.replace(app.address, `http://127.0.0.1:${(host.address() as { port: number }).port}/class/week-3/`);
    const [first, second] = [hosted(app.link('maze')), hosted(app.link('three-discs'))];
    await app.visit(first);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    host.close();
    host.closeAllConnections();
    await app.visit(second);
    expect(await app.flow()).toBeGreaterThan(0);
  });
});
