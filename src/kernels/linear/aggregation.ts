// Smoothed aggregation (Vanek, Mandel and Brezina, 1996), on a matrix held as conductances.
import { absent, accumulate, F64, I32, List, make, mark, minusOnes, next, release, unset, zeros } from '../memory';
import { buildLaplacian, Laplacian, multiply, slideDown } from './laplacian';

/** A link is strong if it is this share of the geometric mean of its two ends' strongest links. */
const STRONG = 0.25;
/** A node interpolates along the links that are this share of its own strongest. */
const INTERPOLATED = 0.25;
const DAMPING = 2.0 / 3.0;
const UNASSIGNED = -1;
/** Held so firmly by a fixed head that smoothing alone settles it. */
const ANCHORED = -2;

/** A sparse matrix, row by row. */
@unmanaged
export class Rows {
  height: i32;
  width: i32;
  rowStart: I32;
  columns: I32;
  values: F64;
}

function strongestWeights(matrix: Laplacian): F64 {
  const rowStart = matrix.rowStart;
  const weights = matrix.weights;
  const strongest = unset<f64>(matrix.size);
  for (let row = 0; row < matrix.size; row++) {
    let most = 0.0;
    for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++)
      if (weights[entry] > most) most = weights[entry];
    strongest[row] = most;
  }
  return strongest;
}

/** Fills in each row's group, and returns the number of groups. */
function aggregate(matrix: Laplacian, strongest: F64, groupOf: I32): i32 {
  const size = matrix.size;
  const rowStart = matrix.rowStart;
  const columns = matrix.columns;
  const weights = matrix.weights;
  const threshold = unset<f64>(size);
  for (let row = 0; row < size; row++) {
    const isAnchored = strongest[row] === 0 || matrix.rowSum[row] * matrix.inverseDiagonal[row] > 0.8;
    groupOf[row] = isAnchored ? ANCHORED : UNASSIGNED;
    threshold[row] = isAnchored ? Infinity : sqrt(STRONG * strongest[row]);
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
  const founded = groupOf.moved(size, size);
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
  return count;
}

/** The interpolation from a coarser level: one damped Jacobi step on the groups' indicator functions. */
export function coarsen(matrix: Laplacian): Rows {
  const size = matrix.size;
  const rowStart = matrix.rowStart;
  const columns = matrix.columns;
  const weights = matrix.weights;
  const P = make<Rows>();
  P.rowStart = zeros<i32>(size + 1);
  const scratch = mark();
  const groups = unset<i32>(rowStart[size] + size);
  const values = unset<f64>(rowStart[size] + size);
  const strongest = strongestWeights(matrix);
  const groupOf = unset<i32>(size);
  P.height = size;
  P.width = aggregate(matrix, strongest, groupOf);
  const position = minusOnes(P.width);
  let length = 0;
  for (let row = 0; row < size; row++) {
    const first = length;
    const end = rowStart[row + 1];
    const threshold = INTERPOLATED * strongest[row];
    let total = max(matrix.rowSum[row], 0);
    for (let entry = rowStart[row]; entry < end; entry++) if (weights[entry] >= threshold) total += weights[entry];
    if (groupOf[row] >= 0) {
      position[groupOf[row]] = length;
      groups[length] = groupOf[row];
      values[length++] = 1 - DAMPING;
    }
    const share = DAMPING / total;
    for (let entry = rowStart[row]; entry < end && threshold > 0; entry++) {
      const group = groupOf[columns[entry]];
      if (weights[entry] < threshold || group < 0) continue;
      if (position[group] < first) {
        position[group] = length;
        groups[length] = group;
        values[length++] = 0;
      }
      values[position[group]] += share * weights[entry];
    }
    P.rowStart[row + 1] = length;
  }
  release(scratch);
  P.columns = groups.moved(length, length);
  P.values = values.moved(length, length);
  return P;
}

function transpose(P: Rows): Rows {
  const length = P.rowStart[P.height];
  const R = make<Rows>();
  R.rowStart = zeros<i32>(P.width + 1);
  R.columns = unset<i32>(length);
  R.values = unset<f64>(length);
  for (let entry = 0; entry < length; entry++) R.rowStart[P.columns[entry] + 1] += 1;
  accumulate(R.rowStart, P.width);
  const free = R.rowStart.moved(P.width, P.width);
  for (let row = 0; row < P.height; row++) {
    for (let entry = P.rowStart[row]; entry < P.rowStart[row + 1]; entry++) {
      const at = next(free, P.columns[entry]);
      R.columns[at] = row;
      R.values[at] = P.values[entry];
    }
  }
  return R;
}

/** Sets coarse = P' fine. */
export function restrict(P: Rows, fine: F64, coarse: F64): void {
  const rowStart = P.rowStart;
  const columns = P.columns;
  const values = P.values;
  coarse.fill(0, P.width);
  for (let row = 0, height = P.height, entry = 0; row < height; row++) {
    const value = fine[row];
    for (const end = rowStart[row + 1]; entry < end; entry++) coarse[columns[entry]] += values[entry] * value;
  }
}

/** Adds P coarse to fine. */
export function prolong(P: Rows, coarse: F64, fine: F64): void {
  const rowStart = P.rowStart;
  const columns = P.columns;
  const values = P.values;
  for (let row = 0, height = P.height, entry = 0; row < height; row++) {
    let total = fine[row];
    for (const end = rowStart[row + 1]; entry < end; entry++) total += values[entry] * coarse[columns[entry]];
    fine[row] = total;
  }
}

/** P' A P 1, the row sums of the coarse matrix. */
function coarseRowSums(matrix: Laplacian, P: Rows): F64 {
  const rowSums = unset<f64>(P.width);
  const scratch = mark();
  const ones = unset<f64>(matrix.size);
  for (let row = 0; row < matrix.size; row++) {
    let total = 0.0;
    for (let entry = P.rowStart[row]; entry < P.rowStart[row + 1]; entry++) total += P.values[entry];
    // A row of P that sums to 1 must do so exactly, or rounding would drain the coarse node.
    ones[row] = abs(total - 1) < 1e-14 ? 1 : total;
  }
  const drained = unset<f64>(matrix.size);
  multiply(matrix, ones, drained);
  restrict(P, drained, rowSums);
  release(scratch);
  return rowSums;
}

/** P' A P. Only its entries below the diagonal are formed; the diagonal follows from the row sums. */
export function galerkin(matrix: Laplacian, P: Rows): Laplacian {
  const scratch = mark();
  const rowStart = matrix.rowStart;
  const columns = matrix.columns;
  const weights = matrix.weights;
  const startOfP = P.rowStart;
  const columnsOfP = P.columns;
  const valuesOfP = P.values;
  const rowSums = coarseRowSums(matrix, P);
  const R = transpose(P);
  const low = make<List<i32>>();
  const high = make<List<i32>>();
  const conductance = make<List<f64>>();
  // One row of -R A at a time, and then one of -R A P. Each is scattered, with the columns in use listed.
  const rowOfRA = zeros<f64>(matrix.size);
  const touchedBy = minusOnes(matrix.size);
  const touched = unset<i32>(matrix.size + 1);
  const rowOfRAP = zeros<f64>(P.width);
  const reachedBy = minusOnes(P.width);
  const reached = unset<i32>(P.width + 1);
  for (let group = 0; group < P.width; group++) {
    let touchedCount = 0;
    for (let member = R.rowStart[group], last = R.rowStart[group + 1]; member < last; member++) {
      const row = R.columns[member];
      const share = R.values[member];
      let diagonal = matrix.rowSum[row];
      for (let entry = rowStart[row], end = rowStart[row + 1]; entry < end; entry++) {
        const column = columns[entry];
        // Listed without a branch: the count moves on only if the column is new.
        touched[touchedCount] = column;
        touchedCount += i32(touchedBy[column] !== group);
        touchedBy[column] = group;
        rowOfRA[column] += share * weights[entry];
        diagonal += weights[entry];
      }
      touched[touchedCount] = row;
      touchedCount += i32(touchedBy[row] !== group);
      touchedBy[row] = group;
      rowOfRA[row] -= share * diagonal;
    }
    let reachedCount = 0;
    for (let k = 0; k < touchedCount; k++) {
      const row = touched[k];
      const value = rowOfRA[row];
      rowOfRA[row] = 0;
      for (let entry = startOfP[row], end = startOfP[row + 1]; entry < end; entry++) {
        const other = columnsOfP[entry];
        reached[reachedCount] = other;
        reachedCount += i32(reachedBy[other] !== group);
        reachedBy[other] = group;
        rowOfRAP[other] += value * valuesOfP[entry];
      }
    }
    for (let k = 0; k < reachedCount; k++) {
      const other = reached[k];
      if (other < group) {
        low.push(other);
        high.push(group);
        conductance.push(rowOfRAP[other]);
      }
      rowOfRAP[other] = 0;
    }
  }
  return slideDown(
    buildLaplacian(P.width, low.length, low.items, high.items, conductance.items, rowSums, absent<i32>()),
    scratch,
  );
}
