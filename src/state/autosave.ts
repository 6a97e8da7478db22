// Each scenario that is opened and then edited is saved under a key of its own, so no link can overwrite earlier work.
import { compact, parseScenario } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';
import { useDocument, wholeScenario } from './document';
import { notify } from './page';
import { readStored, removeStored, storedKeys, writeStored } from './storage';

const PREFIX = 'fissure.work.';
const MOST_SAVED = 100;
const DELAY_MS = 250;

export interface SavedWork {
  key: string;
  savedAt: number;
  title: string;
  /** Not yet checked: see `reopen`. */
  scenario: unknown;
}

/** Newest first. */
export function savedWork(): SavedWork[] {
  const read = (key: string): SavedWork[] => {
    try {
      const { savedAt, scenario } = JSON.parse(readStored(key) ?? '');
      return [{ key, savedAt: Number(savedAt) || 0, title: String(scenario.title ?? 'Untitled'), scenario }];
    } catch {
      return [];
    }
  };
  return storedKeys()
    .filter((key) => key.startsWith(PREFIX))
    .flatMap(read)
    .sort((a, b) => b.savedAt - a.savedAt);
}

export const reopen = (work: SavedWork): Scenario => parseScenario(work.scenario);

export function startAutosave(): void {
  let key: string | null = null;
  let unsaved: Scenario | null = null;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let hasWarned = false;

  const flush = (): void => {
    clearTimeout(timer);
    if (!unsaved) return;
    if (!key) for (const old of savedWork().slice(MOST_SAVED - 1)) removeStored(old.key);
    key ??= `${PREFIX}${Date.now().toString(36)}${Math.random().toString(36).slice(2, 6)}`;
    const isSaved = writeStored(key, JSON.stringify({ savedAt: Date.now(), scenario: compact(unsaved) }));
    unsaved = null;
    if (isSaved || hasWarned) return;
    hasWarned = true;
    notify('This browser will not store your work. The address still holds it: bookmark it, or save a file.');
  };

  useDocument.subscribe((state, before) => {
    if (state.opening !== before.opening) {
      flush();
      if (key && !hasWarned) notify('What you were working on is kept: find it under Gallery.');
      key = null;
    } else if (state.view.lesson) {
      // Trying a lesson's controls is not work to come back to.
    } else if (state.scenario !== before.scenario || ((key || unsaved) && state.view !== before.view)) {
      unsaved = wholeScenario(state);
      clearTimeout(timer);
      timer = setTimeout(flush, DELAY_MS);
    }
  });
  addEventListener('pagehide', flush);
  document.addEventListener('visibilitychange', flush);
}
