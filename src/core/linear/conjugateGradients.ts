import { sumOfProducts, sumOfSizes } from '../arrays';

/** A linear map, symmetric and positive definite: a matrix, or a preconditioner that stands for its inverse. */
export interface Operator {
  /** Sets y to the image of x. */
  apply(x: Float64Array, y: Float64Array): void;
}

export interface Progress {
  iterations: number;
  /** The sum of the residual's absolute values: all the water that is not yet accounted for. */
  residual: number;
  /** The largest entry of the preconditioned residual, an estimate of the largest error in x. */
  error: number;
  /** The largest entry of x. */
  largest: number;
}

/** Sets y = a y + b x. */
function combine(y: Float64Array, a: number, x: Float64Array, b: number): void {
  for (let i = 0; i < y.length; i++) y[i] = a * y[i] + b * x[i];
}

function largestSize(x: Float64Array): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) if (Math.abs(x[i]) > most) most = Math.abs(x[i]);
  return most;
}

/** Preconditioned conjugate gradients, in the usual symbols. Its vectors are allocated once, for any number of solves. */
export class ConjugateGradients {
  /** Put b here before a solve; the residual b - A x is left here. */
  readonly r: Float64Array;
  readonly x: Float64Array;
  private readonly z: Float64Array;
  private readonly p: Float64Array;

  constructor(size: number) {
    [this.r, this.x, this.z, this.p] = [0, 1, 2, 3].map(() => new Float64Array(size));
  }

  /** Solves A x = b from x = 0 until `isDone`, or until rounding stops all progress. */
  solve(A: Operator, preconditioner: Operator, isDone: (progress: Progress) => boolean): Progress {
    const { r, x, z, p } = this;
    // z is spent by the time A p is formed, so they share their memory.
    const Ap = z;
    x.fill(0);
    p.fill(0);
    for (let iterations = 0, lastRho = Infinity; ; iterations++) {
      preconditioner.apply(r, z);
      const rho = sumOfProducts(r, z);
      const progress = { iterations, residual: sumOfSizes(r), error: largestSize(z), largest: largestSize(x) };
      if (!(rho > 0) || isDone(progress)) return progress;
      combine(p, rho / lastRho, z, 1);
      A.apply(p, Ap);
      const curvature = sumOfProducts(p, Ap);
      if (!(curvature > 0)) return progress;
      combine(x, 1, p, rho / curvature);
      combine(r, 1, Ap, -rho / curvature);
      lastRho = rho;
    }
  }
}
