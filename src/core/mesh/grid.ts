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

/** Squares cut along their rising diagonal, or cubes cut into Kuhn's six tetrahedra. */
export function boxGrid(size: Vec3, cells: number[]): SimplexMesh {
  const [nx, ny, nz = 0] = cells;
  const dimension = cells.length;
  const mesh = new SimplexMesh(dimension, (nx + 1) * (ny + 1) * (nz + 1), nx * ny * (dimension === 2 ? 2 : 6 * nz));
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) mesh.addVertex(size[0] * (i / nx), size[1] * (j / ny), size[2] * (k / (nz || 1)));
    }
  }
  const [x, y, z] = [1, nx + 1, (nx + 1) * (ny + 1)];
  // The six tetrahedra share the cube's diagonal, and these vertices ring it.
  const ring = [x, x + y, y, y + z, z, z + x, x];
  for (let k = 0; k < (nz || 1); k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        const low = i * x + j * y + k * z;
        if (dimension === 2) {
          mesh.addSquare(low, y);
        } else {
          for (let r = 0; r < 6; r++) mesh.addCell(low, low + ring[r], low + ring[r + 1], low + x + y + z);
        }
      }
    }
  }
  return mesh;
}

export const uniformGrids =
  ({ size, dimension }: { size: Vec3; dimension: number }) =>
  (vertices: number): SimplexMesh =>
    boxGrid(size, cellsForVertices(size, dimension, vertices));
