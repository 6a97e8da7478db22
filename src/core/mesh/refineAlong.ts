import { distanceToPiece, type Piece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { distance, mean, vectorAt } from '../../geometry/vector';
import { Bisector } from './refine';
import type { SimplexMesh } from './simplexMesh';

/** Bisects the cells that the pieces pass through until they are this small. Gives up, returning false, at a vertex count. */
export function refineAlong(mesh: SimplexMesh, pieces: Piece[], diameter: number, mostVertices: number): boolean {
  // A cell's halves inherit the pieces that might touch it.
  const candidates = Array<Piece[]>(mesh.cellCount).fill(pieces);
  const bisector = new Bisector(mesh, (cell, added) => (candidates[added] = candidates[cell]));
  const touching = (cell: number): Piece[] => {
    const corners = Array.from({ length: mesh.dimension + 1 }, (_, k) =>
      vectorAt(mesh.points, mesh.cells[4 * cell + k]),
    );
    const centre = mean(corners);
    const radius = Math.max(...corners.map((corner) => distance(corner, centre)));
    return candidates[cell].filter((piece) => {
      if (centre.some((x, axis) => x < piece.min[axis] - radius || x > piece.max[axis] + radius)) return false;
      const heights = corners.map((corner) => heightAbove(piece, corner));
      return (
        Math.min(...heights) <= 1e-9 * radius &&
        Math.max(...heights) >= -1e-9 * radius &&
        distanceToPiece(piece, centre) <= radius
      );
    });
  };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    while (candidates[cell].length > 0 && bisector.diameter(cell) > diameter * (1 + 1e-9)) {
      candidates[cell] = touching(cell);
      if (candidates[cell].length > 0) bisector.bisect(cell);
      if (mesh.vertexCount > mostVertices) return false;
    }
  }
  return true;
}
