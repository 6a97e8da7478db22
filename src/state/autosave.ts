// Each scenario that is opened and then edited is saved as an entry of its own, so that neither a link nor another tab can
// overwrite earlier work.
import type { Scenario } from '../scenario/schema';
import { openScenario, useDocument, wholeScenario } from './document';
import { linkIfItFits } from './links';
import { notify, usePage } from './page';
import { type Entry, entryOf, migrateWork, newWorkId, saveAtOnce, saveWork, scenarioIn } from './savedWork';

const DELAY_MS = 250;
const RETRY_MS = 5000;

/** The entry that this tab writes to, and the one that the scenario was opened from. */
let [own, source]: (string | null)[] = [null, null];
/** By id. An entry stays here until the browser has committed it, also once another scenario is open. */
const unsaved = new Map<string, Scenario>();
let timer: ReturnType<typeof setTimeout> | undefined;
let warning: string | null = null;

function report(isSaved: boolean): void {
  if (isSaved) {
    if (warning && unsaved.size === 0) notify('Your work is being saved again.');
    if (unsaved.size === 0) warning = null;
    return;
  }
  const advice =
    !own || !unsaved.has(own)
      ? 'What you worked on before is lost if you close this tab.'
      : linkIfItFits()
        ? 'The address still holds it: bookmark it, or save a file.'
        : 'It is too large for the address as well, so save it as a file now.';
  const text = `This browser will not store your work. ${advice}\nIf its storage is full, delete some work under Gallery.`;
  if (text !== warning) notify((warning = text), true);
}

/** Resolves to whether all is saved. A failure is tried again, as storage may be freed. */
export async function saveNow(): Promise<boolean> {
  clearTimeout(timer);
  const outcomes = await Promise.all(
    [...unsaved].map(async ([id, scenario]) => {
      const isSaved = await saveWork(entryOf(id, scenario));
      if (isSaved && unsaved.get(id) === scenario) unsaved.delete(id);
      return isSaved;
    }),
  );
  const isSaved = outcomes.every(Boolean);
  if (outcomes.length > 0) report(isSaved);
  if (!isSaved) saveAfter(RETRY_MS);
  return isSaved;
}

function saveAfter(delay: number): void {
  clearTimeout(timer);
  timer = setTimeout(() => void saveNow(), delay);
}

/** Saves what is open, edited or not, and returns its id. */
export function keepWork(delay = 0): string {
  unsaved.set((own ??= newWorkId()), wholeScenario());
  saveAfter(delay);
  return own;
}

/** Of the entry that holds what is open, or soon will. */
export const workId = (): string => own ?? source ?? keepWork();
export const isBeingEdited = (id: string): boolean => id === own;

export function openWork(entry: Entry): void {
  openScenario(scenarioIn(entry));
  source = entry.id;
}

/** Once an entry is deleted, what is open must not count on it. */
export function forgetWork(id: string): void {
  unsaved.delete(id);
  if (own === id) own = null;
  if (source === id) source = null;
}

/** A page that is closing cannot wait for the database. Returns whether all is saved. */
const saveBeforeLeaving = (): boolean =>
  [...unsaved].map(([id, scenario]) => saveAtOnce(entryOf(id, scenario))).every(Boolean);

export function startAutosave(): void {
  void migrateWork();
  useDocument.subscribe((state, before) => {
    if (state.opening !== before.opening) {
      const wasEdited = own !== null;
      own = source = null;
      void saveNow().then((isSaved) => {
        if (wasEdited && isSaved && !usePage.getState().notice)
          notify('What you were working on is kept: find it under Gallery.');
      });
    } else if (state.view.lesson) {
      // Trying a lesson's controls is not work to come back to.
    } else if (state.scenario !== before.scenario || (own && state.view !== before.view)) keepWork(DELAY_MS);
  });
  addEventListener('pagehide', saveBeforeLeaving);
  document.addEventListener('visibilitychange', () => document.hidden && (saveBeforeLeaving(), void saveNow()));
  addEventListener('beforeunload', (event) => {
    const isOnlyOwn = [...unsaved.keys()].every((id) => id === own);
    if (!saveBeforeLeaving() && !(isOnlyOwn && linkIfItFits())) event.preventDefault();
  });
}
