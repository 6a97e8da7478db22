import {
  clipBelow,
  distanceToOutline,
  flatten,
  heightAbove,
  isConvex,
  type Outline,
  outlineOn,
  type Plane,
  planeThrough,
  polygonArea,
  withoutRepeats,
} from './polygon';
import {
  addScaled,
  distance,
  dot,
  normalize,
  scale,
  subtract,
  tangentsOf,
  toVec3,
  unitVector,
  type Vec3,
} from './vector';

/** In tolerances. */
const GRAZING = 100;

export interface Box {
  min: Vec3;
  max: Vec3;
}

/** What the mesh is cut along: a segment in 2D, a planar polygon in 3D. */
export interface Piece extends Plane, Box {
  corners: Vec3[];
  /** The axes of `outline`. */
  u: Vec3;
  v: Vec3;
  outline: Outline;
  isConvex: boolean;
}

export function boundsOf(points: number[][]): { min: number[]; max: number[] } {
  const min = [...points[0]];
  const max = [...points[0]];
  for (const point of points) {
    for (let axis = 0; axis < min.length; axis++) {
      min[axis] = Math.min(min[axis], point[axis]);
      max[axis] = Math.max(max[axis], point[axis]);
    }
  }
  return { min, max };
}

export function boxAround(points: Vec3[]): Box {
  const { min, max } = boundsOf(points);
  return { min: toVec3(min), max: toVec3(max) };
}

export function boxContains({ min, max }: Box, point: Vec3, slack: number): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (!(point[axis] >= min[axis] - slack && point[axis] <= max[axis] + slack)) return false;
  return true;
}

/** The piece whose corners are the points, moved into the plane. */
export function pieceOn(plane: Plane, points: Vec3[]): Piece {
  const corners = points.map((point) => addScaled(point, plane.normal, -heightAbove(plane, point)));
  const [u, v] = tangentsOf(plane.normal);
  const outline = outlineOn(corners, u, v);
  const { min, max } = boxAround(corners);
  return { normal: plane.normal, offset: plane.offset, min, max, corners, u, v, outline, isConvex: isConvex(outline) };
}

export function makePiece(corners: Vec3[]): Piece {
  if (corners.length > 2) return pieceOn(flatten(corners).plane, corners);
  const [x, y] = normalize(subtract(corners[1], corners[0]));
  return pieceOn(planeThrough(corners[0], [-y, x, 0]), corners);
}

/** Length in 2D, area in 3D. */
export function pieceMeasure({ corners }: Piece): number {
  return corners.length === 2 ? distance(corners[0], corners[1]) : polygonArea(corners);
}

export function distanceToPiece(piece: Piece, point: Vec3): number {
  const inPlane = distanceToOutline(piece.outline, dot(point, piece.u), dot(point, piece.v));
  return Math.hypot(inPlane, heightAbove(piece, point));
}

/** A piece that grazes a side of the box, touching it and never far from it, is laid onto that side. */
export function settleOnSides(piece: Piece, { min, max }: Box, tolerance: number): Piece {
  const margin = GRAZING * tolerance;
  if (!piece.normal.some((part) => Math.abs(part) >= 0.99)) return piece;
  const near = clipToBox(
    piece,
    { min: addScaled(min, [1, 1, 1], -margin), max: addScaled(max, [1, 1, 1], margin) },
    tolerance,
  );
  for (let axis = 0; near && axis < Math.min(piece.corners.length, 3); axis++) {
    if (Math.abs(piece.normal[axis]) < 0.99) continue;
    const isOnMin = near.max[axis] <= min[axis] + margin && near.min[axis] <= min[axis] + 2 * tolerance;
    const isOnMax = near.min[axis] >= max[axis] - margin && near.max[axis] >= max[axis] - 2 * tolerance;
    if (isOnMin || isOnMax) return pieceOn(planeThrough(isOnMin ? min : max, unitVector(axis)), near.corners);
  }
  return piece;
}

/** The part of the piece inside the box, or null if that is no wider than the tolerance. */
export function clipToBox(piece: Piece, box: Box, tolerance: number): Piece | null {
  const needed = Math.min(piece.corners.length, 3);
  let corners = withoutRepeats(piece.corners, tolerance, needed === 3);
  if (corners.length < needed) return null;
  for (let axis = 0; axis < needed; axis++) {
    if (piece.min[axis] >= box.min[axis] && piece.max[axis] <= box.max[axis]) continue;
    const outward = unitVector(axis);
    for (const side of [planeThrough(box.max, outward), planeThrough(box.min, scale(outward, -1))]) {
      corners = withoutRepeats(clipBelow(corners, side, tolerance), tolerance, needed === 3);
      if (corners.length < needed) return null;
    }
  }
  const isWhole = corners.length === piece.corners.length && corners.every((corner, k) => corner === piece.corners[k]);
  const clipped = isWhole ? piece : pieceOn(piece, corners);
  const least = needed === 3 ? tolerance * distance(clipped.min, clipped.max) : 2 * tolerance;
  return pieceMeasure(clipped) > least ? clipped : null;
}
