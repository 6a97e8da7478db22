import { findNeighbours } from './adjacency';
import type { SimplexMesh } from './simplexMesh';
import { trianglesOf } from './slots';

/**
 * The triangles of a 2D mesh after Lawson's flips, which remove the flat cells that cutting leaves wherever the fixed
 * edges allow. Three vertices a triangle; each stays about where the cell of its number was.
 *
 *        p                p
 *      /   \            / | \        The edge a-b is flipped if the angles at p and q add up to more than
 *     a-----b    =>    a  |  b       a straight one, that is, if their cotangents add up to less than zero.
 *      \   /            \ | /        p's cell trades b for q, and q's trades a for p.
 *        q                q
 */
export function delaunayTriangles(mesh: SimplexMesh, isFixed: (a: number, b: number) => boolean): Int32Array {
  const { points, cellCount } = mesh;
  const cells = mesh.cells.slice(0, 4 * cellCount);
  const neighbours = findNeighbours(mesh);
  const turn = (face: number, steps: number) => (face & ~3) + (((face & 3) + steps) % 3);
  const cotangent = (apex: number, a: number, b: number): number => {
    const ax = points[3 * a] - points[3 * apex];
    const ay = points[3 * a + 1] - points[3 * apex + 1];
    const bx = points[3 * b] - points[3 * apex];
    const by = points[3 * b + 1] - points[3 * apex + 1];
    return (ax * bx + ay * by) / Math.abs(ax * by - ay * bx);
  };
  const join = (face: number, other: number): void => {
    neighbours[face] = other;
    if (other >= 0) neighbours[other] = face;
  };
  const pending: number[] = [];
  for (let face = 0; face < neighbours.length; face++) if (neighbours[face] > face) pending.push(face);
  // Rounding could make flips go round in a circle.
  for (let allowed = 50 * cellCount; pending.length > 0 && allowed > 0; allowed--) {
    const face = pending.pop()!;
    const twin = neighbours[face];
    if (twin < 0) continue;
    const a = cells[turn(face, 1)];
    const b = cells[turn(face, 2)];
    if (!(cotangent(cells[face], a, b) + cotangent(cells[twin], b, a) < -1e-6) || isFixed(a, b)) continue;
    const [beyondFace, beyondTwin] = [neighbours[turn(face, 1)], neighbours[turn(twin, 1)]];
    cells[turn(face, 2)] = cells[twin];
    cells[turn(twin, 2)] = cells[face];
    join(face, beyondTwin);
    join(twin, beyondFace);
    join(turn(face, 1), turn(twin, 1));
    pending.push(face, twin, turn(face, 2), turn(twin, 2));
  }
  return trianglesOf(cells);
}
