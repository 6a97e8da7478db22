import type { Vec3 } from '../../geometry/vector';
import type { Geometry } from './geometry';
import { uniformGrids } from './grid';
import { Bisector } from './refine';
import type { SimplexMesh } from './simplexMesh';

const HALVINGS = 4;
/** About what grading adds at each place. */
const VERTICES_PER_TIP = 30;

function gradeToward(mesh: SimplexMesh, bisector: Bisector, [x, y]: Vec3): void {
  const gap = (vertex: number) => (mesh.points[3 * vertex] - x) ** 2 + (mesh.points[3 * vertex + 1] - y) ** 2;
  let nearest = 0;
  for (let halving = 0, unseen = 0; halving < HALVINGS; halving++) {
    for (; unseen < mesh.vertexCount; unseen++) if (gap(unseen) < gap(nearest)) nearest = unseen;
    const around: number[] = [];
    for (let corner = mesh.firstCorner[nearest]; corner >= 0; corner = mesh.nextCorner[corner])
      around.push(corner >> 2);
    for (const cell of around) if (mesh.slotOf(cell, nearest) >= 0) bisector.bisect(cell);
  }
}

/** A draft has no time to estimate its error, so in 2D it refines where the error usually is: at tips and wells. */
export function draftGrid(geometry: Geometry, vertices: number): SimplexMesh {
  const tips = [
    ...geometry.fractures.flatMap((pieces) =>
      pieces.length > 0 ? [pieces[0].corners[0], pieces[pieces.length - 1].corners[1]] : [],
    ),
    ...geometry.points,
  ];
  const graded = geometry.dimension === 2 && VERTICES_PER_TIP * tips.length < vertices / 2 ? tips : [];
  const mesh = uniformGrids(geometry)(vertices - VERTICES_PER_TIP * graded.length);
  const bisector = new Bisector(mesh);
  for (const tip of graded) gradeToward(mesh, bisector, tip);
  return mesh;
}
