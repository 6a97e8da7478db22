// Where each slice is taken hold of, what it is called there, and how it follows the pointer.
import { heightAbove } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { add, addScaled, clamp, dot, lerp, unitVector, type Vec3 } from '../../geometry/vector';
import { readable } from '../../io/readable';
import { regionLoops } from '../../scenario/outlines';
import { tidy } from '../../scenario/pose';
import type { FullView } from '../../scenario/view';
import { setView } from '../../state/document';
import type { Pixel, Projection } from '../projection';
import { slicePlanes, sliceSpan } from '../surfaces';

export interface SliceGrip {
  name: string;
  text: string;
  at: Pixel;
  move: (pixel: Pixel, snaps: boolean, start: Pixel) => void;
}

/** The share that a drag gives, where the whole way through the box is this vector. */
function sliding(projection: Projection, share: number, way: Vec3, apply: (share: number) => void): SliceGrip['move'] {
  const [dx, dy] = projection.onScreen(way).map((length) => length * projection.scale);
  // A slice that faces the viewer has nowhere to go on screen, and follows the pointer up and down.
  const [x, y] = Math.hypot(dx, dy) < 40 ? [0, -200] : [dx, dy];
  return (pixel, _, start) =>
    apply(
      tidy(clamp(share + ((pixel[0] - start[0]) * x + (pixel[1] - start[1]) * y) / (x * x + y * y), 0, 1), 1, 1e-3),
    );
}

/** Slices on two sides of the box share a corner. */
function keptApart(grips: SliceGrip[]): SliceGrip[] {
  for (const [index, grip] of grips.entries())
    while (grips.slice(0, index).some(({ at }) => Math.hypot(at[0] - grip.at[0], at[1] - grip.at[1]) < 20))
      grip.at = [grip.at[0] + 6, grip.at[1]];
  return grips;
}

export function sliceGrips(projection: Projection, slices: FullView['slices']): SliceGrip[] {
  const { min, max, size, width } = projection.frame;
  const metres = (length: number) => `${readable(tidy(length, width, 2e-3), 9)} m`;
  const grips = (['x', 'y', 'z'] as const).flatMap((name, axis): SliceGrip[] => {
    const share = slices[name];
    if (share === undefined) return [];
    const side = axis === 2 ? projection.right : projection.up;
    const start = min.map((low, other) =>
      other !== axis && dot(unitVector(other), side) > 0 ? max[other] : low,
    ) as Vec3;
    const way = addScaled([0, 0, 0], unitVector(axis), size[axis]);
    return [
      {
        name,
        text: `${name} = ${metres(min[axis] + share * size[axis])}`,
        at: projection.toPixel(addScaled(start, way, share)),
        move: sliding(projection, share, way, (moved) => setView({ slices: { ...slices, [name]: moved } })),
      },
    ];
  });
  const { tilted } = slices;
  if (!tilted) return keptApart(grips);
  const [plane] = slicePlanes({ tilted }, size);
  const corners = regionLoops({ shape: 'box', min: [0, 0, 0], max: size })
    .flatMap((loop) => segmentsOf(loop, true))
    .flatMap(([a, b]) => {
      const [from, to] = [heightAbove(plane, a), heightAbove(plane, b)];
      return from > 0 === to > 0 ? [] : [projection.toPixel(add(min, lerp(a, b, from / (from - to))))];
    });
  const span = sliceSpan(tilted, size);
  const grip: SliceGrip = {
    name: 'tilted',
    text: `${readable(tilted.dip)}° to ${readable(tilted.dipDirection)}°, ${metres((tilted.at - 0.5) * span)}`,
    at: corners.reduce((best, corner) => (corner[0] > best[0] ? corner : best)),
    move: sliding(projection, tilted.at, addScaled([0, 0, 0], plane.normal, span), (at) =>
      setView({ slices: { ...slices, tilted: { ...tilted, at } } }),
    ),
  };
  return keptApart([...grips, grip]);
}
