import type { Vec3 } from '../../geometry/vector';
import { allocate, type Indices, kernels, resident, Resident } from '../workspace';
import { SimplexMesh } from './simplexMesh';

/** The share by which a mesh may grow before its arrays must move. */
const ROOM = 1.3;

/** A copy of a mesh in the kernels' memory, where it can be changed. There is one at a time, and it lives within a scope. */
export class OpenMesh {
  private readonly description = allocate(Int32Array, 5);
  readonly dimension: number;

  /** With errors, it is to be refined by them, to this many vertices. */
  constructor(mesh: SimplexMesh, errors?: Float64Array, vertices = mesh.vertexCount) {
    const { vertexCount, cellCount } = mesh;
    const vertexRoom = Math.ceil(ROOM * Math.max(vertices, vertexCount));
    const cellRoom = Math.ceil((cellCount * vertexRoom) / Math.max(vertexCount, 1));
    this.dimension = mesh.dimension;
    kernels.openMesh(
      mesh.dimension,
      resident(mesh.points, 3 * vertexCount, 3 * vertexRoom),
      vertexCount,
      vertexRoom,
      resident(mesh.cells, 4 * cellCount, 4 * cellRoom),
      cellCount,
      cellRoom,
      errors ? resident(errors, cellCount, cellRoom) : null,
    );
  }

  get arrays() {
    kernels.describeMesh(this.description);
    const [vertexCount, cellCount, points, cells, parent] = this.description.array;
    return {
      vertexCount,
      cellCount,
      points: new Resident(Float64Array, points, 3 * vertexCount),
      cells: new Resident(Int32Array, cells, 4 * cellCount),
      parent: new Resident(Int32Array, parent, cellCount),
    };
  }

  /** The mesh as it is now, good only until the next change or allocation. */
  peek(): SimplexMesh {
    const { points, cells, parent } = this.arrays;
    return new SimplexMesh(this.dimension, points.array, cells.array, parent.array);
  }

  /** A copy that outlives the scope. */
  copy(): SimplexMesh {
    const { points, cells, parent } = this.arrays;
    return new SimplexMesh(this.dimension, points.copy(), cells.copy(), parent.copy());
  }

  /** A copy in which what is close in space is close in number. */
  renumbered(): SimplexMesh {
    const { vertexCount, cellCount } = this.arrays;
    const [points, cells] = [allocate(Float64Array, 3 * vertexCount), allocate(Int32Array, 4 * cellCount)];
    kernels.writeRenumbered(points, cells);
    return new SimplexMesh(this.dimension, points.copy(), cells.copy());
  }

  /** Drops the cells whose centroids fail the test. Vertices keep their numbers. */
  retain(keeps: (centroid: Vec3) => boolean): void {
    const isKept = allocate(Uint8Array, this.arrays.cellCount);
    const [mesh, flags] = [this.peek(), isKept.array];
    for (let cell = 0; cell < mesh.cellCount; cell++) flags[cell] = Number(keeps(mesh.centroid(cell)));
    kernels.retainCells(isKept);
  }

  /** For each face (see slots.ts), the same face as seen from the cell beyond it; -1 on the boundary. */
  neighbours(): Indices {
    const { cells, cellCount, vertexCount } = this.arrays;
    const neighbours = allocate(Int32Array, cells.length);
    kernels.findNeighbours(cells, cellCount, vertexCount, neighbours);
    return neighbours;
  }
}
