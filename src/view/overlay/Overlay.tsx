import { useMemo } from 'react';
import { centreOf } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';
import { useDocument } from '../../state/document';
import { controlsOnShow } from '../../state/exercise';
import { usePage } from '../../state/page';
import { useChart, useUnits, useViewOption } from '../../state/view';
import { PAGE_COLOURS } from '../colours';
import { isDryAt } from '../probeReadings';
import { formatPixel, type Projection } from '../projection';
import type { Shown } from '../shown';
import { FixtureHandles, Fixtures, isPiezometer } from './Fixtures';
import { FlatFractures } from './FlatFractures';
import { FractureHandles } from './FractureHandles';
import { GroupMarks } from './GroupMarks';
import { Handle } from './Handle';
import { isSelected } from './layer';
import { layerTags } from './LayerHandles';
import { ModelLabels } from './ModelLabels';
import { OutlineHandles } from './OutlineHandles';
import { Pipes, regimeTags } from './Pipes';
import { Plume } from './Plume';
import { ScaleBar } from './ScaleBar';
import { Sides } from './Sides';
import { sliceGrips } from './sliceGrips';
import { Spills } from './Spills';
import { Springs } from './Springs';
import { boxOfArrow, StressArrows, stressArrowsOf, stressTags } from './StressArrows';
import { SystemMarks } from './SystemMarks';
import { WaterTable } from './WaterTable';
import { Wells } from './Wells';
import { Isochrones, isochroneTags } from './Isochrones';
import { Rivers, riverTags } from './Rivers';
import { TraceMarks } from './TraceMarks';

interface Props {
  projection: Projection;
  scenario: Scenario;
  shown: Shown | null;
  isEditable: boolean;
  /** A figure has the colour of a card behind it, and its slices have no grips. */
  isFigure?: boolean;
  /** In an exercise or another's page, what is in the model may be dragged, but not its outline. */
  isRedrawable?: boolean;
}

/** Draws all that lies over the field. It is styled by attributes, so that it can be saved as it is. */
export function Overlay({ projection, scenario, shown, isEditable, isFigure = false, isRedrawable }: Props) {
  const solution = shown?.picture;
  const chosen = useDocument((state) => state.selection);
  const selection = isEditable ? chosen : null;
  const page = PAGE_COLOURS[usePage((state) => state.theme)];
  const colours = isFigure ? { ...page, paper: page.card } : page;
  const isInviting = usePage((state) => !state.hasEdited && state.tool === 'select') && isEditable && !selection;
  const showsProbes = ['probe', 'hydrograph', 'diagnostic'].includes(useChart() ?? '');
  const mayTurnStress = useDocument(
    (state) =>
      state.scenario === scenario &&
      controlsOnShow(state).some(
        ({ parameter, min, max }) => parameter === 'stress.azimuth' && (min ?? max) === undefined,
      ),
  );
  const units = useUnits();
  const isochrones = solution?.result.isochrones ?? [];
  const showsAxes = useViewOption('axes');
  const slices = useViewOption('slices');
  const selected = selection?.group ? null : selection;
  const fracture = scenario.fractures.find(({ id, hidden }) => !hidden && isSelected(selected, 'fractures', id));
  const offered = isInviting && solution && scenario.fractures.find(({ hidden }) => !hidden);
  const common = { projection, scenario, selection, isEditable };
  const { dimension } = projection.frame;
  const isFlat = dimension === 2;
  const hasSlices = !isFlat && solution?.rock.cells.length !== 0;
  const grips = hasSlices ? sliceGrips(projection, slices) : [];

  const { domain, boundaries, unconfined } = scenario;
  const bounded = useMemo(() => ({ domain, boundaries, unconfined }), [domain, boundaries, unconfined]);
  const { stress } = scenario;
  const arrows = useMemo(() => (stress ? stressArrowsOf(projection, stress) : []), [projection, stress]);
  return (
    <>
      <Sides {...common} scenario={bounded} colours={colours} />
      {shown?.systems && <SystemMarks projection={projection} origin={shown.picture.origin} systems={shown.systems} />}
      <Isochrones projection={projection} isochrones={isochrones}>
        {isEditable && <GroupMarks projection={projection} />}
        {isFlat && (
          <FlatFractures
            projection={projection}
            scenario={scenario}
            shown={shown}
            selectedSet={selection?.kind === 'sets' ? selection.id : null}
            isEditable={isEditable}
          />
        )}
      </Isochrones>
      {solution && <WaterTable projection={projection} solution={solution} />}
      <Rivers {...common} solution={solution} />
      <Pipes {...common} solution={solution} />
      {solution && <Springs projection={projection} solution={solution} />}
      {solution && scenario.tracer && <Plume projection={projection} picture={solution} />}
      <Fixtures {...common} showsProbes={showsProbes} />
      <Wells {...common} />
      <Spills {...common} />
      <ModelLabels
        {...{ projection, bounded, colours, isEditable, isFigure, hasSlices }}
        moment={solution?.moment}
        piezometers={scenario.probes.filter(isPiezometer).slice(0, 8)}
        keyTags={solution ? [...regimeTags(projection, solution), ...riverTags(projection, solution)] : []}
        featureTags={[
          ...isochroneTags(projection, scenario, isochrones, units),
          ...stressTags(arrows),
          ...scenario.zones.flatMap((zone) => layerTags(projection, zone)),
        ]}
        arrows={arrows.map(boxOfArrow)}
        springs={solution?.result.springs ?? []}
        dryProbes={
          shown
            ? shown.scenario.probes.filter((probe) => isPiezometer(probe) && isDryAt(shown, probe)).map(({ id }) => id)
            : []
        }
        wells={scenario.wells.map(({ at }) => at)}
        spills={(scenario.tracer?.releases ?? []).map(({ at }) => at)}
        isInviting={Boolean(offered)}
      />
      {stress && (
        <StressArrows {...{ projection, stress, arrows }} mayTurn={isEditable || mayTurnStress} mayScale={isEditable} />
      )}
      {showsAxes && projection.camera.zoom > 1.2 && <ScaleBar projection={projection} />}
      <g className="editing">
        {offered && (
          <g transform={`translate(${formatPixel(projection.toPixel(centreOf(offered)))})`}>
            <circle className="beckon" r={17} />
          </g>
        )}
        {!isFigure &&
          grips.map(({ name, at, move }) => (
            <Handle key={name} at={at} look="square" label={`Move the ${name} slice`} move={move} />
          ))}
        {isFlat && isRedrawable && <OutlineHandles {...common} />}
        {fracture && <FractureHandles projection={projection} fracture={fracture} />}
        <FixtureHandles {...common} />
        {isEditable && <TraceMarks projection={projection} />}
      </g>
    </>
  );
}
