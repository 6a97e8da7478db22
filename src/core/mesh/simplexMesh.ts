import type { Vec3 } from '../../geometry/vector';

/** Triangles or tetrahedra in positive orientation, numbered as slots.ts draws it. To change one, see openMesh.ts. */
export class SimplexMesh {
  readonly vertexCount: number;
  readonly cellCount: number;

  constructor(
    readonly dimension: number,
    /** x, y, z of each vertex. */
    readonly points: Float64Array,
    /** The vertex at each corner. */
    readonly cells: Int32Array,
    /** In a mesh that was cut from another, the cell of that one which each cell was part of. */
    readonly parent: Int32Array = new Int32Array(0),
  ) {
    this.vertexCount = points.length / 3;
    this.cellCount = cells.length / 4;
  }

  cornerAt(cell: number, vertex: number): number {
    return this.cells.indexOf(vertex, 4 * cell);
  }

  /** Signed area or volume. */
  volume(cell: number): number {
    const { points, cells } = this;
    const a = 3 * cells[4 * cell];
    const b = 3 * cells[4 * cell + 1];
    const c = 3 * cells[4 * cell + 2];
    const bx = points[b] - points[a];
    const by = points[b + 1] - points[a + 1];
    const cx = points[c] - points[a];
    const cy = points[c + 1] - points[a + 1];
    if (this.dimension === 2) return (bx * cy - by * cx) / 2;
    const d = 3 * cells[4 * cell + 3];
    const bz = points[b + 2] - points[a + 2];
    const cz = points[c + 2] - points[a + 2];
    const dx = points[d] - points[a];
    const dy = points[d + 1] - points[a + 1];
    const dz = points[d + 2] - points[a + 2];
    return (dx * (by * cz - bz * cy) + dy * (bz * cx - bx * cz) + dz * (bx * cy - by * cx)) / 6;
  }

  centroid(cell: number): Vec3 {
    return centroidOf(this.points, this.cells, 4 * cell, this.dimension + 1);
  }
}

/** The mean of the `count` points that `indices` lists from `start` on. */
export function centroidOf(points: Float64Array, indices: Int32Array, start: number, count: number): Vec3 {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let k = start; k < start + count; k++) {
    x += points[3 * indices[k]];
    y += points[3 * indices[k] + 1];
    z += points[3 * indices[k] + 2];
  }
  return [x / count, y / count, z / count];
}
