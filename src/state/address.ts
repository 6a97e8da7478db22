// Opens what the address holds: a link, a lesson, or the id of work saved in this browser.
import { messageOf } from '../scenario/errors';
import { fromLink, isLink, mayBeNewer } from '../scenario/link';
import { parseScenario } from '../scenario/parse';
import { withStart } from '../scenario/steps';
import {
  currentAddress,
  intendedHash,
  startWritingAddress,
  stopWriting,
  wasPresenter,
  writeAddress,
} from './addressWriter';
import { openWork, visit } from './autosave';
import { openScenario, useDocument } from './document';
import { resumePresenting, stopPresenting } from './exercise';
import { dismissNotice, isLabAddress, notify, SAVES_WORK, usePage } from './page';
import { updateOrExplain } from './release';
import { listWork, readWork } from './savedWork';
import { IS_SINGLE_FILE, packedScenario } from './singleFile';

const NOT_SAVED_HERE =
  'This address names work that is not saved in this browser. A scenario that large must be shared as a file.\nWhat you see is not that work.';

const holdsSomething = (hash: string): boolean => isLink(hash) || /^#(lesson|work)=/.test(hash);

function openLink(hash: string): void {
  openScenario(withStart(fromLink(hash)));
  if (wasPresenter()) resumePresenting();
}

/** Returns whether the address could be opened. If it could not, the user has been told why. */
async function openHash(hash: string): Promise<boolean> {
  const named = new URLSearchParams(hash.slice(1));
  try {
    if (isLink(hash)) visit(() => openLink(hash));
    else if (named.has('lesson')) (await import('./lessons')).openLessonAt(named);
    else {
      const entry = await readWork(named.get('work')!);
      if (!entry) {
        notify(NOT_SAVED_HERE, true);
        return false;
      }
      openWork(entry);
    }
    dismissNotice();
    return true;
  } catch (error) {
    if (mayBeNewer(error) && !IS_SINGLE_FILE) await updateOrExplain(messageOf(error));
    else notify(`${messageOf(error)}\nWhat you see is not the linked scenario.`, true);
    return false;
  }
}

/** Returns whether the page was saved with a scenario. */
function openPacked(): boolean {
  const json = packedScenario();
  try {
    if (json) visit(() => openScenario(withStart(parseScenario(json))));
  } catch (error) {
    notify(`${messageOf(error)}\nWhat you see is not the scenario that this page was saved with.`, true);
  }
  return json !== null;
}

async function openLatestWork(): Promise<void> {
  const [latest] = SAVES_WORK ? await listWork() : [];
  const entry = latest && (await readWork(latest.id));
  try {
    if (!entry) return;
    openWork(entry);
    // The plain address is the way back to the whole editor, but not to an exercise's answers.
    if (!useDocument.getState().scenario.exercise) stopPresenting();
  } catch (error) {
    notify(`Your last autosave could not be opened, and is kept as it is. ${messageOf(error)}`, true);
  }
}

/** Opens what the address holds, or else the page's own scenario or the latest work, and keeps the address up to date from then on. */
export async function startAddress(): Promise<void> {
  const hash = intendedHash();
  addEventListener('hashchange', () => {
    const wasInLab = usePage.getState().isInLab;
    usePage.setState({ isInLab: isLabAddress() });
    stopWriting();
    // Coming back from the lab must not cost the history.
    const isUnchanged = wasInLab && location.href === currentAddress();
    if (!holdsSomething(location.hash)) writeAddress();
    else if (!isUnchanged) void openHash(location.hash);
  });
  const isOpen = holdsSomething(hash) && (await openHash(hash));
  if (!isOpen && !openPacked()) await openLatestWork();
  // A link that did not open stays in the address, to be tried again.
  if (!holdsSomething(hash) || (isOpen && (hash !== location.hash || hash.startsWith('#lesson=')))) writeAddress();
  startWritingAddress();
}
