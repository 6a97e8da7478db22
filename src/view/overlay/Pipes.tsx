// Pipes with the water in them, and the places where springs flow.
import type { PipeField, Solution } from '../../core/results/solution';
import { add } from '../../geometry/vector';
import { formatNumber } from '../../io/format';
import type { Scenario } from '../../scenario/schema';
import type { Selection } from '../../state/document';
import { INK } from '../colours';
import { dragItem } from '../drag';
import { formatPixel, type Projection } from '../projection';

/** In pixels. */
const [NARROWEST, WIDEST, ARROW_SPACING] = [2, 11, 70];

const largestFlow = ({ flow }: PipeField): number => flow.reduce((most, water) => Math.max(most, Math.abs(water)), 0);

/** Whether it is turbulent, for each kind of flow in it. A dead end has neither. */
function regimesOf(pipe: PipeField): boolean[] {
  const least = 1e-4 * largestFlow(pipe);
  return [...new Set(pipe.isTurbulent.filter((_, k) => Math.abs(pipe.flow[k]) > least))];
}

export function describePipe(pipe: PipeField): string {
  const regimes = regimesOf(pipe);
  const regime = regimes.length > 1 ? 'partly turbulent' : regimes[0] ? 'turbulent' : 'laminar';
  return `${formatNumber(largestFlow(pipe), 2)} m³/s, ${regime}`;
}

/** Each stretch swells with its share of all the flow. */
function Water({ projection, solution: { pipes, origin, result } }: { projection: Projection; solution: Solution }) {
  const runs = new Map<string, { width: number; colour: string; d: string }>();
  let arrows = '';
  for (const { points, flow, isTurbulent } of pipes) {
    let sinceArrow = ARROW_SPACING / 2;
    for (const [k, water] of flow.entries()) {
      const share = Math.min(1, Math.abs(water) / result.flow);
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
  const regimes = [false, true].filter((state) => solution?.pipes.some((pipe) => regimesOf(pipe).includes(state)));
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
      {regimes.map((isTurbulent, row) => (
        <g key={row} transform={`translate(${projection.width - 154 - 102 * row} 18)`}>
          <rect y={-12} width={96} height={23} rx={11.5} fill={isTurbulent ? INK.turbulent : INK.laminar} />
          <text x={48} y={4.5} textAnchor="middle" fontSize={14} fontWeight={600} fill={INK.barrier}>
            {isTurbulent ? 'turbulent' : 'laminar'}
          </text>
        </g>
      ))}
    </g>
  );
}
