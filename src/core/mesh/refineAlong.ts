import { distanceToPiece, type Piece } from '../../geometry/piece';
import { distance, type Vec3, vectorAt } from '../../geometry/vector';
import { kernels, scoped } from '../workspace';
import { OpenMesh } from './openMesh';
import type { SimplexMesh } from './simplexMesh';

/** Whether the piece's plane meets the cell, and the piece itself meets the ball around the cell. */
function mayTouch(
  { points, cells, dimension }: SimplexMesh,
  cell: number,
  piece: Piece,
  centre: Vec3,
  radius: number,
): boolean {
  const { min, max, normal, offset } = piece;
  for (let axis = 0; axis < 3; axis++)
    if (centre[axis] < min[axis] - radius || centre[axis] > max[axis] + radius) return false;
  let lowest = Infinity;
  let highest = -Infinity;
  for (let corner = 4 * cell; corner <= 4 * cell + dimension; corner++) {
    const at = 3 * cells[corner];
    const height = normal[0] * points[at] + normal[1] * points[at + 1] + normal[2] * points[at + 2] - offset;
    lowest = Math.min(lowest, height);
    highest = Math.max(highest, height);
  }
  return lowest <= 1e-9 * radius && highest >= -1e-9 * radius && distanceToPiece(piece, centre) <= radius;
}

function piecesTouching(mesh: SimplexMesh, cell: number, pieces: Piece[]): Piece[] {
  const centre = mesh.centroid(cell);
  let radius = 0;
  for (let corner = 4 * cell; corner <= 4 * cell + mesh.dimension; corner++)
    radius = Math.max(radius, distance(vectorAt(mesh.points, mesh.cells[corner]), centre));
  return pieces.filter((piece) => mayTouch(mesh, cell, piece, centre, radius));
}

/** A copy in which the cells that the pieces pass through are this small. Null if that would pass a count of vertices. */
export function refineAlong(
  coarse: SimplexMesh,
  pieces: Piece[],
  diameter: number,
  mostVertices: number,
): SimplexMesh | null {
  const candidates = Array<Piece[] | undefined>(coarse.cellCount);
  return scoped(() => {
    const open = new OpenMesh(coarse);
    for (let cell = 0, mesh = open.peek(); cell < mesh.cellCount; cell++) {
      const near = (candidates[mesh.parent[cell]] ??= piecesTouching(coarse, mesh.parent[cell], pieces));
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
