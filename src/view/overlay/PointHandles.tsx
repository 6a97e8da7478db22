import { lerp, toVec3 } from '../../geometry/vector';
import { pointIn } from '../../scenario/pose';
import type { Point } from '../../scenario/schema';
import { useDocument } from '../../state/document';
import type { CornerEdit } from '../../state/outline';
import { type Drag, type DragHandlers, endUnder } from '../drag';
import { type Pixel, pixelsApart, type Projection } from '../projection';
import { allTargets } from '../snapping';
import { Handle } from './Handle';

/** More grips than this would hide the line, so they are then kept this many pixels apart. Zooming in shows the rest. */
const CROWD = { count: 60, pixels: 28 };
/** So would fewer, on a small screen, if more than this many of them overlap a neighbour that is within so many pixels. */
const OVERLAP = { count: 8, pixels: 14 };

interface Props extends Pick<DragHandlers, 'click' | 'end'> {
  projection: Projection;
  points: Point[];
  onChange: (points: Point[], change: CornerEdit) => void;
  /** A line that may gain and lose points says here whether it is open or closed. */
  bends?: 'open' | 'closed';
  /** Gives a point to snap to, if there is one at that pixel. */
  snapTo?: (pixel: Pixel, change: Omit<CornerEdit, 'to'>) => Point | undefined;
  /** The model's own outline has small handles with labels of their own. If `only` is given, no other corners have one. */
  outline?: { only?: Set<number> };
}

/** Picks the points that get a handle. */
function uncrowded({ width, height }: Projection, pixels: Pixel[], wanted: number[]): number[] {
  const overlapping = wanted.slice(1).filter((own, k) => pixelsApart(pixels[own], pixels[wanted[k]]) < OVERLAP.pixels);
  if (wanted.length <= CROWD.count && overlapping.length <= OVERLAP.count) return wanted;
  const kept: number[] = [];
  for (const index of wanted) {
    const [x, y] = pixels[index];
    const isClear = kept.length === 0 || pixelsApart(pixels[kept.at(-1)!], pixels[index]) >= CROWD.pixels;
    if (x >= 0 && x <= width && y >= 0 && y <= height && isClear && kept.length < 2 * CROWD.count) kept.push(index);
  }
  return kept;
}

export function PointHandles({ projection, points, onChange, bends, snapTo, outline, ...handlers }: Props) {
  const { frame, camera } = projection;
  const pixels = points.map((point) => projection.toPixel(point));
  const isWanted = (index: number) => outline?.only?.has(index % points.length) ?? true;
  const shown = uncrowded(projection, pixels, [...points.keys()].filter(isWanted));
  const target = (pixel: Pixel, kind: 'move' | 'add', index: number, snaps: boolean, { isFree }: Drag): Point => {
    const joint = isFree ? undefined : snapTo?.(pixel, { kind, index });
    if (joint) return joint;
    if (frame.dimension === 3)
      return pointIn(frame, projection.toPoint(pixel, toVec3(points[index])), 2e-3 / camera.zoom);
    const { scenario, selection } = useDocument.getState();
    const targets = isFree || outline ? null : allTargets(scenario, selection?.id ?? null);
    return endUnder(projection, pixel, points[index === 0 ? 1 : index - 1], snaps, targets);
  };
  const segments = shown.filter(
    (index) => (bends === 'closed' || (bends && index + 1 < points.length)) && isWanted(index + 1),
  );
  return (
    <>
      {segments.map((index) => {
        const next = (index + 1) % points.length;
        if (pixelsApart(pixels[index], pixels[next]) < (outline ? 48 : 90)) return null;
        // An item's handle is off the middle, as that is where people take hold to move the whole line.
        const at = projection.toPixel(lerp(toVec3(points[index]), toVec3(points[next]), outline ? 0.5 : 0.75));
        const bend = (pixel: Pixel, _snaps: boolean, _start: Pixel, drag: Drag) => {
          const to = target(pixel, 'add', index, false, drag);
          onChange(points.toSpliced(index + 1, 0, to), { kind: 'add', index, to });
        };
        const label = outline ? 'Drag to add a corner' : 'Drag to bend';
        return <Handle key={index} at={at} look="faint" label={label} move={bend} {...handlers} />;
      })}
      {shown.map((index) => (
        <Handle
          key={index}
          at={pixels[index]}
          label={`${outline ? 'Corner' : 'Point'} ${index + 1}`}
          look={outline && 'small'}
          move={(pixel, snaps, _start, drag) => {
            const to = target(pixel, 'move', index, snaps, drag);
            onChange(points.with(index, to), { kind: 'move', index, to });
          }}
          onDoubleClick={bends && (() => onChange(points.toSpliced(index, 1), { kind: 'remove', index }))}
          {...handlers}
        />
      ))}
    </>
  );
}
