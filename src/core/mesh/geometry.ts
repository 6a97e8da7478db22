import type { Box, Piece } from '../../geometry/piece';
import type { Vec3 } from '../../geometry/vector';

/** From this many fractures on, the mesher takes care to keep cutting quick. */
export const MANY_FRACTURES = 200;

/** All that the mesher is told. It works in a box from the origin to `size`. */
export interface Geometry {
  dimension: number;
  size: Vec3;
  /** The mesh joins things that are closer together than this. */
  tolerance: number;
  /** The *sides* make up the domain's outline. A box has them in the order xmin, xmax, ymin and so on. */
  sides: Piece[];
  /** Whether a point is in the domain; null if that is the whole box. */
  contains: ((point: Vec3) => boolean) | null;
  /** No cell may straddle an interface, which is a zone's face, a patch or a river. */
  interfaces: Piece[];
  /** Each boundary has a list here, of the interfaces that are its river. The mesh says which faces lie on them. */
  rivers: Piece[][];
  /** These boxes mark out the parts of the sides that boundary conditions apply to. */
  patches: Box[];
  fractures: Piece[][];
  /** These points must become vertices. */
  points: Vec3[];
  mostVertices: number;
}

/** Whether a piece lies flat on a side of the box, where it separates no cells. */
export const isOnBoxSide = ({ min, max }: Piece, size: Vec3, dimension: number, tolerance: number): boolean =>
  size.slice(0, dimension).some((extent, axis) => max[axis] <= tolerance || min[axis] >= extent - tolerance);
