// One piece of work is one entry, however often it is reopened or reloaded. A link, an example or a lesson becomes work
// only once it is edited; whatever else is opened is work at once.
import { create } from 'zustand';
import { unlessThrown } from '../io/unlessThrown';
import { LIMITS } from '../scenario/limits';
import { isForStudents, withStart } from '../scenario/steps';
import { openScenario, useDocument } from './document';
import { placeOfWork, workInHand } from './exercise';
import { linkIfItFits } from './links';
import { notify, SAVES_WORK, usePage } from './page';
import { findSameWork } from './sameWork';
import {
  type Entry,
  entryOf,
  migrateWork,
  newWorkId,
  readWork,
  saveAtOnce,
  saveWork,
  scenarioIn,
  setAsideIn,
  type Work,
} from './savedWork';
import { type SetAside, setAsideNow, shelve, useShelf } from './setAside';
import { askToPersist } from './storage';

const DELAY_MS = 250;
const RETRY_MS = 5000;

/** This tab writes to the entry with this id. */
export const useOwnEntry = create<{ id: string | null }>(() => ({ id: null }));
const own = (): string | null => useOwnEntry.getState().id;

/** Work waits here, by its id, until the browser has committed it, even once another scenario is open. */
const unsaved = new Map<string, Work>();
let timer: ReturnType<typeof setTimeout> | undefined;
let warning: string | null = null;
/** The work is compared with this, its last state, to tell what has changed. */
let seen = placeOfWork();
let wasEdited = false;
let isOpening = false;
/** This is the search for an entry that holds what was opened. Saving waits for it, or it would make a second entry. */
let search: Promise<void> | null = null;
let otherTabs: BroadcastChannel | undefined;

function advice(): string {
  if (!unsaved.has(own() ?? '')) return 'What you worked on before is lost if you close this tab.';
  const link = linkIfItFits();
  if (!link) return 'It is too large for the address as well, so save it as a file now.';
  return link.length > LIMITS.bookmark
    ? 'The address still holds it, but may be too long for a bookmark: save a file.'
    : 'The address still holds it: bookmark it, or save a file.';
}

function report(isSaved: boolean): void {
  if (isSaved) {
    if (warning && unsaved.size === 0) notify('Your work is being saved again.');
    if (unsaved.size === 0) warning = null;
    return;
  }
  const text = `This browser will not store your work. ${advice()}\nIf its storage is full, delete some work under Gallery.`;
  if (text !== warning) notify((warning = text), true);
}

/** Resolves to whether all is saved. A failure is tried again, as storage may be freed. */
export async function saveNow(): Promise<boolean> {
  clearTimeout(timer);
  for (let awaited; search && search !== awaited; ) await (awaited = search);
  const outcomes = await Promise.all(
    [...unsaved].map(async ([id, work]) => {
      const isSaved = await saveWork(entryOf(id, work));
      if (isSaved && unsaved.get(id) === work) unsaved.delete(id);
      // Firefox asks the user, who should not be stopped for that in the middle of an exercise.
      if (isSaved && !isForStudents(work.scenario)) askToPersist();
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
  const id = own() ?? newWorkId();
  unsaved.set(id, { scenario: workInHand(), setAside: setAsideNow() });
  useOwnEntry.setState({ id });
  saveAfter(delay);
  return id;
}

/** Gives the id of the entry that holds what is open, or soon will. */
export const workId = (): string => own() ?? keepWork();
export const isBeingEdited = (id: string): boolean => id === own();

/** Any other tab that has this entry open is now behind it, and must not write over it. */
// oxlint-disable-next-line unicorn/require-post-message-target-origin -- a channel has no target origin
export const tellOtherTabs = (id: string): void => otherTabs?.postMessage(id);

/** Goes on in another entry, with any changes that are not yet saved. */
function moveTo(id: string | null): void {
  const hasChanges = unsaved.delete(own() ?? '');
  useOwnEntry.setState({ id });
  if (hasChanges) keepWork();
}

async function setAsideWith(id: string): Promise<SetAside | undefined> {
  if (unsaved.has(id)) return unsaved.get(id)!.setAside;
  const entry = await readWork(id);
  return entry && setAsideIn(entry);
}

/** If an entry already holds what is open, as after a reload, the work goes on in that. */
export function rejoinEntry(): void {
  const waiting = [...unsaved].filter(([id]) => id !== own()).map(([id, { scenario }]) => [id, scenario] as const);
  const found: Promise<void> = findSameWork(workInHand(), new Map(waiting)).then(async (id) => {
    const setAside = id ? await setAsideWith(id) : undefined;
    if (search !== found) return;
    search = null;
    if (!id) return;
    // A link does not hold what was set aside, so the next save would drop it from the entry.
    shelve({ ...setAside, ...setAsideNow() });
    moveTo(id);
    if (wasEdited) tellOtherTabs(id);
  });
  search = found;
}

function beginWork(id: string | null): void {
  seen = placeOfWork();
  wasEdited = false;
  search = null;
  useOwnEntry.setState({ id });
  if (!id && !seen.view.lesson && SAVES_WORK) rejoinEntry();
}

function leaveWork(): void {
  const saysSo = wasEdited && own() !== null;
  void saveNow().then((isSaved) => {
    if (saysSo && isSaved && !usePage.getState().notice)
      notify('What you were working on is kept: find it under Gallery.');
  });
}

function openAs(id: string | null, open: () => void): void {
  isOpening = true;
  try {
    open();
  } finally {
    isOpening = false;
  }
  leaveWork();
  beginWork(id);
}

/** Opens a link, an example or a lesson, which is not the user's work until they edit it. */
export const visit = (open: () => void): void => openAs(null, open);

export const openWork = (entry: Entry): void =>
  openAs(entry.id, () => {
    openScenario(withStart(scenarioIn(entry)));
    shelve(setAsideIn(entry));
  });

/** Once an entry is deleted, what is open must not count on it. */
export function forgetWork(id: string): void {
  unsaved.delete(id);
  if (own() === id) useOwnEntry.setState({ id: null });
}

function follow(): void {
  if (isOpening) return;
  const before = seen;
  const now = (seen = placeOfWork());
  const isStudent = isForStudents(now);
  if (now.opening !== before.opening) {
    leaveWork();
    beginWork(null);
    if (!now.view.lesson) keepWork();
  } else if (now.view.lesson) {
    // Trying a lesson's controls is not work to come back to.
  } else if (isStudent !== isForStudents(before)) {
    // A look at the editor must not turn the student's entry into one that shows the answers.
    beginWork(null);
    if (isStudent) keepWork();
  } else if (now.scenario !== before.scenario) {
    // The other tabs hear of a drag at its first move.
    const { gesture } = useDocument.getState();
    const isMidDrag = gesture?.isDrag && gesture.start !== before.scenario;
    const id = keepWork(DELAY_MS);
    wasEdited = !isStudent;
    if (wasEdited && !isMidDrag) tellOtherTabs(id);
  } else if (own() && now.view !== before.view) keepWork(DELAY_MS);
}

/** A page that is closing cannot wait for the database. Returns whether all is saved. */
const saveBeforeLeaving = (): boolean => [...unsaved].map(([id, work]) => saveAtOnce(entryOf(id, work))).every(Boolean);

export function startAutosave(): void {
  void migrateWork();
  seen = placeOfWork();
  useDocument.subscribe(follow);
  // The shelf is filled just after the edit that it goes with.
  useShelf.subscribe(() => !isOpening && unsaved.has(own() ?? '') && keepWork(DELAY_MS));
  // A browser that blocks the channel blocks storage too, so its tabs share nothing.
  otherTabs = unlessThrown(() => new BroadcastChannel('fissure.work'));
  otherTabs?.addEventListener('message', ({ data }) => data === own() && moveTo(null));
  addEventListener('pagehide', saveBeforeLeaving);
  document.addEventListener('visibilitychange', () => document.hidden && (saveBeforeLeaving(), void saveNow()));
  addEventListener('beforeunload', (event) => {
    const isOnlyOwn = [...unsaved.keys()].every(isBeingEdited);
    if (!saveBeforeLeaving() && !(isOnlyOwn && linkIfItFits())) event.preventDefault();
  });
}
