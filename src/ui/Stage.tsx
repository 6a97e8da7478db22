import { Scan } from 'lucide-react';
import { type CSSProperties, useMemo, useRef } from 'react';
import { withRockConcealed } from '../scenario/homework/hiding';
import { useAwaitsStep, useHidden } from '../state/concealment';
import { controlsOnShow } from '../state/exercise';
import { endOf } from '../scenario/defaults';
import { useDocument, useScenario } from '../state/document';
import { IS_EMBEDDED, usePage } from '../state/page';
import { useChart, useFrame } from '../state/view';
import { resetCamera } from '../view/navigation';
import { SurveyMarks } from '../view/overlay/SurveyMarks';
import { Viewport } from '../view/Viewport';
import { Chart, ChartPicker } from './charts/Charts';
import { Caption } from './Caption';
import { ExploreButtons } from './explore/Compare';
import { Failure } from './Failure';
import { Legend } from './Legend';
import { IconButton } from './inputs/buttons';
import { STRETCHES } from './panel/Boundaries';
import { Readout } from './Readout';
import { StageTabs, useFront } from './StageTabs';
import { Clock } from './time/Clock';
import { ToolBar } from './ToolBar';
import { PlumeKey } from './tracer/PlumeKey';
import { useChartPlace } from './useChartPlace';
import { useScenes } from './useScenes';
import { useIsFaded } from './useSolveState';
import { TraceBar } from './site/TraceBar';

function ToolHint() {
  const isFlat = useFrame().dimension === 2;
  const tool = usePage((state) => state.tool);
  const laying = usePage((state) => STRETCHES.find(([kind]) => kind === state.laying)?.[1]);
  if (tool === 'select') return null;
  if (tool === 'trace') return isFlat && <TraceBar />;
  if (tool === 'stretch')
    return <p className="tool-hint">{`Drag ${isFlat ? 'along' : 'across'} a side to lay the ${laying}`}</p>;
  if (tool === 'release') return <p className="tool-hint">Click in the rock or on a fracture to spill</p>;
  const isDrawn = (isFlat && tool !== 'well') || tool === 'pipe';
  return <p className="tool-hint">{isDrawn ? `Drag on the rock to draw the ${tool}` : `Click to place the ${tool}`}</p>;
}

function Model({ isEditable, isRedrawable }: { isEditable: boolean; isRedrawable: boolean }) {
  const whole = useScenario();
  const { shown } = useScenes();
  const { field, rock, headline, readings } = useHidden();
  const scenario = useMemo(() => (rock ? withRockConcealed(whole) : whole), [rock, whole]);
  return (
    <Viewport
      scenario={scenario}
      shown={field ? null : shown}
      isStale={useIsFaded() && !field}
      isEditable={isEditable && !rock}
      isRedrawable={isRedrawable}
      isBlank={field}
      hasTip={!headline && !readings?.length}
    >
      {(projection) => <SurveyMarks projection={projection} />}
    </Viewport>
  );
}

/** Only the stage's parts follow the scenario and the answer, so that a drag does not render the whole of it. */
export function Stage({ isGuided }: { isGuided: boolean }) {
  const isFaded = useIsFaded();
  const hasTracer = useDocument((state) => state.scenario.tracer !== undefined);
  const hasMoved = useDocument((state) => state.view.camera !== undefined);
  const hidden = useHidden();
  const model = useRef<HTMLDivElement>(null);
  const chart = useChart();
  // A chart that waits for a prediction keeps its room. One that is hidden with the results gives it to the model.
  const isChartGone = !useAwaitsStep() && hidden.headline && hidden.chart;
  const place = useChartPlace(model, isChartGone ? undefined : chart);
  const isFolded = place?.where === 'folded';
  const [front, setFront] = useFront(isGuided);
  const end = useDocument((state) => endOf(state.scenario));
  const hasTools = !IS_EMBEDDED && !isGuided;
  const mayDrag = useDocument((state) => controlsOnShow(state).some(({ parameter }) => parameter === 'drag'));
  return (
    <main
      className="stage"
      data-embedded={IS_EMBEDDED && !isGuided}
      data-hides-chart={Boolean(hidden.chart)}
      data-chart-place={place?.where}
      data-front={isFolded ? front : undefined}
    >
      <Caption isEditable={hasTools} />
      <Readout offersUnits={hasTools} />
      {hasTools && <ToolBar />}
      {isFolded && <StageTabs front={front} onPick={setFront} />}
      <div ref={model} id="stage-model" className="model" role="group" aria-label="The model">
        <Model isEditable={!isGuided || mayDrag} isRedrawable={hasTools} />
        <ToolHint />
        {hasMoved && <IconButton icon={Scan} label="Reset the view" className="reset-view" onClick={resetCamera} />}
        <Failure />
      </div>
      {end && <Clock end={end}>{hasTracer && !hidden.field && <PlumeKey isStale={isFaded} />}</Clock>}
      <div className="shelf">
        {hasTools && (
          <div className="chips">
            <ChartPicker isHidden={isFolded && front === 'model'} onShow={() => setFront('chart')} />
            <ExploreButtons />
          </div>
        )}
        {!hidden.field && !hidden.legend && <Legend hasSwitches={hasTools} />}
      </div>
      {place && (
        <div id="stage-chart" className="charts" style={{ '--chart-height': `${place.height}rem` } as CSSProperties}>
          <Chart isFixed={!hasTools} />
        </div>
      )}
    </main>
  );
}
