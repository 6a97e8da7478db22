// Pipes with the water in them, and the places where springs flow.
import { passingFlow, type PipeField, type Solution } from '../../core/results/solution';
import { add } from '../../geometry/vector';
import type { Units } from '../../io/readable';
import type { Scenario } from '../../scenario/schema';
import type { Selection } from '../../state/document';
import { INK } from '../colours';
import { dragItem } from '../drag';
import { formatPixel, type Projection } from '../projection';
import type { Label } from './Labels';

/** In pixels. */
const [NARROWEST, WIDEST, ARROW_SPACING] = [2, 11, 70];

const largestFlow = ({ flow }: PipeField): number => flow.reduce((most, water) => Math.max(most, Math.abs(water)), 0);

/** Whether it is turbulent, for each kind of flow in it. A dead end has neither. */
function regimesOf(pipe: PipeField): boolean[] {
  const least = 1e-4 * largestFlow(pipe);
  return [...new Set(pipe.isTurbulent.filter((_, k) => Math.abs(pipe.flow[k]) > least))];
}

export function describePipe(pipe: PipeField, units: Units): string {
  const regimes = regimesOf(pipe);
  const regime = regimes.length > 1 ? 'partly turbulent' : regimes[0] ? 'turbulent' : 'laminar';
  return `${units.amount(largestFlow(pipe), 'rate', 2)}, ${regime}`;
}

/** A key to the pipes' colours, in a corner. */
export function regimeTags(projection: Projection, { pipes }: Solution): Label[] {
  return [true, false]
    .filter((state) => pipes.some((pipe) => regimesOf(pipe).includes(state)))
    .map((isTurbulent) => ({
      text: isTurbulent ? 'turbulent' : 'laminar',
      anchor: [projection.width - 60, projection.height],
      outward: [0, -1],
      gap: 4,
      freedom: Infinity,
      fill: isTurbulent ? INK.turbulent : INK.laminar,
      ink: INK.barrier,
      hasNoLine: true,
    }));
}

/** Each stretch swells with its share of all the flow. */
function Water({ projection, solution }: { projection: Projection; solution: Solution }) {
  const { pipes, origin } = solution;
  const runs = new Map<string, { width: number; colour: string; d: string }>();
  let arrows = '';
  for (const { points, flow, isTurbulent } of pipes) {
    let sinceArrow = ARROW_SPACING / 2;
    for (const [k, water] of flow.entries()) {
      const share = Math.min(1, Math.abs(water) / passingFlow(solution));
      if (!(share > 1e-4)) continue;
      const [from, to] = [points[k], points[k + 1]].map((point) => projection.localToPixel(origin, point));
      const width = Math.round(NARROWEST + (WIDEST - NARROWEST) * Math.sqrt(share));
      const colour = isTurbulent[k] ? INK.turbulent : INK.laminar;
      const key = `${width} ${colour}`;
      runs.set(key, { width, colour, d: `${runs.get(key)?.d ?? ''}M${formatPixel(from)}L${formatPixel(to)}` });
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      sinceArrow += length;
      if (sinceArrow < ARROW_SPACING || share < 0.01) continue;
      sinceArrow = 0;
      const [dx, dy] = [0, 1].map((axis) => (4 * Math.sign(water) * (to[axis] - from[axis])) / length);
      arrows += `M${formatPixel([(from[0] + to[0]) / 2 - dx - dy, (from[1] + to[1]) / 2 - dy + dx])}l${dx + dy} ${dy - dx}l${dy - dx} ${-dx - dy}`;
    }
  }
  return (
    <>
      {[...runs].map(([key, { width, d }]) => (
        <path key={key} d={d} stroke={INK.barrier} strokeWidth={width + 3} />
      ))}
      {[...runs].map(([key, { width, colour, d }]) => (
        <path
          key={`${key} water`}
          d={d}
          stroke={colour}
          strokeWidth={width}
          data-turbulent={colour === INK.turbulent}
        />
      ))}
      <path d={arrows} stroke={INK.barrier} strokeWidth={2} />
    </>
  );
}

interface Props {
  projection: Projection;
  scenario: Scenario;
  selection: Selection | null;
  isEditable: boolean;
  solution?: Solution;
}

export function Pipes({ projection, scenario, selection, isEditable, solution }: Props) {
  const isSolid = projection.frame.dimension === 3;
  const springs = solution?.springs.map((corners) =>
    projection.path(
      corners.map((corner) => add(solution.origin, corner)),
      isSolid,
    ),
  );
  return (
    <g fill="none" strokeLinecap="round" strokeLinejoin="round">
      {springs && springs.length > 0 && (
        <path
          data-springs
          d={springs.join('')}
          opacity={isSolid ? 0.55 : 1}
          fill={isSolid ? INK.spring : 'none'}
          stroke={INK.spring}
          strokeWidth={isSolid ? 0.5 : 9}
        />
      )}
      {scenario.pipes.map(({ id, points }) => {
        const isSelected = selection?.kind === 'pipes' && selection.id === id;
        return (
          <path
            key={id}
            d={projection.path(points)}
            stroke={isSelected ? INK.selected : INK.barrier}
            strokeWidth={isSelected ? 17 : 5}
            strokeOpacity={isSelected ? 0.55 : 1}
          />
        );
      })}
      {solution && <Water projection={projection} solution={solution} />}
      {isEditable &&
        scenario.pipes.map(({ id, points }) => (
          <path
            key={id}
            className="grip"
            data-item={id}
            d={projection.path(points)}
            strokeWidth={18}
            onPointerDown={(press) => dragItem(press, projection, 'pipes', id)}
          />
        ))}
    </g>
  );
}
