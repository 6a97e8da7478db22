import { startAddress } from './state/address';
import { startAutosave } from './state/autosave';
import { startBaseline } from './state/baseline';
import { startClock } from './state/clock';
import { useDocument } from './state/document';
import { SAVES_WORK, usePage } from './state/page';
import { startSolving } from './state/results';
import { keepSetAsideOverReload } from './state/setAside';
import { IS_SINGLE_FILE } from './state/singleFile';
import { startKeepingStepStarts } from './state/stepStart';
import './ui/styles/index.css';

async function start(): Promise<void> {
  await startAddress();
  if (SAVES_WORK) startAutosave();
  keepSetAsideOverReload();
  startSolving();
  startBaseline();
  startKeepingStepStarts();
  startClock();
  useDocument.subscribe(({ past, selection }) => {
    if ((past.length > 0 || selection) && !usePage.getState().hasEdited) usePage.setState({ hasEdited: true });
  });
  // The first solve is under way before React and three are even fetched.
  await import('./ui/mount');
}

// A frame with no origin can fetch no worker, and keeps the message that public/sandbox.js shows.
// Not a top-level await: the lessons, which an address may need, import this module's chunk.
if (window.origin !== 'null' || IS_SINGLE_FILE) void start();
