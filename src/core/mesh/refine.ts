// Longest-edge bisection (Rivara), which on a Kuhn grid only ever makes a few cell shapes.
import { renumbered } from './renumber';
import { grown, rangeOf } from '../arrays';
import { distanceBetween } from '../../geometry/vector';
import type { SimplexMesh } from './simplexMesh';

export class Bisector {
  private first = 0;
  private second = 0;
  private readonly pending: number[] = [];

  constructor(
    private readonly mesh: SimplexMesh,
    private readonly onSplit?: (cell: number, added: number) => void,
  ) {}

  /** The length of the cell's longest edge, which is left in `first` and `second`. */
  diameter(cell: number): number {
    const { cells, points, dimension } = this.mesh;
    let longest = 0;
    for (let i = 4 * cell; i < 4 * cell + dimension; i++) {
      for (let j = i + 1; j <= 4 * cell + dimension; j++) {
        const length = distanceBetween(points, cells[i], cells[j]);
        if (length <= longest * (1 + 1e-9)) continue;
        longest = length;
        this.first = cells[i];
        this.second = cells[j];
      }
    }
    return longest;
  }

  private hasLongerEdgeAround(a: number, b: number): boolean {
    const { mesh } = this;
    const length = distanceBetween(mesh.points, a, b) * (1 + 1e-8);
    for (let corner = mesh.firstCorner[a]; corner >= 0; corner = mesh.nextCorner[corner]) {
      if (mesh.slotOf(corner >> 2, b) >= 0 && this.diameter(corner >> 2) > length) return true;
    }
    return false;
  }

  /** Halves the cell's longest edge, after any longer edges of the cells around it. */
  bisect(cell: number): void {
    const { pending } = this;
    this.diameter(cell);
    pending.push(this.first, this.second);
    while (pending.length > 0) {
      const a = pending[pending.length - 2];
      const b = pending[pending.length - 1];
      if (this.hasLongerEdgeAround(a, b)) {
        pending.push(this.first, this.second);
      } else {
        this.mesh.splitEdge(a, b, 0.5, this.onSplit);
        pending.length -= 2;
      }
    }
  }
}

/** A copy with about `vertices` vertices, spent where the squared errors are greatest. */
export function refineByError(
  coarse: SimplexMesh,
  cellErrors: Float64Array,
  vertices: number,
  smallestCell: number,
): SimplexMesh {
  const mesh = coarse.copy();
  let errors: Float64Array = cellErrors.slice();
  // The squared energy error of a smooth solution scales with volume times diameter squared.
  const decay = 0.5 ** (1 + 2 / mesh.dimension);
  const bisector = new Bisector(mesh, (cell, added) => {
    if (added >= errors.length) errors = grown(errors, 2 * added);
    errors[cell] *= decay;
    errors[added] = errors[cell];
  });
  while (mesh.vertexCount < vertices) {
    const threshold = rangeOf(errors.subarray(0, mesh.cellCount))[1] / 1.5;
    if (!(threshold > 0)) break;
    for (let cell = 0; cell < mesh.cellCount && mesh.vertexCount < vertices; cell++) {
      if (errors[cell] < threshold) continue;
      if (bisector.diameter(cell) > smallestCell) bisector.bisect(cell);
      else errors[cell] = 0;
    }
  }
  return renumbered(mesh);
}
