import type { Ridges } from '../mesh/ridges';

/** Segments in 2D, triangles in 3D, three slots each. Each ridge carries one multiplier. */
export interface NetworkMesh {
  dimension: number;
  points: Float64Array;
  /** Indices into `points`. */
  corners: Int32Array;
  /** The same, with the vertices that fractures share along their intersections made one. */
  vertices: Int32Array;
  ridges: Ridges;
  /** The model's fractures on each facet. */
  fractures: number[][];
  /** The boundary that each ridge opens onto, or -1. */
  ridgeBoundary: Int32Array;
  /** The background cell that each facet was cut from. */
  parent: Int32Array;
}
