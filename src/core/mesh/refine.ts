import { kernels, scoped } from '../workspace';
import { OpenMesh } from './openMesh';
import type { SimplexMesh } from './simplexMesh';

/** A copy with about `vertices` vertices, spent where the squared errors are greatest. */
export function refineByError(
  coarse: SimplexMesh,
  cellErrors: Float64Array,
  vertices: number,
  smallestCell: number,
): SimplexMesh {
  return scoped(() => {
    const mesh = new OpenMesh(coarse, cellErrors, vertices);
    kernels.bisectByError(vertices, smallestCell);
    return mesh.renumbered();
  });
}
