// Smoothed aggregation (Vanek, Mandel and Brezina, 1996), on a matrix held as conductances.
import { accumulate, grown } from '../arrays';
import { buildLaplacian, type Laplacian, multiply } from './laplacian';

/** A link is strong if it is this share of the geometric mean of its two ends' strongest links. */
const STRONG = 0.25;
/** A node interpolates along the links that are this share of its own strongest. */
const INTERPOLATED = 0.25;
const DAMPING = 2 / 3;
const UNASSIGNED = -1;
/** Held so firmly by a fixed head that smoothing alone settles it. */
const ANCHORED = -2;

interface SparseRows {
  rowStart: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** From this many coarse unknowns to the fine ones. */
export type Interpolation = SparseRows & { count: number };

function strongestWeights({ size, rowStart, weights }: Laplacian): Float64Array {
  const strongest = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    let most = 0;
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
      if (weights[entry] > most) most = weights[entry];
    strongest[row] = most;
  }
  return strongest;
}

function aggregate(matrix: Laplacian, strongest: Float64Array): { groupOf: Int32Array; count: number } {
  const { size, rowStart, columns, weights, rowSum, diagonal } = matrix;
  const groupOf = new Int32Array(size).fill(UNASSIGNED);
  const threshold = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const isAnchored = strongest[row] === 0 || rowSum[row] > 0.8 * diagonal[row];
    if (isAnchored) groupOf[row] = ANCHORED;
    threshold[row] = isAnchored ? Infinity : Math.sqrt(STRONG * strongest[row]);
  }
  let count = 0;
  // A node whose strong neighbours are all free founds a group with them.
  for (let row = 0; row < size; row++) {
    if (groupOf[row] !== UNASSIGNED) continue;
    let free = 0;
    for (let entry = rowStart[row]; entry < rowStart[row + 1] && free >= 0; entry++) {
      if (weights[entry] >= threshold[row] * threshold[columns[entry]])
        free = groupOf[columns[entry]] === UNASSIGNED ? free + 1 : -1;
    }
    if (free <= 0) continue;
    groupOf[row] = count;
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (weights[entry] >= threshold[row] * threshold[columns[entry]]) groupOf[columns[entry]] = count;
    }
    count++;
  }
  // The others join the founded group that holds them hardest or, failing that, follow their strongest link.
  const founded = groupOf.slice();
  for (let row = 0; row < size; row++) {
    if (groupOf[row] !== UNASSIGNED) continue;
    let best = STRONG * strongest[row];
    let partner = row;
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (weights[entry] === strongest[row]) partner = columns[entry];
      if (weights[entry] < best || founded[columns[entry]] < 0) continue;
      best = weights[entry];
      groupOf[row] = founded[columns[entry]];
    }
    if (groupOf[row] !== UNASSIGNED) continue;
    if (groupOf[partner] === UNASSIGNED) groupOf[partner] = count++;
    groupOf[row] = groupOf[partner];
  }
  return { groupOf, count };
}

/** One damped Jacobi step on the groups' indicator functions. */
function interpolation(matrix: Laplacian, strongest: Float64Array, groupOf: Int32Array, count: number): SparseRows {
  const { size, rowStart, columns, weights, rowSum } = matrix;
  const room = rowStart[size] + size;
  const rows = { rowStart: new Int32Array(size + 1), columns: new Int32Array(room), values: new Float64Array(room) };
  const position = new Int32Array(count).fill(-1);
  let length = 0;
  for (let row = 0; row < size; row++) {
    const first = length;
    const threshold = INTERPOLATED * strongest[row];
    let total = Math.max(rowSum[row], 0);
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++)
      if (weights[entry] >= threshold) total += weights[entry];
    if (groupOf[row] >= 0) {
      position[groupOf[row]] = length;
      rows.columns[length] = groupOf[row];
      rows.values[length++] = 1 - DAMPING;
    }
    for (let entry = rowStart[row]; entry < rowStart[row + 1] && threshold > 0; entry++) {
      const group = groupOf[columns[entry]];
      if (weights[entry] < threshold || group < 0) continue;
      if (position[group] < first) {
        position[group] = length;
        rows.columns[length++] = group;
      }
      rows.values[position[group]] += (DAMPING * weights[entry]) / total;
    }
    rows.rowStart[row + 1] = length;
  }
  return {
    rowStart: rows.rowStart,
    columns: rows.columns.subarray(0, length),
    values: rows.values.subarray(0, length),
  };
}

function transpose({ rowStart, columns, values }: SparseRows, width: number): SparseRows {
  const start = new Int32Array(width + 1);
  for (let entry = 0; entry < columns.length; entry++) start[columns[entry] + 1]++;
  accumulate(start);
  const next = start.slice();
  const result = { rowStart: start, columns: new Int32Array(columns.length), values: new Float64Array(columns.length) };
  for (let row = 0; row + 1 < rowStart.length; row++) {
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      const at = next[columns[entry]]++;
      result.columns[at] = row;
      result.values[at] = values[entry];
    }
  }
  return result;
}

/** P' A P 1, the row sums of the coarse matrix. */
function coarseRowSums(matrix: Laplacian, P: SparseRows, count: number): Float64Array {
  const ones = new Float64Array(matrix.size);
  for (let row = 0; row < matrix.size; row++) {
    let total = 0;
    for (let entry = P.rowStart[row]; entry < P.rowStart[row + 1]; entry++) total += P.values[entry];
    // A row of P that sums to 1 must do so exactly, or rounding would drain the coarse node.
    ones[row] = Math.abs(total - 1) < 1e-14 ? 1 : total;
  }
  const drained = new Float64Array(matrix.size);
  multiply(matrix, ones, drained);
  const rowSum = new Float64Array(count);
  for (let row = 0; row < matrix.size; row++) {
    for (let entry = P.rowStart[row]; entry < P.rowStart[row + 1]; entry++)
      rowSum[P.columns[entry]] += P.values[entry] * drained[row];
  }
  return rowSum;
}

/** P' A P. Only its entries below the diagonal are formed; the diagonal follows from the row sums. */
export function galerkin(matrix: Laplacian, P: Interpolation): Laplacian {
  const { count } = P;
  const { size, rowStart, columns, weights, diagonal } = matrix;
  const R = transpose(P, count);
  const links = {
    count: 0,
    low: new Int32Array(16 * count),
    high: new Int32Array(16 * count),
    conductance: new Float64Array(16 * count),
  };
  // One row of -R A at a time, scattered into `rowOfRA`, with the columns in use listed in `touched`.
  const rowOfRA = new Float64Array(size);
  const touchedBy = new Int32Array(size).fill(-1);
  const touched = new Int32Array(size);
  const position = new Int32Array(count).fill(-1);
  for (let group = 0; group < count; group++) {
    let touchedCount = 0;
    for (let member = R.rowStart[group]; member < R.rowStart[group + 1]; member++) {
      const row = R.columns[member];
      touchedBy[row] = group;
      touched[touchedCount++] = row;
      rowOfRA[row] = -R.values[member] * diagonal[row];
    }
    for (let member = R.rowStart[group]; member < R.rowStart[group + 1]; member++) {
      const row = R.columns[member];
      const share = R.values[member];
      for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
        const column = columns[entry];
        if (touchedBy[column] !== group) {
          touchedBy[column] = group;
          touched[touchedCount++] = column;
          rowOfRA[column] = 0;
        }
        rowOfRA[column] += share * weights[entry];
      }
    }
    if (links.count + group > links.low.length) {
      const room = 2 * (links.count + group);
      Object.assign(links, {
        low: grown(links.low, room),
        high: grown(links.high, room),
        conductance: grown(links.conductance, room),
      });
    }
    const { low, high, conductance } = links;
    const first = links.count;
    for (let k = 0; k < touchedCount; k++) {
      const row = touched[k];
      for (let entry = P.rowStart[row], end = P.rowStart[row + 1]; entry < end; entry++) {
        const other = P.columns[entry];
        if (other >= group) continue;
        if (position[other] < first) {
          position[other] = links.count;
          low[links.count] = other;
          high[links.count++] = group;
        }
        conductance[position[other]] += rowOfRA[row] * P.values[entry];
      }
    }
  }
  return buildLaplacian(links, coarseRowSums(matrix, P, count));
}

export function coarsen(matrix: Laplacian): Interpolation {
  const strongest = strongestWeights(matrix);
  const { groupOf, count } = aggregate(matrix, strongest);
  return { ...interpolation(matrix, strongest, groupOf, count), count };
}
