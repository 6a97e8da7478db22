import { type Laplacian, multiply } from './laplacian';
import type { Multigrid } from './multigrid';

export interface Progress {
  iterations: number;
  /** The sum of the residual's absolute values: all the water that is not yet accounted for. */
  residual: number;
  /** The residual's Euclidean norm. */
  norm: number;
  /** The largest entry of the preconditioned residual, an estimate of the largest error in x. */
  error: number;
  /** The largest entry of x. */
  largest: number;
}

/** Solves A x = b from x = 0 until `isDone`, or until rounding stops all progress. Overwrites b with the residual. */
export function conjugateGradients(
  matrix: Laplacian,
  preconditioner: Multigrid,
  b: Float64Array,
  isDone: (progress: Progress) => boolean,
): { x: Float64Array; progress: Progress } {
  const { size } = matrix;
  const x = new Float64Array(size);
  const z = new Float64Array(size);
  const direction = new Float64Array(size);
  const image = new Float64Array(size);
  let previous = Infinity;
  for (let iterations = 0; ; iterations++) {
    preconditioner.apply(b, z);
    let energy = 0;
    let residual = 0;
    let squares = 0;
    let error = 0;
    let largest = 0;
    for (let i = 0; i < size; i++) {
      energy += b[i] * z[i];
      residual += Math.abs(b[i]);
      squares += b[i] * b[i];
      if (Math.abs(z[i]) > error) error = Math.abs(z[i]);
      if (Math.abs(x[i]) > largest) largest = Math.abs(x[i]);
    }
    const progress = { iterations, residual, norm: Math.sqrt(squares), error, largest };
    if (!(energy > 0) || isDone(progress)) return { x, progress };
    const kept = energy / previous;
    for (let i = 0; i < size; i++) direction[i] = z[i] + kept * direction[i];
    const curvature = multiply(matrix, direction, image);
    if (!(curvature > 0)) return { x, progress };
    const step = energy / curvature;
    for (let i = 0; i < size; i++) {
      x[i] += step * direction[i];
      b[i] -= step * image[i];
    }
    previous = energy;
  }
}
