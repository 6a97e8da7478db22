// Foster's form of a diffusive response: a sum of terms weight x s / (s + rate), fitted by least squares for real s.
import { sumOfProducts } from '../arrays';

/** Keeps the normal equations regular, as terms with neighbouring rates are much alike. */
const LEAST_RIDGE = 1e-9;

/** Solves a small symmetric positive definite system by Gauss's elimination, in place. */
function solveSmall(matrix: number[][], right: number[]): number[] {
  const size = right.length;
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++) {
      const factor = matrix[i][k] / matrix[k][k];
      for (let j = k; j < size; j++) matrix[i][j] -= factor * matrix[k][j];
      right[i] -= factor * right[k];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    for (let j = k + 1; j < size; j++) right[k] -= matrix[k][j] * right[j];
    right[k] /= matrix[k][k];
  }
  return right;
}

interface Response {
  valueAt: (s: number) => number;
  /** What a misfit at s is measured against. By default, misfits count as they are. */
  scaleOf?: (value: number, s: number) => number;
  /** A store cannot have a negative capacity, though a gauge may weigh one negatively. */
  isPassive: boolean;
  /** Tikhonov's regularisation, as a share of the diagonal. More of it spreads the weights evenly over the rates. */
  ridge?: number;
}

/** The weight of each rate, fitted from below the slowest up to `fastest`. The rates must rise. */
export function fosterFit(rates: number[], fastest: number, response: Response): number[] {
  const { valueAt, scaleOf, isPassive, ridge = LEAST_RIDGE } = response;
  const samples: { s: number; value: number; scale: number }[] = [];
  for (let s = rates[0] / 16; s <= fastest; s *= 2) {
    const value = valueAt(s);
    samples.push({ s, value, scale: scaleOf?.(value, s) ?? 1 });
  }
  const columns = rates.map((rate) => samples.map(({ s, scale }) => s / (s + rate) / scale));
  const target = samples.map(({ value, scale }) => value / scale);
  const normal = columns.map((a, i) => columns.map((b, j) => sumOfProducts(a, b) * (i === j ? 1 + ridge : 1)));
  const right = columns.map((column) => sumOfProducts(column, target));
  for (let kept = [...rates.keys()]; ; ) {
    const found = solveSmall(
      kept.map((i) => kept.map((j) => normal[i][j])),
      kept.map((i) => right[i]),
    );
    const least = Math.min(...found);
    if (!isPassive || !(least < 0)) return rates.map((_, k) => found[kept.indexOf(k)] ?? 0);
    kept = kept.filter((_, k) => found[k] !== least);
  }
}
