import { centreOf } from '../../scenario/pose';
import type { Scenario } from '../../scenario/schema';
import { useDocument } from '../../state/document';
import { usePage } from '../../state/page';
import { useViewOption } from '../../state/view';
import { PAGE_COLOURS } from '../colours';
import type { Projection } from '../projection';
import type { Shown } from '../scene/Scene';
import { Axes } from './Axes';
import { FixtureHandles, Fixtures } from './Fixtures';
import { FlatFractures } from './FlatFractures';
import { FractureHandles } from './FractureHandles';
import { Pipes } from './Pipes';
import { Sides } from './Sides';
import { SliceHandles } from './SliceHandles';

function Invitation({ projection, scenario }: { projection: Projection; scenario: Scenario }) {
  const fracture = scenario.fractures.find(({ hidden }) => !hidden);
  // It would cover the borehole or the pipe, which is what such a scenario is about.
  if (!fracture || scenario.pipes.length > 0 || scenario.wells.some(({ to }) => to)) return null;
  const [x, y] = projection.toPixel(centreOf(fracture));
  return (
    <g className="invitation" transform={`translate(${x} ${y - 14})`}>
      <path
        d="M0 0l-8-10h-50a10 10 0 0 1-10-10v-12a10 10 0 0 1 10-10h116a10 10 0 0 1 10 10v12a10 10 0 0 1-10 10h-50z"
        fill="#fff"
      />
      <text y={-20} textAnchor="middle" fontSize={16} fontWeight={650} fill="#18212e">
        {projection.frame.dimension === 2 ? 'Drag me' : 'Click me'}
      </text>
    </g>
  );
}

interface Props {
  projection: Projection;
  scenario: Scenario;
  shown: Shown | null;
  isEditable: boolean;
}

/** All that is drawn over the field. It is styled by attributes, so that it can be copied into a picture as it is. */
export function Overlay({ projection, scenario, shown, isEditable }: Props) {
  const solution = shown?.picture;
  const chosen = useDocument((state) => state.selection);
  const selection = isEditable ? chosen : null;
  const colours = PAGE_COLOURS[usePage((state) => state.theme)];
  const isInviting = usePage((state) => !state.hasEdited && state.tool === 'select') && isEditable && !selection;
  const showsProbes = useViewOption('chart') === 'probe';
  const fracture = scenario.fractures.find(
    ({ id, hidden }) => !hidden && selection?.kind === 'fractures' && selection.id === id,
  );
  const common = { projection, scenario, selection, isEditable };
  const isFlat = projection.frame.dimension === 2;
  return (
    <svg
      className="overlay"
      width={projection.width}
      height={projection.height}
      aria-hidden="true"
      fontFamily="'Inter Variable', system-ui, sans-serif"
    >
      {useViewOption('axes') && <Axes projection={projection} colour={colours.faint} />}
      <Sides {...common} colours={colours} />
      {isFlat && (
        <FlatFractures
          projection={projection}
          scenario={scenario}
          shown={shown}
          selectedSet={selection?.kind === 'sets' ? selection.id : null}
          isEditable={isEditable}
        />
      )}
      <Pipes {...common} solution={solution} />
      <Fixtures {...common} showsProbes={showsProbes} />
      <g className="editing">
        {!isFlat && solution?.rock.cells.length !== 0 && <SliceHandles projection={projection} />}
        {fracture && <FractureHandles projection={projection} fracture={fracture} />}
        <FixtureHandles {...common} />
        {isInviting && solution && <Invitation projection={projection} scenario={scenario} />}
      </g>
    </svg>
  );
}
