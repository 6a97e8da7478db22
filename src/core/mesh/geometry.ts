import type { Box, Piece } from '../../geometry/piece';
import type { Vec3 } from '../../geometry/vector';

export const MANY_FRACTURES = 200;

/** All that the mesher is told. It works in a box from the origin to `size`. */
export interface Geometry {
  dimension: number;
  size: Vec3;
  /** The mesh joins things that are closer together than this. */
  tolerance: number;
  /** The domain's outline. A box has its sides in the order xmin, xmax, ymin and so on. */
  sides: Piece[];
  /** Whether a point is in the domain; null if that is the whole box. */
  contains: ((point: Vec3) => boolean) | null;
  /** Surfaces that no cell may straddle, and the boxes that mark out stretches of the sides. */
  interfaces: Piece[];
  patches: Box[];
  fractures: Piece[][];
  /** Places that must be vertices. */
  points: Vec3[];
  mostVertices: number;
}
