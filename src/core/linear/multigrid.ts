import { allocate, kernels, type Vector } from '../workspace';
import type { Operator } from './conjugateGradients';
import type { Laplacian } from './laplacian';

const COARSEST_SIZE = 120;

/** Smooths on one matrix, around a correction that it is given. It is symmetric if the correction is. */
function smoothing(matrix: number, residual: Vector, correct: (residual: Vector, x: Vector) => void): Operator {
  return {
    apply(b, x) {
      kernels.sweepForward(matrix, b, x);
      kernels.sweptResidual(matrix, x, residual);
      correct(residual, x);
      kernels.sweepBackward(matrix, b, x);
    },
  };
}

/** A V-cycle of smoothed aggregation, for use as a preconditioner: it sets x to roughly the solution of A x = b. */
export class Multigrid implements Operator {
  private readonly interpolations: number[] = [];
  private readonly cycle: Operator;

  /** Given an earlier hierarchy for a like matrix on the same rows, it keeps that one's interpolations. */
  constructor(finest: Laplacian, earlier?: Multigrid) {
    const residual = allocate(Float64Array, finest.size);
    const cycleOn = (matrix: number, size: number): Operator => {
      if (size <= COARSEST_SIZE) {
        const factors = kernels.factorise(matrix);
        return { apply: (b, x) => kernels.solveDense(factors, size, b, x) };
      }
      const P = earlier?.interpolations[this.interpolations.length] ?? kernels.coarsen(matrix);
      this.interpolations.push(P);
      const coarse = kernels.galerkin(matrix, P);
      const [load, correction] = [0, 1].map(() => allocate(Float64Array, kernels.sizeOf(coarse)));
      const below = cycleOn(coarse, load.length);
      return smoothing(matrix, residual, (left, x) => {
        kernels.restrict(P, left, load);
        below.apply(load, correction);
        kernels.prolong(P, correction, x);
      });
    };
    this.cycle = cycleOn(finest.address, finest.size);
  }

  apply(b: Vector, x: Vector): void {
    this.cycle.apply(b, x);
  }
}
