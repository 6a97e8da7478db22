import { coarsen, galerkin, type Interpolation } from './aggregation';
import type { Operator } from './conjugateGradients';
import { DenseSolver } from './dense';
import type { Laplacian } from './laplacian';

const COARSEST_SIZE = 120;

interface Level {
  matrix: Laplacian;
  inverseDiagonal: Float64Array;
  interpolation: Interpolation;
  coarseLoad: Float64Array;
  correction: Float64Array;
}

/** Gauss-Seidel from x = 0, which needs only the lower triangle. */
function sweepForward({ matrix, inverseDiagonal }: Level, b: Float64Array, x: Float64Array): void {
  const { size, rowStart, upperStart, columns, weights } = matrix;
  for (let row = 0; row < size; row++) {
    let total = b[row];
    for (let entry = rowStart[row], end = upperStart[row]; entry < end; entry++)
      total += weights[entry] * x[columns[entry]];
    x[row] = total * inverseDiagonal[row];
  }
}

/** After that sweep, the residual is what the upper triangle adds. */
function restrictResidual({ matrix, interpolation: P, coarseLoad }: Level, x: Float64Array): void {
  const { size, rowStart, upperStart, columns, weights } = matrix;
  coarseLoad.fill(0);
  for (let row = 0; row < size; row++) {
    let residual = 0;
    for (let entry = upperStart[row], end = rowStart[row + 1]; entry < end; entry++)
      residual += weights[entry] * x[columns[entry]];
    for (let entry = P.rowStart[row], end = P.rowStart[row + 1]; entry < end; entry++) {
      coarseLoad[P.columns[entry]] += P.values[entry] * residual;
    }
  }
}

function addCorrection({ matrix, interpolation: P, correction }: Level, x: Float64Array): void {
  for (let row = 0; row < matrix.size; row++) {
    let total = x[row];
    for (let entry = P.rowStart[row], end = P.rowStart[row + 1]; entry < end; entry++) {
      total += P.values[entry] * correction[P.columns[entry]];
    }
    x[row] = total;
  }
}

function sweepBackward({ matrix, inverseDiagonal }: Level, b: Float64Array, x: Float64Array): void {
  const { size, rowStart, columns, weights } = matrix;
  for (let row = size - 1; row >= 0; row--) {
    let total = b[row];
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++)
      total += weights[entry] * x[columns[entry]];
    x[row] = total * inverseDiagonal[row];
  }
}

/** A symmetric V-cycle, for use as a preconditioner. */
export class Multigrid implements Operator {
  private readonly levels: Level[] = [];
  private readonly coarsest: DenseSolver;

  /** Given an earlier hierarchy for a like matrix on the same rows, it keeps that one's interpolations. */
  constructor(finest: Laplacian, earlier?: Multigrid) {
    let matrix = finest;
    while (matrix.size > COARSEST_SIZE) {
      const interpolation = earlier?.levels[this.levels.length].interpolation ?? coarsen(matrix);
      const coarse = galerkin(matrix, interpolation);
      this.levels.push({
        matrix,
        inverseDiagonal: matrix.diagonal.map((entry) => (entry > 0 ? 1 / entry : 0)),
        interpolation,
        coarseLoad: new Float64Array(coarse.size),
        correction: new Float64Array(coarse.size),
      });
      matrix = coarse;
    }
    this.coarsest = new DenseSolver(matrix);
  }

  /** Sets x to roughly the solution of A x = b. */
  apply(b: Float64Array, x: Float64Array, depth = 0): void {
    const level = this.levels.at(depth);
    if (!level) return this.coarsest.solve(b, x);
    sweepForward(level, b, x);
    restrictResidual(level, x);
    this.apply(level.coarseLoad, level.correction, depth + 1);
    addCorrection(level, x);
    sweepBackward(level, b, x);
  }
}
