// The last release itself writes an autosave, and the present build then reads it from the same address.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { baseline, buildsRelease, CHECKOUT, RELEASES } from '../bench/baseline';
import { storedValues } from '../support/database';
import { expect, test } from './app';

test(
  'work that the last release left in the database opens whole',
  buildsRelease(RELEASES.last),
  async ({ app, page, context }) => {
    test.skip(
      spawnSync('git', ['cat-file', '-e', RELEASES.last], { cwd: CHECKOUT }).status !== 0,
      'It needs the git history.',
    );
    const folder = join(baseline(RELEASES.last), 'dist/app');
    await context.route(`${app.address}**`, (route) =>
      route.fulfill({ path: join(folder, new URL(route.request().url()).pathname.slice(1) || 'index.html') }),
    );
    const link = readFileSync(join(CHECKOUT, 'test/corpus/v1/along-least.link'), 'utf8').trim();
    await app.visit(app.address + link.slice(link.indexOf('#')));
    const script = await page.locator('script[type=module]').first().getAttribute('src');
    expect(readFileSync(join(folder, 'index.html'), 'utf8')).toContain(script);

    await app.button('Add fracture').click();
    await expect.poll(async () => (await app.scenario()).fractures).toHaveLength(2);
    await expect.poll(() => storedValues(page)).toHaveLength(2);
    const saved = await app.scenario();
    await page.goto('about:blank');

    await context.unrouteAll();
    await app.visit();
    await expect(page.locator('script[type=module]').first()).not.toHaveAttribute('src', script!);
    expect(await app.scenario()).toEqual(saved);
    await app.button('Gallery').click();
    await expect(app.button('Rename Untitled')).toHaveCount(1);
  },
);
