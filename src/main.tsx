import { startAddress } from './state/address';
import { startAutosave } from './state/autosave';
import { startBaseline } from './state/baseline';
import { useDocument } from './state/document';
import { IS_EMBEDDED, usePage } from './state/page';
import { startSolving } from './state/results';
import './ui/styles/index.css';

startAddress();
if (!IS_EMBEDDED) startAutosave();
startSolving();
startBaseline();
useDocument.subscribe(({ past, selection }) => {
  if ((past.length > 0 || selection) && !usePage.getState().hasEdited) usePage.setState({ hasEdited: true });
});

// The first solve is under way before React and three are even fetched.
void import('./ui/mount');
