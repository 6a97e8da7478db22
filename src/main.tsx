import { createRoot } from 'react-dom/client';
import { startAddress } from './state/address';
import { startAutosave } from './state/autosave';
import { startBaseline } from './state/baseline';
import { useDocument } from './state/document';
import { IS_EMBEDDED, usePage } from './state/page';
import { startSolving } from './state/results';
import { App } from './ui/App';
import './ui/styles/index.css';

startAddress();
if (!IS_EMBEDDED) startAutosave();
startSolving();
startBaseline();
useDocument.subscribe(({ past, selection }) => {
  if ((past.length > 0 || selection) && !usePage.getState().hasEdited) usePage.setState({ hasEdited: true });
});

createRoot(document.getElementById('root')!).render(<App />);
