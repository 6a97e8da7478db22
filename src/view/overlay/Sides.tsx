import { clipToBox, makePiece } from '../../geometry/piece';
import { segmentsOf } from '../../geometry/shapes';
import { distance, dot, mean, scale, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import { formatNumber } from '../../io/format';
import { sidesOf } from '../../scenario/defaults';
import { type SideOutline, sideOutlines } from '../../scenario/outlines';
import type { Boundary, Scenario } from '../../scenario/schema';
import { select, type Selection } from '../../state/document';
import { boundaryOn, selectSide } from '../../state/items';
import { INK, type PAGE_COLOURS } from '../colours';
import { startDrag } from '../drag';
import type { Projection } from '../projection';

const OPEN = '#1483d6';

export function describeBoundary({ head, inflow }: Boundary): string {
  const value = head ?? inflow ?? 0;
  const amount =
    typeof value === 'string'
      ? value.length > 14
        ? `${value.slice(0, 13)}…`
        : value
      : `${formatNumber(value)} ${head === undefined ? 'm/s' : 'm'}`;
  return `${head === undefined ? 'inflow' : 'head'} ${typeof value === 'string' ? '= ' : ''}${amount}`;
}

/** The parts of a side that a boundary covers. */
function coveredParts(
  { within }: Boundary,
  { corners }: SideOutline,
  { dimension, width }: Projection['frame'],
): Vec3[][] {
  if (!within) return [corners];
  const box = { min: toVec3(within.min), max: toVec3(within.max) };
  const parts = dimension === 3 ? [corners] : segmentsOf(corners, false);
  return parts.flatMap((part) => {
    const piece = clipToBox(makePiece(part), box, 1e-6 * width);
    return piece ? [piece.corners] : [];
  });
}

function middleOfArc(points: Vec3[], centre: Vec3): Pick<SideOutline, 'anchor' | 'outward'> {
  const middle = mean(points);
  const anchor = points.reduce((best, point) => (distance(point, middle) < distance(best, middle) ? point : best));
  return { anchor, outward: scale(subtract(anchor, centre), 1 / distance(anchor, centre)) };
}

interface Props {
  projection: Projection;
  scenario: Scenario;
  selection: Selection | null;
  colours: (typeof PAGE_COLOURS)['light'];
  isEditable: boolean;
}

export function Sides({ projection, scenario, selection, colours, isEditable }: Props) {
  const { frame } = projection;
  const isFlat = frame.dimension === 2;
  const sides = sideOutlines(scenario.domain);
  const onClick = (click: () => void) =>
    isEditable ? { onPointerDown: (press: React.PointerEvent) => startDrag(press, { move() {}, click }) } : {};

  const tag = (key: string, text: string, anchor: Vec3, outward: Vec3, isOpen: boolean, click: () => void) => {
    const [x, y] = projection.toPixel(anchor);
    const [dx, dy] = [dot(outward, projection.right), -dot(outward, projection.up)];
    const isUpright = isFlat && Math.abs(dx) > 0.9;
    const width = 7.6 * text.length + 18;
    // Axis numbers run along the low sides, so tags there stand further off.
    const gap = !isFlat ? 0 : dx < -0.9 ? Math.min(58, x - 15) : dy > 0.9 ? 35 : 19;
    return (
      <g
        key={key}
        className={isEditable ? 'tag' : undefined}
        data-side={key}
        transform={`translate(${x + gap * dx} ${y + gap * dy}) rotate(${isUpright ? -90 : 0})`}
        {...onClick(click)}
      >
        <rect x={-width / 2} y={-12} width={width} height={24} rx={12} fill={isOpen ? '#0f68ad' : 'transparent'} />
        <text
          textAnchor="middle"
          y={5}
          fontSize={14}
          fontWeight={isOpen ? 600 : 400}
          fill={isOpen ? '#fff' : colours.faint}
        >
          {text}
        </text>
      </g>
    );
  };

  return (
    <>
      {sides.map((side) => {
        const isSelected = selection?.kind === 'side' && selection.id === side.name;
        const d = projection.path(side.corners, !isFlat);
        return (
          <g key={side.name} fill="none" strokeLinecap="round">
            {(isFlat || isSelected) && (
              <path d={d} stroke={isSelected ? INK.selected : colours.text} strokeWidth={isSelected ? 5 : 2} />
            )}
            {isFlat && isEditable && (
              <path className="grip side" d={d} strokeWidth={14} {...onClick(() => selectSide(side.name))} />
            )}
            {isFlat &&
              scenario.domain.shape === 'box' &&
              !boundaryOn(scenario, side.name) &&
              tag(side.name, 'closed', side.anchor, side.outward, false, () => selectSide(side.name))}
          </g>
        );
      })}
      {scenario.boundaries.map((boundary) => {
        const names = sidesOf(boundary.on, scenario.domain);
        const covered = sides
          .filter(({ name }) => names.includes(name))
          .flatMap((side) => coveredParts(boundary, side, frame).map((corners) => ({ side, corners })));
        if (covered.length === 0) return null;
        const isSelected = selection?.kind === 'boundaries' && selection.id === boundary.id;
        const { side, corners } = covered[isFlat ? (covered.length - 1) >> 1 : 0];
        const { anchor, outward } = !boundary.within
          ? side
          : scenario.domain.shape === 'disc'
            ? middleOfArc(
                covered.flatMap((part) => part.corners),
                frame.centre,
              )
            : { ...side, anchor: mean(corners) };
        return (
          <g key={boundary.id}>
            <path
              d={covered.map((part) => projection.path(part.corners, !isFlat)).join('')}
              fill={isFlat || !isSelected ? 'none' : `${OPEN}22`}
              stroke={isSelected ? INK.selected : OPEN}
              strokeWidth={(isFlat ? 5 : 1.5) + (isSelected ? 2 : 0)}
              strokeLinejoin="round"
            />
            {tag(side.name, describeBoundary(boundary), anchor, outward, true, () =>
              select({ kind: 'boundaries', id: boundary.id }),
            )}
          </g>
        );
      })}
    </>
  );
}
