import type { Vec3 } from '../../geometry/vector';
import { SimplexMesh } from './simplexMesh';

/** Cells along each axis, as near to cubes as a grid of about this many vertices allows. */
export function cellsForVertices(size: Vec3, dimension: number, vertices: number): number[] {
  const extents = size.slice(0, dimension);
  const cellsAt = (spacing: number) => extents.map((extent) => Math.max(1, Math.round(extent / spacing)));
  const verticesAt = (spacing: number) => cellsAt(spacing).reduce((product, cells) => product * (cells + 1), 1);
  let spacing = Math.max(...extents);
  while (verticesAt(spacing / 1.03) <= vertices) spacing /= 1.03;
  return cellsAt(spacing);
}

/** The sides of one cell of a uniform grid. */
export const cellSides = (size: Vec3, cells: number[]): number[] => cells.map((count, axis) => size[axis] / count);

/** Writes a grid's vertices from `firstVertex` on. */
export function placeGrid(
  points: Float64Array,
  firstVertex: number,
  low: Vec3,
  size: Vec3,
  [nx, ny, nz = 0]: number[],
): void {
  for (let k = 0, at = 3 * firstVertex; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) {
        points[at++] = low[0] + size[0] * (i / nx);
        points[at++] = low[1] + size[1] * (j / ny);
        points[at++] = low[2] + size[2] * (k / (nz || 1));
      }
    }
  }
}

/** Writes a grid's cells from `firstCell` on: squares cut along their rising diagonal, or cubes cut into Kuhn's six tetrahedra. */
export function connectGrid(
  cells: Int32Array,
  firstCell: number,
  firstVertex: number,
  [nx, ny, nz = 0]: number[],
): void {
  const [x, y, z] = [1, nx + 1, (nx + 1) * (ny + 1)];
  // The six tetrahedra share the cube's diagonal, and these vertices ring it.
  const ring = [x, x + y, y, y + z, z, z + x, x];
  const steps = nz
    ? ring.slice(1).flatMap((next, r) => [0, ring[r], next, x + y + z])
    : [0, x, x + y, -1, 0, x + y, y, -1];
  for (let k = 0, at = 4 * firstCell; k < (nz || 1); k++) {
    for (let j = 0; j < ny; j++) {
      for (let low = firstVertex + j * y + k * z, end = low + nx; low < end; low++)
        for (let slot = 0; slot < steps.length; slot++) cells[at++] = steps[slot] < 0 ? -1 : low + steps[slot];
    }
  }
}

export function boxGrid(size: Vec3, counts: number[]): SimplexMesh {
  const [nx, ny, nz = 0] = counts;
  const points = new Float64Array(3 * (nx + 1) * (ny + 1) * (nz + 1));
  const cells = new Int32Array(4 * nx * ny * (6 * nz || 2));
  placeGrid(points, 0, [0, 0, 0], size, counts);
  connectGrid(cells, 0, 0, counts);
  return new SimplexMesh(counts.length, points, cells);
}

export const uniformGrids =
  ({ size, dimension }: { size: Vec3; dimension: number }) =>
  (vertices: number): SimplexMesh =>
    boxGrid(size, cellsForVertices(size, dimension, vertices));
