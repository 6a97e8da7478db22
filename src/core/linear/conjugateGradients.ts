/** A linear map, symmetric and positive definite: a matrix, or a preconditioner that stands for its inverse. */
export interface Operator {
  /** Sets y to the image of x. */
  apply(x: Float64Array, y: Float64Array): void;
}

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
    const size = x.length;
    // z is spent by the time A p is formed, so they share their memory.
    const Ap = z;
    x.fill(0);
    p.fill(0);
    for (let iterations = 0, lastRho = Infinity; ; iterations++) {
      preconditioner.apply(r, z);
      let rho = 0;
      let residual = 0;
      let squares = 0;
      let error = 0;
      let largest = 0;
      for (let i = 0; i < size; i++) {
        rho += r[i] * z[i];
        residual += Math.abs(r[i]);
        squares += r[i] * r[i];
        if (Math.abs(z[i]) > error) error = Math.abs(z[i]);
        if (Math.abs(x[i]) > largest) largest = Math.abs(x[i]);
      }
      const progress = { iterations, residual, norm: Math.sqrt(squares), error, largest };
      if (!(rho > 0) || isDone(progress)) return progress;
      const beta = rho / lastRho;
      for (let i = 0; i < size; i++) p[i] = z[i] + beta * p[i];
      A.apply(p, Ap);
      let curvature = 0;
      for (let i = 0; i < size; i++) curvature += p[i] * Ap[i];
      if (!(curvature > 0)) return progress;
      const alpha = rho / curvature;
      for (let i = 0; i < size; i++) {
        x[i] += alpha * p[i];
        r[i] -= alpha * Ap[i];
      }
      lastRho = rho;
    }
  }
}
