import { ExternalLink, Scan } from 'lucide-react';
import { currentLink } from '../state/address';
import { undo, useDocument, useScenario } from '../state/document';
import { IS_EMBEDDED, usePage } from '../state/page';
import { solveAgain, useResults } from '../state/results';
import { resetCamera } from '../view/navigation';
import { Viewport } from '../view/Viewport';
import { Charts } from './charts/Charts';
import { ColourBar } from './ColourBar';
import { IconButton } from './inputs/buttons';
import { Readout } from './Readout';
import { ToolBar } from './ToolBar';
import { useShown } from './useShown';

function Failure() {
  const failure = useResults((state) => state.failure);
  const canUndo = useDocument((state) => state.past.length > 0);
  if (!failure) return null;
  return (
    <div className="stage-message" role="alert">
      <b>No answer for this scenario</b>
      <p>{failure.message}</p>
      {failure.canRetry && (
        <button type="button" onClick={solveAgain}>
          Solve again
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
  if (tool === 'select') return null;
  const placing = isFlat && tool !== 'well' ? `Drag on the rock to draw the ${tool}` : `Click to place the ${tool}`;
  return <p className="tool-hint">{tool === 'release' ? 'Click on the colours to release dye' : placing}</p>;
}

export function Stage() {
  const scenario = useScenario();
  const shown = useShown();
  const isStale = useResults((state) => state.isStale);
  const isDragging = useDocument((state) => state.gesture?.isDrag ?? false);
  const hasMoved = useDocument((state) => state.view.camera !== undefined);
  return (
    <main className="stage" data-embedded={IS_EMBEDDED}>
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
      {!IS_EMBEDDED && <ToolBar />}
      <div className="model">
        <div className="viewports" role="group" aria-label="The model">
          <Viewport scenario={scenario} shown={shown} isStale={isStale && !isDragging} isEditable />
        </div>
        <ToolHint isFlat={shown?.picture.rock.dimension !== 3} />
        {hasMoved && <IconButton icon={Scan} label="Reset the view" className="reset-view" onClick={resetCamera} />}
        <Failure />
      </div>
      <div className="figures">
        <Readout />
        {shown && <ColourBar shading={shown.shading} />}
      </div>
      {!IS_EMBEDDED && <Charts shown={shown} />}
    </main>
  );
}
