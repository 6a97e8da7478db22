// Draws the rivers and drains within a map. Each stretch is coloured by whether it gains or loses, and swells with how much.
import { useId } from 'react';
import { passingFlow, type Reach, type Solution } from '../../core/results/solution';
import { distance } from '../../geometry/vector';
import { INK } from '../colours';
import { formatPixel, type Projection } from '../projection';
import type { Label } from './Labels';
import { Grip, isSelected, type LayerProps } from './layer';

/** These widths are in pixels. */
const WIDTH = { bed: 4, least: 3, most: 11 };
/** A stretch that trades less than this share of the greatest, for each metre, is drawn as neither gaining nor losing. */
const FAINT = 0.005;

const WAYS = [
  { words: 'river gains', colour: INK.gaining, isGaining: true },
  { words: 'river loses', colour: INK.losing, isGaining: false },
];

/** Gives each reach that trades water a strength from 0 to 1. A fracture's mouth has no length, and is measured against all the flow. */
function activeReaches(solution: Solution): (Reach & { strength: number })[] {
  const lengthOf = ({ ends }: Reach) => (ends.length > 1 ? distance(ends[0], ends[1]) : 0);
  const { reaches } = solution;
  const length = reaches.reduce((sum, reach) => sum + lengthOf(reach), 0);
  const traded = reaches.reduce((sum, { inflow }) => sum + Math.abs(inflow), 0);
  if (!(traded > 1e-6 * passingFlow(solution))) return [];
  return reaches
    .map((reach) => {
      const share = Math.abs(reach.inflow) / traded;
      return {
        ...reach,
        strength: Math.min(1, lengthOf(reach) > 0 ? (share * length) / lengthOf(reach) / 3 : 2 * share),
      };
    })
    .filter(({ strength }) => strength > FAINT);
}

/** Makes a key to the colours, in a corner. */
export function riverTags(projection: Projection, solution: Solution): Label[] {
  const active = activeReaches(solution);
  return WAYS.filter(({ isGaining }) => active.some(({ inflow }) => inflow < 0 === isGaining)).map(
    ({ words, colour }) => ({
      text: words,
      anchor: [projection.width - 60, projection.height],
      outward: [0, -1],
      gap: 4,
      fill: colour,
      ink: INK.barrier,
      hasNoLine: true,
    }),
  );
}

function Exchange({ projection, solution }: { projection: Projection; solution: Solution }) {
  const runs = new Map<string, { width: number; way: (typeof WAYS)[number]; d: string }>();
  for (const { ends, inflow, strength } of activeReaches(solution)) {
    const [from, to = from] = ends.map((end) => formatPixel(projection.localToPixel(solution.origin, end)));
    const width = Math.round(
      (WIDTH.least + (WIDTH.most - WIDTH.least) * Math.sqrt(strength)) * (ends.length > 1 ? 1 : 1.7),
    );
    const way = WAYS[Number(inflow > 0)];
    const key = `${width} ${way.words}`;
    runs.set(key, { width, way, d: `${runs.get(key)?.d ?? ''}M${from}L${to}` });
  }
  return (
    <>
      {[...runs].map(([key, { width, d }]) => (
        <path key={key} d={d} stroke={INK.table} strokeWidth={width + 4} />
      ))}
      {[...runs].map(([key, { width, way, d }]) => (
        <path key={`${key} water`} d={d} stroke={way.colour} strokeWidth={width} data-gaining={way.isGaining} />
      ))}
    </>
  );
}

export function Rivers({
  projection,
  scenario,
  selection,
  isEditable,
  solution,
}: LayerProps & { solution?: Solution }) {
  const clip = useId();
  if (scenario.rivers.length === 0) return null;
  const rivers = scenario.rivers.map(({ id, points, drain }) => ({ id, drain, d: projection.path(points) }));
  return (
    <g fill="none" strokeLinecap="round" strokeLinejoin="round">
      <clipPath id={clip}>
        <path d={projection.outline(scenario.domain)} />
      </clipPath>
      {rivers.map(({ id, d }) =>
        isSelected(selection, 'rivers', id) ? (
          <path key={id} d={d} stroke={INK.selected} strokeWidth={20} strokeOpacity={0.35} />
        ) : null,
      )}
      <g clipPath={`url(#${clip})`}>
        {rivers.map(({ id, d, drain }) => (
          <g key={id} data-river={id}>
            <path d={d} stroke={INK.casing} strokeWidth={WIDTH.bed + 3} />
            <path d={d} stroke={INK.table} strokeWidth={WIDTH.bed} strokeDasharray={drain ? '7 8' : undefined} />
          </g>
        ))}
        {solution && <Exchange projection={projection} solution={solution} />}
      </g>
      {isEditable && rivers.map(({ id, d }) => <Grip key={id} projection={projection} kind="rivers" id={id} d={d} />)}
    </g>
  );
}
