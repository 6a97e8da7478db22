import { accumulate } from '../arrays';
import type { Operator } from './conjugateGradients';

export interface Links {
  count: number;
  low: Int32Array;
  high: Int32Array;
  conductance: Float64Array;
}

/**
 * A symmetric matrix held as conductances: (A x)_i = leak_i x_i + sum_j weight_ij (x_i - x_j).
 * In this form each row keeps its sum exactly, so rounding cannot drain a fracture 1e15 times as conductive as its rock.
 */
export interface Laplacian {
  size: number;
  /** Row i holds its columns below i from rowStart[i], and those above i from upperStart[i]. */
  rowStart: Int32Array;
  upperStart: Int32Array;
  columns: Int32Array;
  weights: Float64Array;
  rowSum: Float64Array;
  diagonal: Float64Array;
}

/** Each link must have low < high. With `rowOf`, its ends are nodes, and a link to a node with no row adds to the row sum. */
export function buildLaplacian(
  { count, low, high, conductance }: Links,
  rowSum: Float64Array,
  rowOf?: Int32Array,
): Laplacian {
  const size = rowSum.length;
  const rowStart = new Int32Array(size + 1);
  const upperStart = new Int32Array(size);
  for (let link = 0; link < count; link++) {
    const i = rowOf ? rowOf[low[link]] : low[link];
    const j = rowOf ? rowOf[high[link]] : high[link];
    if (conductance[link] === 0 || (i < 0 && j < 0)) continue;
    if (i < 0 || j < 0) {
      rowSum[Math.max(i, j)] += conductance[link];
      continue;
    }
    rowStart[i + 1]++;
    rowStart[j + 1]++;
    upperStart[j]++;
  }
  accumulate(rowStart);
  for (let row = 0; row < size; row++) upperStart[row] += rowStart[row];
  const nextLower = rowStart.slice();
  const nextUpper = upperStart.slice();
  const columns = new Int32Array(rowStart[size]);
  const weights = new Float64Array(rowStart[size]);
  const diagonal = rowSum.slice();
  for (let link = 0; link < count; link++) {
    const i = rowOf ? rowOf[low[link]] : low[link];
    const j = rowOf ? rowOf[high[link]] : high[link];
    const weight = conductance[link];
    if (weight === 0 || i < 0 || j < 0) continue;
    columns[nextUpper[i]] = j;
    weights[nextUpper[i]++] = weight;
    columns[nextLower[j]] = i;
    weights[nextLower[j]++] = weight;
    diagonal[i] += weight;
    diagonal[j] += weight;
  }
  return { size, rowStart, upperStart, columns, weights, rowSum, diagonal };
}

/** Sets y = A x. */
export function multiply(
  { size, rowStart, columns, weights, rowSum }: Laplacian,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let row = 0; row < size; row++) {
    const own = x[row];
    let outflow = rowSum[row] * own;
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
      outflow += weights[entry] * (own - x[columns[entry]]);
    }
    y[row] = outflow;
  }
}

export const operatorOf = (matrix: Laplacian): Operator => ({ apply: (x, y) => multiply(matrix, x, y) });
