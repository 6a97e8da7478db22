// Keeps the address up to date. Browsers limit how often it may change: Safari throws after 100 changes in 30 seconds,
// and Chromium ignores them without a word.
import { unlessThrown } from '../io/unlessThrown';
import { useOwnEntry, workId } from './autosave';
import { useDocument } from './document';
import { beganPresentingHere } from './exercise';
import { appAddress, linkIfItFits } from './links';
import { isLabAddress, SAVES_WORK } from './page';
import { tabStorage } from './storage';

/**
 * A token bucket limits the rate. This many changes may come at once, and then one in each period: at most 90 in 30
 * seconds.
 */
const BURST = 30;
const PERIOD_MS = 500;
const RETRY_MS = 2000;
/** Orbiting changes the view at every frame. */
const VIEW_DELAY_MS = 200;
const BEHIND = 'fissure.behind';
/** The state of a history entry outlasts a reload, and is not passed on with its address. */
const PRESENTER = 'presenter';

export const wasPresenter = (): boolean => history.state === PRESENTER;

let allowance = BURST;
let countedAt = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let isBehind = false;
let isThrottled = false;

/** A scenario too large for a link is named by its saved entry. */
export const currentAddress = (): string =>
  linkIfItFits() ?? `${appAddress()}${location.search}${SAVES_WORK ? `#work=${workId()}` : '#'}`;

/** This is called when the user has gone to another address, which must not be overwritten. */
export function stopWriting(): void {
  clearTimeout(timer);
  isBehind = false;
  isThrottled = false;
}

function writeAfter(delay: number): void {
  clearTimeout(timer);
  isBehind = true;
  timer = setTimeout(writeAddress, delay);
}

export function writeAddress(): void {
  stopWriting();
  // A frame that was given its page as text has no address to keep.
  if (isLabAddress() || location.protocol === 'about:') return;
  allowance = Math.min(BURST, allowance + (performance.now() - countedAt) / PERIOD_MS);
  countedAt = performance.now();
  isThrottled = allowance < 1;
  if (isThrottled) return writeAfter((1 - allowance) * PERIOD_MS);
  const address = new URL(currentAddress()).href;
  if (address === location.href && wasPresenter() === beganPresentingHere()) return;
  allowance--;
  // If the browser refuses the change or ignores it, it is tried again.
  unlessThrown(() => history.replaceState(beganPresentingHere() ? PRESENTER : null, '', address));
  if (location.href !== address) writeAfter(RETRY_MS);
}

/**
 * Gives the address's hash. If the page was reloaded while its address was out of date, it gives the hash that it
 * should have had.
 */
export function intendedHash(): string {
  const [stale, fresh] = tabStorage.read(BEHIND)?.split(' ') ?? [];
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  tabStorage.remove(BEHIND);
  return stale === location.hash && navigation?.type !== 'navigate' ? fresh : location.hash;
}

export function startWritingAddress(): void {
  useDocument.subscribe((state, before) => {
    const dragEnded = before.gesture?.isDrag && !state.gesture;
    // Playing changes the view at every frame, which must not put off a write that is already waiting its turn.
    if (state.scenario === before.scenario && (state.view === before.view || isThrottled) && !dragEnded) return;
    stopWriting();
    if (state.gesture?.isDrag) isBehind = true;
    else if (state.scenario === before.scenario && !dragEnded) writeAfter(VIEW_DELAY_MS);
    // The write waits a moment, as whoever opened a scenario may yet say which entry it came from.
    else queueMicrotask(writeAddress);
  });
  useOwnEntry.subscribe(({ id }, before) => {
    if (id && id !== before.id && location.hash.startsWith('#work=')) queueMicrotask(writeAddress);
  });
  addEventListener('pagehide', () => {
    if (isBehind && !isLabAddress()) tabStorage.write(BEHIND, `${location.hash} ${new URL(currentAddress()).hash}`);
  });
}
