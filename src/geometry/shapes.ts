import type { Box } from './piece';
import { addScaled, cross, DEGREE, scale, type Vec3 } from './vector';

/** Fixed, so that a disc is the same polygon on every mesh. */
const DISC_SIDES = 16;

/** A plain loop, as a large model runs this for every disc. */
export function ellipseCorners(centre: Vec3, firstAxis: Vec3, secondAxis: Vec3, sides: number): Vec3[] {
  const corners: Vec3[] = [];
  for (let index = 0; index < sides; index++) {
    const angle = (2 * Math.PI * index) / sides;
    corners.push(addScaled(addScaled(centre, firstAxis, Math.cos(angle)), secondAxis, Math.sin(angle)));
  }
  return corners;
}

/** Like `ellipseCorners`, enlarged to the area of the true ellipse. */
export function equalAreaCorners(centre: Vec3, firstAxis: Vec3, secondAxis: Vec3, sides = DISC_SIDES): Vec3[] {
  const step = (2 * Math.PI) / sides;
  const growth = Math.sqrt(step / Math.sin(step));
  return ellipseCorners(centre, scale(firstAxis, growth), scale(secondAxis, growth), sides);
}

export interface Attitude {
  dip: number;
  dipDirection: number;
}

/** The upward normal and the in-plane axes of a plane; x is east, y north, z up. */
export function attitudeFrame({ dip, dipDirection }: Attitude): { normal: Vec3; strike: Vec3; downDip: Vec3 } {
  const [east, north] = [Math.sin(dipDirection * DEGREE), Math.cos(dipDirection * DEGREE)];
  const [sine, cosine] = [Math.sin(dip * DEGREE), Math.cos(dip * DEGREE)];
  const normal: Vec3 = [sine * east, sine * north, cosine];
  const downDip: Vec3 = [cosine * east, cosine * north, -sine];
  return { normal, strike: cross(normal, downDip), downDip };
}

export function attitudeOf(normal: Vec3): Attitude {
  const [x, y, z] = normal[2] < -1e-12 ? scale(normal, -1) : normal;
  return {
    dip: Math.atan2(Math.hypot(x, y), Math.abs(z)) / DEGREE,
    dipDirection: (Math.atan2(x, y) / DEGREE + 360) % 360,
  };
}

export function discCorners(centre: Vec3, radius: number, attitude: Attitude): Vec3[] {
  const { strike, downDip } = attitudeFrame(attitude);
  return equalAreaCorners(centre, scale(downDip, radius), scale(strike, radius));
}

/** The corners of each side of a box, in the order xmin, xmax, ymin, ymax, zmin, zmax. */
export function boxSides({ min, max }: Box, dimension: number): Vec3[][] {
  const walk =
    dimension === 2
      ? [[min], [max]]
      : [
          [min, min],
          [max, min],
          [max, max],
          [min, max],
        ];
  return Array.from({ length: 2 * dimension }, (_, side) => {
    const axis = side >> 1;
    return walk.map((ends) => {
      const corner: Vec3 = [...(side % 2 === 0 ? min : max)];
      for (const [k, end] of ends.entries()) corner[(axis + 1 + k) % dimension] = end[(axis + 1 + k) % dimension];
      return corner;
    });
  });
}

/** The segments between neighbouring points. */
export function segmentsOf(points: Vec3[], closed: boolean): Vec3[][] {
  return points.slice(0, closed ? undefined : -1).map((point, index) => [point, points[(index + 1) % points.length]]);
}
