// Work is kept, and one piece of work is one card.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { galleryScenario } from '../../src/scenario/gallery';
import { scenarioText } from '../../src/scenario/parse';
import { baseline, buildsRelease, CHECKOUT, RELEASES } from '../bench/baseline';
import { SKIP_DRAWING } from '../support/browser';
import { App, expect, test } from './app';
import { cards, expectWorkKept } from './keptWork';

const LONG = { tag: '@long' };
const SMALL = { mesh: { unknowns: 300 } };

async function nudge(app: App, key = 'ArrowUp') {
  const before = await app.scenario();
  await app.solved();
  await app.page.keyboard.press('n');
  await app.page.keyboard.press(key);
  await expect.poll(app.scenario).not.toEqual(before);
}

async function expectCards(app: App, titles: string[]) {
  await app.button('Gallery').click();
  await expect(cards(app).locator('b')).toHaveText(titles);
  await app.page.keyboard.press('Escape');
}

test('work stays one card through reloads, and keeps its new name and its view', async ({ app, page }) => {
  await page.addInitScript('if (navigator.storage) navigator.storage.persist = async () => (window.hasAsked = true)');
  await app.open('one-crack', { ...SMALL, title: 'Mine' });
  await nudge(app);
  await page.reload();
  await nudge(app);
  await app.visit();
  await app.button('Gallery').click();
  await expect(cards(app)).toHaveCount(1);
  await app.button('Rename Mine').click();
  await app.type('New name', 'Quarry');
  await app.button(/^Quarry/).click();
  // The card is read from storage before the Gallery closes, and keys do nothing until then.
  await expect(page.getByRole('dialog')).toBeHidden();
  await nudge(app);
  await page.waitForFunction('window.hasAsked');

  await app.visit();
  await page.keyboard.press('+');
  await expect.poll(async () => (await app.scenario()).view?.camera?.zoom).toBe(1.25);
  await expectWorkKept(app);
  await expectCards(app, ['Quarry']);
});

test('a new model and an opened file are kept unedited, and an example is not', LONG, async ({ app, page }) => {
  await app.open('one-crack', SMALL);
  await app.button('New').click();
  await app.button('Create').click();
  await expectWorkKept(app);
  const { title = 'Untitled' } = await app.scenario();
  for (let time = 0; time < 2; time++) {
    await app.drop({ 'site.json': scenarioText({ ...galleryScenario('one-crack'), ...SMALL, title: 'Site' }) });
    await expect(page.getByRole('heading', { name: 'Site' })).toBeVisible();
    await app.button('Gallery').click();
    await page.locator('[data-entry=one-crack]').click();
  }
  await expectCards(app, ['Site', title]);

  await app.button('Gallery').click();
  await app.button('Duplicate Site').dblclick();
  await expect(cards(app)).toHaveCount(3);
  await app.button(/^Site \(copy\)/).click();
  await expect(page.getByRole('heading', { name: 'Site (copy)' })).toBeVisible();
  await expectWorkKept(app);
});

test('two tabs on one piece of work do not write over each other', LONG, async ({ app, context }) => {
  await app.open('one-crack', { ...SMALL, title: 'Mine' });
  await nudge(app);
  await expectCards(app, ['Mine']);
  const other = new App(await context.newPage(), app.address);
  await other.page.addInitScript(SKIP_DRAWING);
  await other.visit();
  await nudge(other, 'ArrowLeft');
  await expectCards(other, ['Mine']);
  await nudge(app, 'ArrowRight');
  await expectCards(app, ['Mine', 'Mine']);
  await app.button('Gallery').click();
  await app.button(/^Mine/).last().click();
  await expect.poll(app.scenario).toEqual(await other.scenario());
});

for (const commit of Object.values(RELEASES)) {
  test(
    `what ${commit} autosaved opens whole, and goes on as the same card`,
    buildsRelease(commit),
    async ({ app, page }) => {
      test.skip(
        spawnSync('git', ['cat-file', '-e', commit], { cwd: CHECKOUT }).status !== 0,
        'It needs the git history.',
      );
      const folder = join(baseline(commit), 'dist/app');
      await page.route(`${app.address}**`, (route) =>
        route.fulfill({ path: join(folder, route.request().url().slice(app.address.length) || 'index.html') }),
      );
      const exercise = { question: 'Why?', controls: [{ parameter: 'orientation', of: 'crack' }] };
      await app.open('one-crack', { ...SMALL, title: 'Old', exercise, view: { field: 'flux', mesh: true } });
      await nudge(app);
      const [old, bookmark] = [await app.scenario(), page.url()];
      // The first release saves after a moment, and its Gallery lists only what was saved when it opened.
      await expect(async () => {
        await page.keyboard.press('Escape');
        await app.button('Gallery').click();
        await expect(app.button(/^Old/)).toBeVisible({ timeout: 2000 });
      }).toPass({ timeout: 40_000 });
      await page.goto('about:blank');
      await page.unrouteAll({ behavior: 'ignoreErrors' });

      await app.visit();
      expect(await app.scenario()).toEqual(old);
      await app.visit(bookmark);
      await nudge(app);
      await expectCards(app, ['Old']);
    },
  );
}
