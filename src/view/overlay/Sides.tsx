import { addScaled, clamp, distance, dot, mean, scale, subtract, type Vec3 } from '../../geometry/vector';
import { formatNumber } from '../../io/format';
import { type SideOutline, sideOutlines } from '../../scenario/outlines';
import type { Boundary, Scenario } from '../../scenario/schema';
import { type BoundaryKind, exposureOf, kindOf, partsOf } from '../../scenario/sides';
import { boundaryOn, selectSide } from '../../state/boundaries';
import { select, type Selection } from '../../state/document';
import { INK, type PAGE_COLOURS } from '../colours';
import { startDrag } from '../drag';
import { dragAlongSide } from '../gestures';
import type { Projection } from '../projection';

const BLUE = { line: '#1483d6', tag: '#0f68ad' };
const LOOKS: Record<BoundaryKind, { line: string; tag: string; dashes?: string }> = {
  head: BLUE,
  rate: BLUE,
  inflow: { line: '#7a6ff0', tag: '#5548c8' },
  river: { line: '#00a7b5', tag: '#00707c' },
  spring: { line: INK.spring, tag: '#1c7440', dashes: '2 7' },
};

export function describeBoundary(boundary: Boundary): string {
  const kind = kindOf(boundary);
  const value = boundary.head ?? boundary.inflow ?? boundary.rate ?? 0;
  if (kind === 'spring' && (value === 'y' || value === 'z')) return 'springs';
  if (typeof value === 'string') return `${kind} = ${value.length > 14 ? `${value.slice(0, 13)}…` : value}`;
  return `${kind} ${formatNumber(value)} ${kind === 'rate' ? 'm³/s' : kind === 'inflow' ? 'm/s' : 'm'}`;
}

/** Where its tag goes: on what later boundaries leave of it. Null if they leave nothing. */
function tagPlace(
  boundary: Boundary,
  scenario: Scenario,
  { dimension, centre, width }: Projection['frame'],
): SideOutline | null {
  const samples = exposureOf(boundary, scenario);
  const open = samples.filter(({ coveredBy }) => !coveredBy);
  if (open.length === 0) return null;
  const { side, point } = open[dimension === 2 ? (open.length - 1) >> 1 : 0];
  const isBare = samples.every((sample) => sample.side.name !== side.name || !sample.coveredBy);
  if (isBare && !boundary.within) return side;
  if (scenario.domain.shape === 'disc') {
    const middle = mean(open.map((sample) => sample.point));
    const anchor = open
      .map((sample) => sample.point)
      .reduce((best, other) => (distance(other, middle) < distance(best, middle) ? other : best));
    return { ...side, anchor, outward: scale(subtract(anchor, centre), 1 / distance(anchor, centre)) };
  }
  const own = open.filter((sample) => sample.side.name === side.name).map((sample) => sample.point);
  // In 3D a tag would hide a small patch, so it stands off from it.
  if (isBare)
    return {
      ...side,
      anchor:
        dimension === 3 ? addScaled(addScaled(mean(own), side.outward, width / 8), [0, 0, 1], width / 5) : mean(own),
    };
  // The middle of the longest run that is left, as the middle of them all may be under a patch.
  const runs: Vec3[][] = [[]];
  for (const sample of samples.filter((other) => other.side.name === side.name))
    if (sample.coveredBy) runs.push([]);
    else runs.at(-1)!.push(sample.point);
  const run = runs.reduce((longest, other) => (other.length > longest.length ? other : longest));
  return { ...side, anchor: dimension === 2 ? mean(run) : (own.at(-4) ?? point) };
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

  // On a phone, several tags at full size would cover each other.
  const size = projection.width < 500 && scenario.boundaries.length > 2 ? 0.68 : 1;
  const tag = (key: string, text: string, anchor: Vec3, outward: Vec3, fill: string | null, click: () => void) => {
    const isOpen = fill !== null;
    const [x, y] = projection.toPixel(anchor);
    const [dx, dy] = [dot(outward, projection.right), -dot(outward, projection.up)];
    const isUpright = isFlat && Math.abs(dx) > 0.9;
    const width = 7.6 * text.length + 18;
    // Axis numbers run along the low sides, so tags there stand further off.
    const gap = !isFlat ? 0 : dx < -0.9 ? Math.min(58, x - 15) : dy > 0.9 ? 35 : 19 * size;
    const half = (size * (isUpright ? 24 : width)) / 2;
    const isInView = x >= 0 && x <= projection.width;
    const left = isInView ? clamp(x + gap * dx, half, projection.width - half) : x + gap * dx;
    return (
      <g
        key={key}
        className={isEditable ? 'tag' : undefined}
        data-side={key}
        transform={`translate(${left} ${y + gap * dy}) rotate(${isUpright ? -90 : 0}) scale(${size})`}
        {...onClick(click)}
      >
        <rect x={-width / 2} y={-12} width={width} height={24} rx={12} fill={fill ?? 'transparent'} />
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
              <path
                className="grip side"
                d={d}
                strokeWidth={14}
                onPointerDown={(press) =>
                  press.button === 0 && dragAlongSide(press, projection, () => selectSide(side.name))
                }
              />
            )}
            {isFlat &&
              scenario.domain.shape === 'box' &&
              !boundaryOn(scenario, side.name) &&
              tag(side.name, 'closed', side.anchor, side.outward, null, () => selectSide(side.name))}
          </g>
        );
      })}
      {scenario.boundaries.map((boundary) => {
        const place = tagPlace(boundary, scenario, frame);
        if (!place) return null;
        const isSelected = selection?.kind === 'boundaries' && selection.id === boundary.id;
        const look = LOOKS[kindOf(boundary)];
        return (
          <g key={boundary.id}>
            <path
              d={partsOf(boundary, scenario.domain)
                .map((part) => projection.path(part.corners, !isFlat))
                .join('')}
              fill={isFlat || !(isSelected || boundary.within) ? 'none' : `${look.line}22`}
              stroke={isSelected ? INK.selected : look.line}
              strokeDasharray={look.dashes}
              strokeWidth={(isFlat ? 5 : 1.5) + (isSelected ? 2 : 0)}
              strokeLinejoin="round"
            />
            {tag(place.name, describeBoundary(boundary), place.anchor, place.outward, look.tag, () =>
              select({ kind: 'boundaries', id: boundary.id }),
            )}
          </g>
        );
      })}
    </>
  );
}
