import { SKIP_DRAWING } from '../support/browser';
import { App, expect } from './app';

/** The Gallery must be open. Those with this title, or else all. */
export function cards({ page }: App, title?: string) {
  const all = page.locator('.saved');
  return title === undefined ? all : all.filter({ has: page.getByText(title, { exact: true }) });
}

/**
 * The scenario and its view come back at the bare address, as one card. It looks from a second tab, so the first keeps
 * its history. Call it in the editor, once the scenario has been edited, and give each piece of work a title of its own.
 */
export async function expectWorkKept(app: App): Promise<void> {
  const other = new App(await app.page.context().newPage(), app.address);
  await other.page.addInitScript(SKIP_DRAWING);
  let title = 'Untitled';
  // Both the address and the autosave follow an edit after a moment, so each try starts afresh.
  await expect(async () => {
    await app.page.waitForTimeout(400);
    await other.page.goto('about:blank');
    await other.page.goto(app.address);
    await other.page.waitForURL(/#s=/, { timeout: 10_000 });
    const present = await app.scenario();
    expect(await other.scenario()).toEqual(present);
    title = present.title ?? title;
  }).toPass({ timeout: 40_000 });
  await other.button('Gallery').click();
  await expect(cards(other).first()).toBeVisible();
  for (const button of await other.button(/^Show all/).all()) await button.click();
  await expect(cards(other, title)).toHaveCount(1);
  await other.page.close();
}
