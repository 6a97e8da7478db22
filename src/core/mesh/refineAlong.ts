import { distanceToPiece, type Piece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { distance, mean, vectorAt } from '../../geometry/vector';
import { kernels, scoped } from '../workspace';
import { OpenMesh } from './openMesh';
import type { SimplexMesh } from './simplexMesh';

function piecesTouching(mesh: SimplexMesh, cell: number, pieces: Piece[]): Piece[] {
  const corners = Array.from({ length: mesh.dimension + 1 }, (_, k) => vectorAt(mesh.points, mesh.cells[4 * cell + k]));
  const centre = mean(corners);
  const radius = Math.max(...corners.map((corner) => distance(corner, centre)));
  return pieces.filter((piece) => {
    if (centre.some((x, axis) => x < piece.min[axis] - radius || x > piece.max[axis] + radius)) return false;
    const heights = corners.map((corner) => heightAbove(piece, corner));
    return (
      Math.min(...heights) <= 1e-9 * radius &&
      Math.max(...heights) >= -1e-9 * radius &&
      distanceToPiece(piece, centre) <= radius
    );
  });
}

/** A copy in which the cells that the pieces pass through are this small. Null if that would pass a count of vertices. */
export function refineAlong(
  coarse: SimplexMesh,
  pieces: Piece[],
  diameter: number,
  mostVertices: number,
): SimplexMesh | null {
  const candidates = Array.from({ length: coarse.cellCount }, (_, cell) => piecesTouching(coarse, cell, pieces));
  return scoped(() => {
    const open = new OpenMesh(coarse);
    for (let cell = 0, mesh = open.peek(); cell < mesh.cellCount; cell++) {
      const near = candidates[mesh.parent[cell]];
      while (
        near.length > 0 &&
        kernels.squaredDiameter(cell) > diameter ** 2 * (1 + 2e-9) &&
        piecesTouching(mesh, cell, near).length > 0
      ) {
        kernels.bisect(cell);
        mesh = open.peek();
        if (mesh.vertexCount > mostVertices) return null;
      }
    }
    return open.copy();
  });
}
