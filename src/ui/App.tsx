import { X } from 'lucide-react';
import { lazy, Suspense, useEffect, useLayoutEffect } from 'react';
import { useDocument } from '../state/document';
import { dismissNotice, IS_EMBEDDED, usePage } from '../state/page';
import { useResults } from '../state/results';
import { Dialogs } from './dialogs/Dialogs';
import { ErrorBoundary } from './ErrorBoundary';
import { saveScenario, useFileDrop } from './files';
import { IconButton } from './inputs/buttons';
import { Panel } from './panel/Panel';
import { useShortcuts } from './shortcuts';
import { Stage } from './Stage';
import { TopBar } from './TopBar';

const Lab = lazy(() => import('./lab/Lab'));

const NOTICE_MS = 6000;

function Notice() {
  const notice = usePage((state) => state.notice);
  useEffect(() => {
    const timer = notice && !notice.isError ? setTimeout(dismissNotice, NOTICE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [notice]);
  if (!notice) return null;
  return (
    <div className="notice" data-error={notice.isError} role={notice.isError ? 'alert' : 'status'}>
      <p>{notice.text}</p>
      <IconButton icon={X} label="Dismiss" onClick={dismissNotice} />
    </div>
  );
}

/** What the page says about itself outside React's tree. */
function PageAttributes() {
  const status = useResults((state) => state.status);
  const theme = usePage((state) => state.theme);
  const title = useDocument((state) => state.scenario.title);
  useLayoutEffect(() => {
    for (const root of [document.documentElement, document.getElementById('root')!]) root.dataset.solve = status;
    document.documentElement.dataset.theme = theme;
    document.title = title ? `${title} · Fissure` : 'Fissure';
  }, [status, theme, title]);
  return null;
}

function Editor() {
  useShortcuts();
  useFileDrop();
  return (
    <div className="app">
      <TopBar />
      <Stage />
      <Panel />
      <Dialogs />
    </div>
  );
}

const apology = (error: Error) => (
  <main className="stage-message" role="alert">
    <p>Something went wrong in the page ({error.message}). Your scenario is kept in the address.</p>
    <button type="button" onClick={() => location.reload()}>
      Reload
    </button>
    <button type="button" onClick={saveScenario}>
      Save the scenario
    </button>
  </main>
);

export function App() {
  const isInLab = usePage((state) => state.isInLab);
  return (
    <ErrorBoundary fallback={apology}>
      <PageAttributes />
      <Suspense>{isInLab ? <Lab /> : IS_EMBEDDED ? <Stage /> : <Editor />}</Suspense>
      <Notice />
    </ErrorBoundary>
  );
}
