import type { Laplacian } from './laplacian';

/**
 * Gaussian elimination for the coarsest level. Each pivot is summed from the conductances that remain rather than
 * found by subtraction (Grassmann, Taksar and Heyman), so weakly attached parts keep their accuracy.
 */
export class DenseSolver {
  private readonly size: number;
  /** Row k holds, in columns below k, node k's conductances at the time of its elimination. */
  private readonly weights: Float64Array;
  private readonly inversePivots: Float64Array;

  constructor(matrix: Laplacian) {
    const { size, rowStart, upperStart, columns } = matrix;
    const weights = new Float64Array(size * size);
    const rowSum = matrix.rowSum.slice();
    this.size = size;
    this.weights = weights;
    this.inversePivots = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      for (let entry = rowStart[row]; entry < upperStart[row]; entry++)
        weights[row * size + columns[entry]] += matrix.weights[entry];
    }
    for (let k = size - 1; k >= 0; k--) {
      let pivot = rowSum[k];
      for (let j = 0; j < k; j++) pivot += weights[k * size + j];
      if (!(pivot > 0)) continue;
      this.inversePivots[k] = 1 / pivot;
      for (let i = 0; i < k; i++) {
        const share = weights[k * size + i] / pivot;
        if (share === 0) continue;
        rowSum[i] += share * rowSum[k];
        for (let j = 0; j < i; j++) weights[i * size + j] += share * weights[k * size + j];
      }
    }
  }

  solve(b: Float64Array, x: Float64Array): void {
    const { size, weights, inversePivots } = this;
    x.set(b);
    for (let k = size - 1; k >= 0; k--) {
      const scaled = x[k] * inversePivots[k];
      for (let j = 0; j < k; j++) x[j] += weights[k * size + j] * scaled;
    }
    for (let k = 0; k < size; k++) {
      let total = x[k];
      for (let j = 0; j < k; j++) total += weights[k * size + j] * x[j];
      x[k] = total * inversePivots[k];
    }
  }
}
