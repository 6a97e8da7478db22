// A layer's edges and its name, and the handles that move it, turn it and set its thickness.
import { segmentsOf } from '../../geometry/shapes';
import { addScaled, DEGREE, dot, lerp, mean, subtract, type Vec3 } from '../../geometry/vector';
import { cutOfBox, layerPlanes, slabOf } from '../../scenario/geology/layers';
import { sideOutlines } from '../../scenario/outlines';
import { type DomainFrame, pointIn, tidy } from '../../scenario/pose';
import type { Layer, Zone } from '../../scenario/schema';
import { Host } from '../../scenario/sets/Host';
import type { Pixel, Projection } from '../projection';
import { Handle } from './Handle';
import { type Box, textWidth } from './LabelLayout';
import type { Label } from './Labels';
import { LineTurner, PlaneTurner } from './TurnHandle';

/** Gives the cut of a layer's middle plane through the domain's box, or null if it misses. */
function middleCut(layer: Layer, frame: DomainFrame): Vec3[] | null {
  const [plane] = layerPlanes({ ...layer, thickness: 0 }, frame.domain);
  return cutOfBox(plane, frame, frame.dimension);
}

/** Keeps the edges of a cut that can be seen: in 2D its parts within the domain, and in 3D those on the near sides of the box. */
function inSight({ frame, toward }: Projection, cut: Vec3[] | null): Vec3[][] {
  if (!cut) return [];
  if (frame.domain.shape !== 'box') return new Host(frame.domain, frame.domain).partsOf(cut);
  if (frame.dimension === 2) return [cut];
  const near = sideOutlines(frame.domain).filter(({ outward }) => dot(outward, toward) > 0);
  return segmentsOf(cut, true).filter((ends) =>
    near.some(({ anchor, outward }) => ends.every((end) => dot(subtract(end, anchor), outward) > -1e-6 * frame.width)),
  );
}

export function layerEdges(projection: Projection, layer: Layer): Vec3[][] {
  const { frame } = projection;
  return layerPlanes(layer, frame.domain).flatMap((plane) =>
    inSight(projection, cutOfBox(plane, frame, frame.dimension)),
  );
}

/** A layer's name stands on it, toward the left. */
export function layerTags(projection: Projection, { id, region, colour = '#566274' }: Zone): Label[] {
  const edges = region.shape === 'layer' ? inSight(projection, middleCut(region, projection.frame)) : [];
  const leftOf = (point: Vec3) => projection.toPixel(point)[0];
  const [edge] = edges
    .map((ends) => ends.toSorted((a, b) => leftOf(a) - leftOf(b)))
    .sort((a, b) => leftOf(a[0]) - leftOf(b[0]));
  if (!edge) return [];
  const anchor = projection.toPixel(lerp(edge[0], edge[1], 0.03));
  return [{ text: id.slice(0, 24), anchor, outward: [1, 0], gap: 4, fill: colour, mayCover: true }];
}

/** A tag's text is at most this many pixels high. */
const TAG_SIZE = 15;

/** Gives the boxes that the layers' names ask for, with a margin, as each may be nudged by its neighbours. */
export const layerTagBoxes = (projection: Projection, zones: Zone[]): Box[] =>
  zones
    .flatMap((zone) => layerTags(projection, zone))
    .map(({ text, anchor: [x, y], gap }) => [
      x,
      y - TAG_SIZE,
      x + gap + textWidth(text, TAG_SIZE) + 1.5 * TAG_SIZE,
      y + TAG_SIZE,
    ]);

interface Props {
  projection: Projection;
  layer: Layer;
  onChange: (layer: Layer) => void;
}

export function LayerHandles({ projection, layer, onChange }: Props) {
  const { frame } = projection;
  const { normal, width } = slabOf(layer, frame.domain);
  const cut = middleCut(layer, frame);
  const centre = cut ? mean(cut) : frame.centre;
  // It turns about the handles, which stay in the middle of what is seen of it.
  const centred = { ...layer, through: pointIn(frame, centre, 1e-5) };
  /** Gives how far the pointer has moved along the normal. */
  const shiftOf = (pixel: Pixel, start: Pixel): number => {
    const [from, to] = [centre, addScaled(centre, normal, 1)].map((point) => projection.toPixel(point));
    const [x, y] = [to[0] - from[0], to[1] - from[1]];
    return (
      ((pixel[0] - start[0]) * x + (pixel[1] - start[1]) * y) / Math.max(x * x + y * y, (projection.scale / 4) ** 2)
    );
  };
  const move = (pixel: Pixel, _: boolean, start: Pixel) =>
    onChange({ ...layer, through: pointIn(frame, addScaled(centre, normal, shiftOf(pixel, start))) });
  const resize = (pixel: Pixel, _: boolean, start: Pixel) => {
    const factor = Math.max(1 - (2 * shiftOf(pixel, start)) / width, 0.02);
    onChange({ ...layer, thickness: Number((factor * layer.thickness).toPrecision(3)) });
  };
  const turnLine = (angle: number): void => {
    const slope = tidy(angle - 180 * Math.round(angle / 180), 1, 1e-6);
    if (frame.domain.plane === 'section')
      onChange({ ...centred, dip: Math.abs(slope), dipDirection: slope > 0 ? 270 : 90 });
    else onChange({ ...centred, dipDirection: tidy((360 - angle) % 360, 1, 1e-6) });
  };
  const face = addScaled(cut ? lerp(centre, cut[0], 0.3) : centre, normal, -width / 2);
  return (
    <>
      {frame.dimension === 2 ? (
        <LineTurner {...{ projection, centre }} angle={Math.atan2(-normal[0], normal[1]) / DEGREE} onTurn={turnLine} />
      ) : (
        <PlaneTurner {...{ projection, centre, normal }} onTurn={(attitude) => onChange({ ...centred, ...attitude })} />
      )}
      <Handle at={projection.toPixel(centre)} label="Move" move={move} />
      <Handle at={projection.toPixel(face)} look="square" label="Thickness" move={resize} />
    </>
  );
}
