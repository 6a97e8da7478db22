import { type Tensor, UNIT_TENSOR } from '../../geometry/tensor';
import { kernels, resident, scoped } from '../workspace';
import { OpenMesh } from './openMesh';
import { SimplexMesh } from './simplexMesh';

/** A cell that is clear may be this share of the smallest. */
export const WHEN_CLEAR = 1 / 50;

export interface Limits {
  /** A cell this small is not halved. */
  smallestCell: number;
  /** Which cells are clear of all that is cut into the mesh, and so may become far smaller. */
  isClear?: Uint8Array;
  /** The tensor that measures an edge's squared length. Cells become as long one way as another by that measure. */
  metric?: Tensor;
  /** Whether the vertices keep their numbers, and each cell names its parent. */
  keepsNumbers?: boolean;
}

/** With the parts of each cell listed together. */
function byParent({ dimension, points, cells, parent }: SimplexMesh): SimplexMesh {
  const order = Int32Array.from(parent.keys()).sort((a, b) => parent[a] - parent[b]);
  const sorted = cells.map((_, corner) => cells[4 * order[corner >> 2] + (corner & 3)]);
  return new SimplexMesh(dimension, points, sorted, parent.toSorted());
}

/** A copy with about `vertices` vertices, spent where the squared errors are greatest. */
export function refineByError(
  coarse: SimplexMesh,
  cellErrors: Float64Array,
  vertices: number,
  { smallestCell, isClear, metric = UNIT_TENSOR, keepsNumbers }: Limits,
): SimplexMesh {
  return scoped(() => {
    const measure = resident(metric);
    const smallest = resident(cellErrors.map((_, cell) => smallestCell * (isClear?.[cell] ? WHEN_CLEAR : 1)));
    const mesh = new OpenMesh(coarse, cellErrors, vertices);
    kernels.bisectByError(vertices, smallest, metric === UNIT_TENSOR ? null : measure);
    return keepsNumbers ? byParent(mesh.copy()) : mesh.renumbered();
  });
}
