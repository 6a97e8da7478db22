import { allocate, type Indices, kernels, resident, type Vector } from '../workspace';
import type { CircuitData } from './circuit';
import type { Operator } from './conjugateGradients';

/** A circuit's links, in the kernels' memory. */
export interface Links {
  count: number;
  low: Indices;
  high: Indices;
  conductance: Vector;
}

export const residentLinks = ({ pairs: { count, low, high }, conductance }: CircuitData): Links => ({
  count,
  low: resident(low, count),
  high: resident(high, count),
  conductance: resident(conductance, count),
});

/** A circuit's matrix on its free nodes, held as conductances: kernels/linear/laplacian.ts says why. */
export class Laplacian implements Operator {
  readonly size: number;
  /** Of each node; -1 for a fixed one. */
  readonly rowOf: Indices;
  readonly address: number;

  constructor(circuit: CircuitData) {
    const { size, fixedBy, diagonal } = circuit;
    this.rowOf = allocate(Int32Array, size);
    const start = kernels.mark();
    this.size = kernels.numberRows(resident(fixedBy), size, this.rowOf);
    const rowSums = diagonal && this.toRows(resident(diagonal.conductance), allocate(Float64Array, this.size));
    const { count, low, high, conductance } = residentLinks(circuit);
    const built = kernels.buildLaplacian(this.size, count, low, high, conductance, rowSums, this.rowOf);
    this.address = kernels.slideDown(built, start);
  }

  apply(x: Vector, y: Vector): void {
    kernels.multiply(this.address, x, y);
  }

  toRows(atNodes: Vector, atRows: Vector, factor = 1): Vector {
    kernels.gather(atNodes, this.rowOf, this.rowOf.length, factor, atRows);
    return atRows;
  }

  /** With 0 at the fixed nodes. */
  toNodes(atRows: Vector, atNodes: Vector): Vector {
    kernels.scatter(atRows, this.rowOf, this.rowOf.length, atNodes);
    return atNodes;
  }
}
