import { readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Frame, Page } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { scenarioInPage } from '../../src/io/pageTemplate';
import { findFirefox } from '../support/browser';
import { fissure, scratchFile } from '../support/cli';
import { CRACKED, crackedFlow } from '../support/homework';
import { App, expect, test } from './app';

const TITLE = '</script><b>Week 3</b>';

function savedPage() {
  const out = scratchFile('model.html');
  const scenario = { version: 1, title: TITLE, ...CRACKED, mesh: { unknowns: 2000 }, view: { sweep: {} } };
  fissure('page', scratchFile('model.json', JSON.stringify(scenario)), '--out', out);
  return out;
}

/** The solver's worker and the sweep's must both have run. */
async function expectWorking(page: Page | Frame) {
  await expect(page.locator('html')).toHaveAttribute('data-solve', 'done');
  await expect(page.locator('h1')).toHaveText(TITLE);
  const flow = Number(await page.locator('.headline output').getAttribute('data-value'));
  expect(flow / crackedFlow(1e-6, 4e-4)).toBeCloseTo(1, 5);
  await expect(page.locator('[data-batch]')).toHaveAttribute('data-batch', 'done');
  await expect(page.locator('.notice[data-error=true]')).toHaveCount(0);
}

test('a saved page works from a disk with no network, keeps an edit over a reload, and saves a copy of itself', async ({
  app,
  page,
  context,
}) => {
  const requests: string[] = [];
  page.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  await context.setOffline(true);
  const address = pathToFileURL(savedPage()).href;
  await page.goto(address);
  await expectWorking(page);
  await app.button('Gallery').click();
  await expect
    .poll(() =>
      page
        .locator('.card img')
        .first()
        .evaluate((image: HTMLImageElement) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await page.keyboard.press('Escape');
  expect(requests).toEqual([address]);

  await app.drop({ 'other.json': JSON.stringify({ version: 1, title: 'Other', ...CRACKED, mesh: { unknowns: 500 } }) });
  await expect(page.locator('h1')).toHaveText('Other');
  await page.reload();
  await expect(page.locator('h1')).toHaveText('Other');
  await app.button('Share').click();
  await expect(page.locator('.dialog-body button').first()).toHaveText('Save as a web page');
  const copy = await app.saved(() => app.button('Save as a web page').click());
  expect(copy.length).toBeLessThan(4e6);
  await new App(page, pathToFileURL(scratchFile('copy.html', copy)).href).visit();
  await expect(page.locator('h1')).toHaveText('Other');
});

test('a large picture is shrunk to keep a saved page under 4 MB', { tag: '@long' }, async ({ app, page }) => {
  await app.visit();
  // Noise is the hardest picture to compress.
  const image = await page.evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 1500, height: 900 });
    const pixels = new ImageData(1500, 900);
    for (let k = 0, state = 1; k < pixels.data.length; k++)
      pixels.data[k] = k % 4 === 3 ? 255 : (state = (state * 16_807) % 2_147_483_647) % 256;
    canvas.getContext('2d')!.putImageData(pixels, 0, 0);
    return canvas.toDataURL('image/jpeg', 0.9);
  });
  expect(image.length).toBeGreaterThan(1e6);
  const corners = [0, 1, 2].map((k) => [100 * (k % 2), k < 2 ? 60 : 0]);
  const scenario = { version: 1, title: 'Quarry', ...CRACKED, view: { backdrop: { image, corners } } };
  await app.drop({ 'quarry.json': JSON.stringify(scenario) });
  await expect(page.locator('h1')).toHaveText('Quarry');
  await app.button('Share').click();
  const saved = await app.saved(() => app.button('Save as a web page').click());
  expect(saved.length).toBeLessThanOrEqual(4e6);
  await expect(page.locator('.notice')).toContainText('a smaller copy of the picture');
  const kept = JSON.parse(String(await app.saved(() => app.menu('Save the scenario'))));
  expect(kept.view.backdrop.image === image).toBe(true);
  expect(JSON.parse(scenarioInPage(String(saved))!).view.backdrop.corners).toEqual(corners);
  await new App(page, pathToFileURL(scratchFile('quarry.html', saved)).href).visit();
  await expect(page.locator('[data-backdrop]')).toHaveCount(1);
});

test('a saved page works in a frame that may only run scripts', async ({ app, page }) => {
  const body = readFileSync(savedPage());
  await page.route('**/files/model.html', (route) => route.fulfill({ contentType: 'text/html', body }));
  const course = '<iframe sandbox="allow-scripts" src="files/model.html" width="1300" height="700"></iframe>';
  await page.route('**/course', (route) => route.fulfill({ contentType: 'text/html', body: course }));
  await page.goto(`${app.address}course`);
  const [frame] = page.mainFrame().childFrames();
  expect(await frame.evaluate(() => window.origin)).toBe('null');
  await expectWorking(frame);
});

test('a saved page works from a disk in Firefox, and in its sandboxed frames', { tag: '@long' }, async () => {
  const executablePath = findFirefox();
  test.skip(!executablePath, 'Firefox is not installed. Set FIREFOX_PATH to test it.');
  // Playwright drives only its own build of Firefox.
  const browser = await launch({ browser: 'firefox', executablePath, defaultViewport: { width: 1366, height: 768 } });
  try {
    const page = await browser.newPage();
    const file = savedPage();
    const course = scratchFile('course.html');
    const text = readFileSync(file, 'utf8').replaceAll('&', '&amp;').replaceAll('"', '&quot;');
    writeFileSync(course, `<iframe sandbox="allow-scripts" srcdoc="${text}" width="1300" height="700"></iframe>`);
    for (const opened of [file, course]) {
      await page.goto(pathToFileURL(opened).href);
      const frame = page.frames().at(-1)!;
      await frame.waitForSelector('html[data-solve=done] [data-batch=done]');
      const flow = await frame.$eval('.headline output', (output) => Number(output.dataset.value));
      expect(flow / crackedFlow(1e-6, 4e-4)).toBeCloseTo(1, 5);
    }
  } finally {
    await browser.close();
  }
});
