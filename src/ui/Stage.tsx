import { ExternalLink, Scan } from 'lucide-react';
import { currentLink } from '../state/links';
import { undo, useDocument, useScenario } from '../state/document';
import { IS_EMBEDDED, usePage } from '../state/page';
import { solveAgain, useResults } from '../state/results';
import { useViewOption } from '../state/view';
import { resetCamera } from '../view/navigation';
import { Viewport } from '../view/Viewport';
import { Chart, ChartPicker } from './charts/Charts';
import { ColourBar } from './ColourBar';
import { ComparisonLabels, ExploreButtons } from './explore/Compare';
import { Sweep } from './explore/Sweep';
import { IconButton } from './inputs/buttons';
import { STRETCHES } from './panel/Boundaries';
import { Readout } from './Readout';
import { ToolBar } from './ToolBar';
import { useScenes } from './useScenes';

function Failure() {
  const failure = useResults((state) => state.failure);
  const canUndo = useDocument((state) => state.past.length > 0);
  if (!failure) return null;
  return (
    <div className="stage-message" role="alert">
      <b>{failure.isQuestion ? 'This will take a while' : 'No answer for this scenario'}</b>
      <p>{failure.message}</p>
      {failure.canRetry && (
        <button type="button" onClick={solveAgain}>
          {failure.isQuestion ? 'Solve anyway' : 'Solve again'}
        </button>
      )}
      {canUndo && (
        <button type="button" onClick={undo}>
          Undo the last edit
        </button>
      )}
    </div>
  );
}

function ToolHint({ isFlat }: { isFlat: boolean }) {
  const tool = usePage((state) => state.tool);
  const laying = usePage((state) => STRETCHES.find(([kind]) => kind === state.laying)?.[1]);
  if (tool === 'select') return null;
  if (tool === 'stretch')
    return <p className="tool-hint">{`Drag ${isFlat ? 'along' : 'across'} a side to lay the ${laying}`}</p>;
  const placing =
    (isFlat && tool !== 'well') || tool === 'pipe'
      ? `Drag on the rock to draw the ${tool}`
      : `Click to place the ${tool}`;
  return <p className="tool-hint">{tool === 'release' ? 'Click on the colours to release dye' : placing}</p>;
}

export function Stage({ isGuided }: { isGuided: boolean }) {
  const scenario = useScenario();
  const { shown, beside } = useScenes();
  const isStale = useResults((state) => state.isStale);
  const isDragging = useDocument((state) => state.gesture?.isDrag ?? false);
  const hasMoved = useDocument((state) => state.view.camera !== undefined);
  const isSweeping = useViewOption('sweep') !== undefined;
  const hasChart = useViewOption('chart') !== undefined;
  const hasTools = !IS_EMBEDDED && !isGuided;
  // Without an exercise to restrict it, a presentation keeps the handles.
  const isEditable = !isGuided || (scenario.exercise?.controls.some(({ parameter }) => parameter === 'drag') ?? true);
  return (
    <main className="stage" data-embedded={IS_EMBEDDED && !isGuided}>
      <div className="caption">
        <div tabIndex={(scenario.notes?.length ?? 0) > 200 ? 0 : undefined}>
          <h1>{scenario.title ?? 'Untitled'}</h1>
          {scenario.notes && <p>{scenario.notes}</p>}
        </div>
        {IS_EMBEDDED && (
          <IconButton
            icon={ExternalLink}
            label="Open in Fissure"
            onClick={() => open(currentLink(), '_blank', 'noopener')}
          />
        )}
      </div>
      {hasTools && <ToolBar />}
      <div className="model">
        <div className="viewports" role="group" aria-label="The model">
          {beside && <Viewport scenario={beside.scenario} shown={beside} isStale={false} isEditable={false} />}
          <Viewport scenario={scenario} shown={shown} isStale={isStale && !isDragging} isEditable={isEditable} />
        </div>
        <ComparisonLabels isSideBySide={Boolean(beside)} />
        <ToolHint isFlat={shown?.picture.rock.dimension !== 3} />
        {hasMoved && <IconButton icon={Scan} label="Reset the view" className="reset-view" onClick={resetCamera} />}
        <Failure />
      </div>
      {isSweeping && <Sweep isFixed={!hasTools} />}
      <div className="figures">
        <Readout />
        {shown && <ColourBar {...shown} />}
      </div>
      {(hasTools || hasChart) && (
        <div className="charts">
          {hasTools && (
            <div className="shelf">
              <ChartPicker />
              <ExploreButtons />
            </div>
          )}
          <Chart shown={shown} />
        </div>
      )}
    </main>
  );
}
