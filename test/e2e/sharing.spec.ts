import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, test } from './app';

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

test('a 3D figure has the width that is asked for, with its field and its colour bars', async ({ app }) => {
  await app.draw();
  await app.open('three-discs', { mesh: { unknowns: 600 }, view: { streamlines: false } });
  await app.menu('Save a figure');
  await app.type('Width', '1000');
  await expect(app.button('Save as SVG')).toHaveCount(0);
  const { data, width, height } = PNG.sync.read(await app.saved(() => app.button('Save as PNG').click()));
  const coloursInRow = (row: number) =>
    new Set(new Uint32Array(Uint8Array.from(data.subarray(4 * width * row, 4 * width * (row + 1))).buffer)).size;
  expect(width).toBe(1000);
  expect(coloursInRow(height >> 1)).toBeGreaterThan(200);
  expect(coloursInRow(height - 80)).toBeGreaterThan(200);
});
