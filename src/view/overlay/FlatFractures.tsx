import { memo } from 'react';
import { norm, vectorAt } from '../../core/geometry/vector';
import type { Solution } from '../../core/solution';
import type { Fracture, Scenario } from '../../scenario/schema';
import { INK } from '../colours';
import { dragItem } from '../drag';
import { looksLikeBarrier } from '../outlines';
import { formatPixel, type Projection } from '../projection';

const WIDTHS = 14;
const ARROW_SPACING = 52;

/** Conductors swell with the share of all the flow that they carry; arrowheads point the way. */
function ribbons(projection: Projection, { rock, fractures, origin, result }: Solution, widest: number) {
  const byWidth = Array.from({ length: WIDTHS + 1 }, () => '');
  const arrows: string[] = [];
  for (let facet = 0; facet < fractures.isBarrier.length; facet++) {
    const flow = vectorAt(fractures.flow, facet);
    const share = Math.min(1, norm(flow) / result.flow);
    if (!(share > 0.01)) continue;
    const [from, to] = [0, 1].map((k) =>
      projection.localToPixel(origin, vectorAt(rock.points, fractures.corners[3 * facet + k])),
    );
    const level = Math.round(WIDTHS * Math.sqrt(share));
    byWidth[level] += `M${formatPixel(from)}L${formatPixel(to)}`;
    const [dx, dy] = [flow[0] / norm(flow), -flow[1] / norm(flow)];
    const [start, end] = [from, to].map(([x, y]) => (x * dx + y * dy) / ARROW_SPACING);
    // One arrow wherever the distance along the flow passes a multiple of the spacing.
    for (
      let mark = Math.ceil(Math.min(start, end));
      mark < Math.max(start, end) && share > 0.04 && arrows.length < 2000;
      mark++
    ) {
      const t = (mark - start) / (end - start);
      const [x, y] = [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
      const size = 2 + (0.28 * widest * level) / WIDTHS;
      const wing = (side: number) =>
        formatPixel([x - size * (0.6 * dx + side * dy), y - size * (0.6 * dy - side * dx)]);
      arrows.push(`M${wing(1)}L${formatPixel([x + 0.6 * size * dx, y + 0.6 * size * dy])}L${wing(-1)}`);
    }
  }
  return { byWidth, arrows: arrows.join('') };
}

interface Props {
  projection: Projection;
  scenario: Scenario;
  solution: Solution | null;
  isEditable: boolean;
}

export const FlatFractures = memo(function FlatFractures({ projection, scenario, solution, isEditable }: Props) {
  const traceOf = ({ points = [] }: Fracture) => projection.path(points);
  const shown = scenario.fractures.filter(({ hidden }) => !hidden);
  const tracesOf = (barriers: boolean) =>
    shown
      .filter((fracture) => looksLikeBarrier(fracture, scenario) === barriers)
      .map(traceOf)
      .join('');
  const [conductors, barriers] = [tracesOf(false), tracesOf(true)];
  const weight = shown.length > 30 ? 0.45 : projection.width < 500 ? 0.75 : 1;
  const { byWidth, arrows } = solution ? ribbons(projection, solution, 16 * weight) : { byWidth: [], arrows: '' };
  const strokes = (colour: string, extra: number) => (
    <g stroke={colour}>
      <path d={conductors} strokeWidth={3 * weight + extra} />
      {byWidth.map(
        (d, level) => d && <path key={level} d={d} strokeWidth={weight * (3 + (13 * level) / WIDTHS) + extra} />,
      )}
    </g>
  );
  return (
    <g fill="none" strokeLinecap="round" strokeLinejoin="round">
      <path
        d={scenario.fractures
          .filter(({ hidden }) => hidden)
          .map(traceOf)
          .join('')}
        stroke={INK.casing}
        strokeWidth={1.5}
        strokeDasharray="2 6"
      />
      {strokes(INK.casing, 3 * weight)}
      {strokes(INK.conductor, 0)}
      <path d={arrows} stroke={INK.casing} strokeWidth={2.2 * weight} />
      <path d={barriers} stroke={INK.casing} strokeWidth={12 * weight} />
      <path d={barriers} stroke={INK.barrier} strokeWidth={9 * weight} />
      <path d={barriers} stroke={INK.casing} strokeWidth={5 * weight} strokeDasharray="1.5 7" strokeLinecap="butt" />
      {isEditable &&
        shown.map((fracture) => (
          <path
            key={fracture.id}
            className="grip"
            data-fracture={fracture.id}
            d={traceOf(fracture)}
            strokeWidth={26 * weight}
            onPointerDown={(press) => dragItem(press, projection, 'fractures', fracture.id)}
          />
        ))}
    </g>
  );
});
