import { messageOf } from '../scenario/errors';
import { fromLink, isLink, toLink } from '../scenario/link';
import { reopen, savedWork } from './autosave';
import { openScenario, setView, useDocument, wholeScenario } from './document';
import { dismissNotice, IS_EMBEDDED, isLabAddress, notify, usePage } from './page';

/** Browsers limit how often the address may change, and orbiting changes the view at every frame. */
const VIEW_DELAY_MS = 200;

export const appAddress = (): string => location.origin + location.pathname;

export const currentLink = (query = ''): string => toLink(wholeScenario(), appAddress() + query);

const isLessonAddress = (): boolean => location.hash.startsWith('#lesson=');
const holdsSomething = (): boolean => isLink(location.hash) || isLessonAddress();

function writeAddress(): void {
  if (isLabAddress()) return;
  try {
    history.replaceState(null, '', currentLink(location.search));
  } catch (error) {
    // An address that held an older scenario would be worse than none.
    if (!(error instanceof DOMException)) history.replaceState(null, '', appAddress() + location.search);
  }
}

/** Returns whether the address held a readable link. */
function openAddress(): boolean {
  if (isLessonAddress()) {
    void import('./lessons').then(({ openLessonAt }) => openLessonAt(new URLSearchParams(location.hash.slice(1))));
    return true;
  }
  if (!isLink(location.hash)) return false;
  try {
    openScenario(fromLink(location.hash));
    dismissNotice();
    return true;
  } catch (error) {
    notify(`${messageOf(error)}\nWhat you see is not the linked scenario.`, true);
    return false;
  }
}

function openLatestWork(): void {
  const [latest] = IS_EMBEDDED ? [] : savedWork();
  try {
    if (!latest) return;
    openScenario(reopen(latest));
    // The plain address is the way back to the whole editor.
    setView({ present: undefined });
  } catch (error) {
    notify(`Your last autosave could not be opened, and is kept as it is. ${messageOf(error)}`, true);
  }
}

/** Opens what the address holds, or else the latest work, and keeps the address up to date from then on. */
export function startAddress(): void {
  if (!openAddress()) openLatestWork();
  if (!holdsSomething()) writeAddress();
  addEventListener('hashchange', () => {
    const wasInLab = usePage.getState().isInLab;
    usePage.setState({ isInLab: isLabAddress() });
    // Coming back from the lab must not cost the history.
    const isUnchanged = wasInLab && location.href === currentLink(location.search);
    if (!holdsSomething()) writeAddress();
    else if (!isUnchanged) openAddress();
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  useDocument.subscribe((state, before) => {
    const dragEnded = before.gesture?.isDrag && !state.gesture;
    if (state.scenario === before.scenario && state.view === before.view && !dragEnded) return;
    clearTimeout(timer);
    if (state.gesture?.isDrag) return;
    if (state.scenario === before.scenario && !dragEnded) timer = setTimeout(writeAddress, VIEW_DELAY_MS);
    else writeAddress();
  });
}
