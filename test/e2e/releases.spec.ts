// A host that is given one real build after another, and a visitor whose browser keeps the last.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import type { Page } from '@playwright/test';
import { build } from 'vite';
import { galleryScenario } from '../../src/scenario/gallery';
import { toLink } from '../../src/scenario/link';
import { baseline, buildsRelease, CHECKOUT, RELEASES } from '../bench/baseline';
import { expect, test as base } from './app';

const PATH = '/class/week-3/';
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const PRESENT = join(CHECKOUT, 'dist/app');

/** With no folder, it cannot be reached. */
type Host = { folder: string | null; link(changes?: object): string };

const test = base.extend<{ host: Host }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  host: async ({}, provide) => {
    const server = createServer((request, response) => {
      const { pathname } = new URL(request.url!, 'http://127.0.0.1');
      if (!host.folder) return void request.socket.destroy();
      const file = join(host.folder, pathname.slice(PATH.length) || 'index.html');
      if (!pathname.startsWith(PATH) || !existsSync(file)) return void response.writeHead(404).end();
      response
        .writeHead(200, {
          'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
          'cache-control': 'no-store',
        })
        .end(readFileSync(file));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const address = `http://127.0.0.1:${(server.address() as { port: number }).port}${PATH}`;
    const host: Host = {
      folder: PRESENT,
      link: (changes) => toLink({ ...galleryScenario('maze'), mesh: { unknowns: 1000 }, ...changes }, address),
    };
    await provide(host);
    server.close();
    server.closeAllConnections();
  },
});

test.use({ serviceWorkers: 'allow' });

const LONG = { tag: '@long' };
const isKept = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated');
/** Counts the times that another release's worker has taken over this page. */
const COUNT_UPDATES = `window.updates = 0; navigator.serviceWorker?.addEventListener('controllerchange', () => updates++)`;

test('it works from a sub-path, and offline after one visit', LONG, async ({ app, page, host }) => {
  await app.visit(host.link());
  await isKept(page);
  host.folder = null;
  await app.visit(host.link(galleryScenario('three-discs')));
  expect(await app.flow()).toBeGreaterThan(0);
  const notices = await page.evaluate(() => fetch('notices.txt').then((response) => response.text()));
  for (const library of ['react', 'three', 'zod', 'shpjs', 'katex', '@fontsource-variable/inter', 'workbox-core'])
    expect(notices).toContain(`\n${library} `);
});

test(
  'a visitor who holds the first release gets this one by their next reload',
  buildsRelease(RELEASES.first),
  async ({ app, page, host }) => {
    test.skip(
      spawnSync('git', ['cat-file', '-e', RELEASES.first], { cwd: CHECKOUT }).status !== 0,
      'It needs the git history.',
    );
    await page.addInitScript(COUNT_UPDATES);
    host.folder = join(baseline(), 'dist/app');
    await app.visit(host.link());
    await isKept(page);
    host.folder = PRESENT;
    await app.visit(host.link({ title: 'New', mesh: { tolerance: 0.05 } }));
    await expect(page.getByRole('alert')).toContainText('not a known field');
    await page.waitForFunction(() => Reflect.get(window, 'updates') > 0);
    await page.reload();
    await expect(page.getByRole('heading', { name: 'New', exact: true })).toBeVisible();
  },
);

test(
  'a link from the next release fetches it, or offline says that it needs it',
  LONG,
  async ({ app, page, host, context }) => {
    const outDir = mkdtempSync(join(tmpdir(), 'fissure-next-'));
    const addField = (code: string, id: string) =>
      id.endsWith('scenario/view.ts')
        ? code.replace('contours: toggle(', "glow: toggle('New.'), contours: toggle(")
        : null;
    await build({
      root: CHECKOUT,
      logLevel: 'error',
      build: { outDir },
      plugins: [{ name: 'next', enforce: 'pre', transform: addField }],
      worker: { plugins: () => [{ name: 'next', enforce: 'pre', transform: addField }] },
    });
    const newer = host.link({ title: 'New', view: { glow: true } });
    await app.visit(host.link());
    await isKept(page);
    const stayedOpen = await context.newPage();
    await stayedOpen.addInitScript(COUNT_UPDATES);
    await stayedOpen.goto(host.link());

    await app.visit(newer);
    await expect(page.getByRole('alert')).toContainText('view.glow: is not a known field');
    host.folder = null;
    await app.visit(newer);
    await expect(page.getByRole('alert')).toContainText('needs a newer Fissure');
    host.folder = outDir;
    await page.evaluate(`dispatchEvent(new Event('online'))`);
    await expect(page.getByRole('heading', { name: 'New', exact: true })).toBeVisible();

    // The other tab still runs the last release, whose files the host no longer has.
    await stayedOpen.waitForFunction(() => Reflect.get(window, 'updates') > 0);
    await stayedOpen.getByRole('button', { name: 'Sweep' }).click();
    await expect(stayedOpen.locator('[data-batch=done]')).toContainText('36 of 36');
    await stayedOpen.goto(newer);
    await expect(stayedOpen.getByRole('heading', { name: 'New', exact: true })).toBeVisible();
    rmSync(outDir, { recursive: true });
  },
);
