// Puts a scenario into the single file that holds the whole app, and reads it back.

/** The build writes the app with no scenario under this name, beside `index.html`. */
export const TEMPLATE_NAME = 'single-file.html';

/** Mail and course systems refuse larger attachments. */
export const MOST_PAGE_BYTES = 4e6;

/** The scenario stands between these tags, as data that the browser never runs. */
export const SCENARIO_SLOT = ['<script id="scenario" type="application/json">', '</script>'];

function slotIn(page: string): [number, number] | null {
  const [opening, closing] = SCENARIO_SLOT;
  const start = page.indexOf(opening);
  const end = page.indexOf(closing, start);
  return start < 0 || end < 0 ? null : [start + opening.length, end];
}

/** Gives the JSON that a saved page holds, or null if the text is no such page. */
export function scenarioInPage(page: string): string | null {
  const slot = /^\s*<!doctype html/i.test(page) ? slotIn(page) : null;
  return slot && page.slice(...slot);
}

/** A title could end the script's tag, so the JSON writes each < as its escape. */
export function pageWith(template: string, scenario: object): string {
  const slot = slotIn(template);
  if (!slot) throw new Error(`${TEMPLATE_NAME} is not the file that Fissure built`);
  return template.slice(0, slot[0]) + JSON.stringify(scenario).replaceAll('<', '\\u003c') + template.slice(slot[1]);
}

/** Gives the bytes by which a page is over its limit. It is negative if there is room left. */
export const excessOf = (page: string): number => new TextEncoder().encode(page).length - MOST_PAGE_BYTES;

export function sizeWarning(page: string): string | null {
  const excess = excessOf(page);
  const megabytes = ((MOST_PAGE_BYTES + excess) / 1e6).toFixed(1);
  return excess > 0 ? `The page has ${megabytes} MB, which some mail and course systems refuse.` : null;
}
