// Each way that work could be lost.
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { parseScenario } from '../../src/scenario/parse';
import { randomStream } from '../../src/scenario/sets/portable';
import { SKIP_DRAWING } from '../support/browser';
import { storedValues } from '../support/database';
import { App, expect, test } from './app';

const LONG = { tag: '@long' };
const corpus = (name: string) => readFileSync(new URL(`../corpus/v1/${name}`, import.meta.url), 'utf8');

const stored = async (page: Page) => (await storedValues(page)).flatMap(({ title }) => title ?? []);

/** While the page's `isFull` is set, nothing can be written. */
const FULL_STORAGE = `{
  const refuse = (prototype, name) => {
    const original = prototype[name];
    prototype[name] = function (...given) {
      if (window.isFull) throw new DOMException('Full', 'QuotaExceededError');
      return original.apply(this, given);
    };
  };
  refuse(IDBObjectStore.prototype, 'put');
  refuse(Storage.prototype, 'setItem');
}`;

/** With every digit, so that it does not deflate. */
function hugeMap() {
  const random = randomStream(1);
  const rows = Array.from({ length: 45_000 }, () => {
    const [x, y] = [5e5 + 1000 * random(), 67e5 + 1000 * random()];
    return [x, y, x + 1 + random(), y + random()].join();
  });
  return `x1,y1,x2,y2\n${rows.join('\n')}`;
}

test('work is autosaved, and editing a link does not overwrite it', async ({ app, page }) => {
  await app.open('one-crack', { title: 'Mine' });
  await app.drag([50, 30], [45, 40]);
  const mine = await app.scenario();
  await app.open('maze');
  await app.visit();
  expect(await app.scenario()).toEqual(mine);

  await app.open('maze');
  await app.button('Add fracture').click();
  await app.button('Gallery').click();
  await expect(page.getByRole('img', { name: 'Thumbnail' })).toHaveCount(2);
  await app.button(/^Mine/).click();
  await expect.poll(app.scenario).toEqual(mine);
});

test(
  "the first release's autosaves move to the database, and can be renamed, deleted and brought back",
  LONG,
  async ({ app, page }) => {
    await app.open('one-crack');
    await page.evaluate((entries) => Object.assign(localStorage, entries), JSON.parse(corpus('autosave.storage')));
    await app.visit();
    const saved = parseScenario(corpus('along-two-grid.json'));
    expect(await app.scenario()).toEqual(saved);
    await expect.poll(() => page.evaluate('localStorage.length')).toBe(0);
    expect(await stored(page)).toEqual(['Untitled']);

    await app.button('Gallery').click();
    await app.button('Rename Untitled').click();
    await app.type('New name', '<b>Quarry</b>');
    await app.button('Delete <b>Quarry</b>').click();
    await expect.poll(() => stored(page)).toEqual([]);
    await app.button('Bring it back').click();
    await expect(app.button(/^<b>Quarry/)).toBeVisible();
    await app.visit();
    expect(await app.scenario()).toEqual({ ...saved, title: '<b>Quarry</b>' });
  },
);

test(
  'an import too large for the address survives a reload, and is never said to be in a link',
  LONG,
  async ({ app, page }) => {
    await page.addInitScript(FULL_STORAGE);
    await app.open('one-crack');
    await app.drop({ 'huge.csv': hugeMap() });
    await expect(app.button('Open it')).toBeVisible();
    await page.evaluate('window.isFull = true');
    await app.button('Open it').click();
    await expect(page.getByText('too large for the address as well')).toBeVisible();
    await page.evaluate('window.isFull = false');
    await expect.poll(() => stored(page)).toEqual(['huge.csv']);
    expect(page.url()).toMatch(/#work=\w+$/);
    await page.reload();
    await expect(page.getByRole('heading', { name: 'huge.csv' })).toBeVisible();
    await expect(app.button(/^Fractures/)).toContainText(/45,?000/);
    await app.button('Share').click();
    await expect(page.getByText('too large for a link')).toBeVisible();
    await expect(page.getByRole('textbox', { name: 'Link' })).toHaveCount(0);

    await page.goto(`${app.address}#work=elsewhere`);
    await expect(page.getByRole('alert').filter({ hasText: 'not saved in this browser' })).toBeVisible();
  },
);

test('what a switch set aside outlives its tab, with the work', LONG, async ({ app, context }) => {
  const inNewTab = async (last: App, url: string) => {
    await last.page.close({ runBeforeUnload: true });
    const next = new App(await context.newPage(), app.address);
    await next.page.addInitScript(SKIP_DRAWING);
    await next.visit(url);
    return next;
  };
  const wells = [
    {
      id: 'pump',
      at: [15, 45],
      radius: 0.1,
      rate: {
        steps: [
          [0, -1e-6],
          [50, 0],
        ],
      },
    },
  ];
  const timed = { wells, time: { end: 100 }, observations: [{ of: 'pump', times: [10], drawdowns: [1] }] };
  await app.open('one-crack', { title: 'Mine', mesh: { unknowns: 300 }, ...timed });
  await app.button(/^More time/).click();
  await app.page.getByLabel('Change with time').click();
  await expect.poll(app.scenario).not.toHaveProperty('time');

  // A bookmark does not hold it, and an edit made from there must not drop it.
  const second = await inNewTab(app, app.page.url());
  await second.button('Add barrier').click();
  await expect.poll(async () => (await second.scenario()).fractures).toHaveLength(2);

  const third = await inNewTab(second, app.link('one-crack', { mesh: { unknowns: 300 } }));
  await third.button('Gallery').click();
  await third.button('Rename Mine').click();
  await third.type('New name', 'Quarry');
  await third.button(/^Quarry/).click();
  await expect(third.page.getByRole('heading', { name: 'Quarry' })).toBeVisible();
  await third.button(/^More time/).click();
  await third.page.getByLabel('Change with time').click();
  await expect.poll(third.scenario).toMatchObject({ ...timed, fractures: [{}, {}] });
});

test('Escape leaves a field before it closes its dialog or menu', LONG, async ({ app, page }) => {
  await app.open('one-crack', { mesh: { unknowns: 300 } });
  const [dialog, field] = [page.getByRole('dialog'), page.getByRole('dialog').getByRole('textbox').first()];
  for (const open of [() => app.button('New').click(), () => app.menu('Edit as JSON')]) {
    await open();
    await field.click();
    await page.keyboard.type('1');
    await page.keyboard.press('Escape');
    await expect(field).not.toBeFocused();
    await expect(dialog).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(dialog).toBeHidden();
  }
  await app.button('Edit the title').click();
  const title = page.locator(':popover-open').getByRole('textbox').first();
  await title.fill('Dropped');
  await page.keyboard.press('Escape');
  await expect(title).not.toBeFocused();
  await expect(title).not.toHaveValue('Dropped');
  await page.keyboard.press('Escape');
  await expect(title).toBeHidden();
  // Nothing can be typed in a link, so nothing would be lost.
  await app.button('Share').click();
  await field.click();
  await page.keyboard.press('Escape');
  await expect(dialog).toBeHidden();
});

test('full storage is reported, and autosaving goes on once there is room', LONG, async ({ app, page }) => {
  await page.addInitScript(FULL_STORAGE);
  await app.open('one-crack', { title: 'Mine' });
  await page.evaluate('window.isFull = true');
  await app.button('Add barrier').click();
  await expect(page.getByText(/will not store your work. The address still holds it/)).toBeVisible();
  const mine = await app.scenario();
  await page.evaluate('window.isFull = false');
  await expect(page.getByText('being saved again')).toBeVisible();
  await app.visit();
  expect(await app.scenario()).toEqual(mine);
});

for (const blocked of [['localStorage'], ['indexedDB'], ['localStorage', 'sessionStorage', 'indexedDB']]) {
  test(`without ${blocked.join(' and ')}, work is kept or said not to be`, LONG, async ({ app, page }) => {
    for (const name of blocked)
      await page.addInitScript(
        `Object.defineProperty(window, '${name}', { get() { throw new DOMException('Blocked', 'SecurityError'); } })`,
      );
    await app.open('one-crack');
    await app.button('Add barrier').click();
    const mine = await app.scenario();
    if (blocked.length > 1) return expect(page.getByText('will not store your work')).toBeVisible();
    await app.button('Gallery').click();
    await expect(page.getByRole('img', { name: 'Thumbnail' })).toBeVisible();
    await app.visit();
    expect(await app.scenario()).toEqual(mine);
  });
}

test(
  "a held key keeps within Safari's limit on the address, and a refused address does not win on reload",
  LONG,
  async ({ app, page }) => {
    await page.addInitScript(`{
    const original = history.replaceState.bind(history);
    window.changes = [];
    history.replaceState = (...given) => {
      changes.push(performance.now());
      if (window.isRefused) throw new DOMException('Too often', 'SecurityError');
      original(...given);
    };
  }`);
    await app.open('one-crack', { mesh: { unknowns: 300 } });
    await page.keyboard.press('n');
    const source = async () => {
      await app.menu('Edit as JSON');
      const text = await page.getByRole('dialog').getByRole('textbox').inputValue();
      await page.keyboard.press('Escape');
      return parseScenario(text);
    };
    for (let press = 0; press < 140; press++)
      await page.keyboard.press(
        press % 4 === 0 ? 'ArrowLeft' : press % 2 === 0 ? 'ArrowRight' : press % 4 === 1 ? ']' : 'ArrowUp',
      );
    const changes = await page.evaluate<number[]>('changes');
    expect(
      Math.max(...changes.map((start) => changes.filter((at) => at >= start && at < start + 30_000).length)),
    ).toBeLessThan(100);
    await page.evaluate('window.isRefused = true');
    await page.keyboard.press('ArrowDown');
    const retried = await source();
    await page.evaluate('window.isRefused = false');
    await expect.poll(app.scenario).toEqual(retried);

    await page.evaluate('window.isRefused = true');
    await app.button('Add barrier').click();
    const latest = await source();
    expect(await app.scenario()).toEqual(retried);
    await page.reload();
    await app.solved();
    expect(await app.scenario()).toEqual(latest);
  },
);
