// Gives each slice a grip and a label, and makes it follow the pointer.
import { leastBy } from '../../core/lists';
import { heightAbove } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { add, addScaled, clamp, dot, lerp, scale, unitVector, type Vec3 } from '../../geometry/vector';
import { readable } from '../../io/readable';
import { regionLoops } from '../../scenario/outlines';
import { tidy } from '../../scenario/pose';
import type { FullView } from '../../scenario/view';
import { setView } from '../../state/document';
import { type Pixel, pixelsApart, type Projection } from '../projection';
import { slicePlanes, sliceTravel } from '../surfaces';

export interface SliceGrip {
  name: string;
  text: string;
  at: Pixel;
  move: (pixel: Pixel, snaps: boolean, start: Pixel) => void;
}

/** Turns a drag into the slice's new share of the way through the box. `way` is the whole of that way. */
function sliding(projection: Projection, share: number, way: Vec3, apply: (share: number) => void): SliceGrip['move'] {
  const [dx, dy] = projection.onScreen(projection.stretched(way)).map((length) => length * projection.scale);
  // A slice that faces the viewer has nowhere to go on screen, and follows the pointer up and down.
  const [x, y] = Math.hypot(dx, dy) < 40 ? [0, -200] : [dx, dy];
  return (pixel, _, start) =>
    apply(
      tidy(clamp(share + ((pixel[0] - start[0]) * x + (pixel[1] - start[1]) * y) / (x * x + y * y), 0, 1), 1, 1e-3),
    );
}

/** Gives the shift that moves a plane by this distance, and that is square to the plane as it is drawn. */
function wayAcross(projection: Projection, normal: Vec3, travel: number): Vec3 {
  const way = projection.unstretched(projection.stretchedNormal(normal));
  return scale(way, travel / dot(way, normal));
}

/** Slices on two sides of the box share a corner, so their grips are moved apart. */
function keptApart(grips: SliceGrip[]): SliceGrip[] {
  for (const [index, grip] of grips.entries())
    while (grips.slice(0, index).some(({ at }) => pixelsApart(at, grip.at) < 20))
      grip.at = [grip.at[0] + 6, grip.at[1]];
  return grips;
}

export function sliceGrips(projection: Projection, slices: FullView['slices']): SliceGrip[] {
  const { min, max, size, width } = projection.frame;
  const metres = (length: number) => `${readable(tidy(length, width, 2e-3), 9)} m`;
  const grips = (['x', 'y', 'z'] as const).flatMap((name, axis): SliceGrip | [] => {
    const share = slices[name];
    if (share === undefined) return [];
    const side = axis === 2 ? projection.right : projection.up;
    const start = min.map((low, other) =>
      other !== axis && dot(unitVector(other), side) > 0 ? max[other] : low,
    ) as Vec3;
    const way = scale(unitVector(axis), size[axis]);
    return {
      name,
      text: `${name} = ${metres(min[axis] + share * size[axis])}`,
      at: projection.toPixel(addScaled(start, way, share)),
      move: sliding(projection, share, way, (moved) => setView({ slices: { ...slices, [name]: moved } })),
    };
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
  const travel = sliceTravel(tilted, size);
  const grip: SliceGrip = {
    name: 'tilted',
    text: `${readable(tilted.dip)}° to ${readable(tilted.dipDirection)}°, ${metres((tilted.at - 0.5) * travel)}`,
    at: leastBy(corners, ([x]) => -x)!,
    move: sliding(projection, tilted.at, wayAcross(projection, plane.normal, travel), (at) =>
      setView({ slices: { ...slices, tilted: { ...tilted, at } } }),
    ),
  };
  return keptApart([...grips, grip]);
}
