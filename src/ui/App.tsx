import { X } from 'lucide-react';
import { lazy, Suspense, useEffect, useLayoutEffect } from 'react';
import { useAwaitsStep, useHasSteps } from '../state/concealment';
import { useDocument } from '../state/document';
import { dismissNotice, IS_EMBEDDED, usePage } from '../state/page';
import { useResults } from '../state/results';
import { useViewOption } from '../state/view';
import { Dialogs } from './dialogs/Dialogs';
import { ErrorBoundary } from '../view/ErrorBoundary';
import { Beside } from './explore/Beside';
import { saveScenario, useFileDrop } from './files';
import { IconButton } from './inputs/buttons';
import { Panel } from './panel/Panel';
import { Stage } from './Stage';
import { TopBar } from './TopBar';

const Guide = lazy(() => import('./guide/Guide'));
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

/** Sets the attributes and the title of the page, which lie outside React's tree. */
function PageAttributes() {
  const awaitsField = usePage((state) => state.awaitsField);
  const isInLab = usePage((state) => state.isInLab);
  const isLoading = (useAwaitsStep() && !isInLab) || awaitsField;
  const status = useResults((state) => (isLoading && state.status === 'done' ? 'running' : state.status));
  const theme = usePage((state) => state.theme);
  const title = useDocument((state) => state.scenario.title);
  const isPresenting = Boolean(useViewOption('present')) && !IS_EMBEDDED;
  useLayoutEffect(() => {
    for (const root of [document.documentElement, document.getElementById('root')!]) root.dataset.solve = status;
    document.documentElement.dataset.theme = theme;
    document.documentElement.dataset.present = String(isPresenting);
    document.title = title ? `${title} · Fissure` : 'Fissure';
  }, [status, theme, title, isPresenting]);
  return null;
}

function Editor() {
  const isPresenting = useViewOption('present');
  const isGuided = useViewOption('lesson') !== undefined || Boolean(isPresenting);
  useFileDrop();
  return (
    <div className="app">
      {!isPresenting && <TopBar />}
      <Stage isGuided={isGuided} />
      {isGuided ? (
        <Suspense>
          <Guide />
        </Suspense>
      ) : (
        <Panel />
      )}
      <Dialogs />
    </div>
  );
}

/** An exercise or a lesson keeps its words and controls; anything else is the model alone. */
function Embedded() {
  const isGuided = useHasSteps();
  const hasSide = useDocument(({ view }) => Boolean(view.sweep ?? view.withoutFractures));
  if (!isGuided && !hasSide) return <Stage isGuided={false} />;
  return (
    <div className="app">
      <Stage isGuided={isGuided} />
      {isGuided ? (
        <Guide />
      ) : (
        <aside className="panel" aria-label="Beside the model">
          <div className="sections">
            <Beside isFixed />
          </div>
        </aside>
      )}
    </div>
  );
}

const apology = (error: Error) => (
  <main className="stage-message" role="alert">
    <p>Something went wrong in the page ({error.message}). Save your scenario, or reload to go on.</p>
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
      <Suspense>{isInLab ? <Lab /> : IS_EMBEDDED ? <Embedded /> : <Editor />}</Suspense>
      <Notice />
    </ErrorBoundary>
  );
}
