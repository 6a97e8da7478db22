// A path is straight in each element, so the mesh shows in it. For drawing, those kinks are ironed out.
import type { Journey } from './tracker';

/** A step this short, beside its neighbours, has only clipped a cell's corner. */
const SHORT = 0.5;
/** Taubin's filter (1995): the second of each pair undoes the first one's shrinking of true curves. */
const PULLS = [0.5, -0.3, 0.5, -0.3, 0.5, -0.3, 0.5];

function gapBetween(path: Float64Array, a: number, b: number): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) squared += (path[4 * a + axis] - path[4 * b + axis]) ** 2;
  return Math.sqrt(squared);
}

function bendsWorthKeeping(path: Float64Array, isCorner: Uint8Array): number[] {
  const count = isCorner.length;
  // With two zeros before the first step, and after the last.
  const steps = new Float64Array(count + 3);
  for (let bend = 1; bend < count; bend++) steps[bend + 1] = gapBetween(path, bend - 1, bend);
  const kept: number[] = [];
  for (let bend = 0; bend < count; bend++) {
    const usual = Math.max(steps[bend], steps[bend + 1], steps[bend + 2], steps[bend + 3]);
    if (isCorner[bend] || gapBetween(path, kept[kept.length - 1], bend) > SHORT * usual) kept.push(bend);
  }
  return kept;
}

/** x, y, z and time at each bend. The journey's corners stay where they are. */
export function smoothed({ path: bends, corners }: Journey): Float64Array {
  const path = new Float64Array(bends);
  const isCorner = new Uint8Array(path.length / 4);
  isCorner[0] = isCorner[isCorner.length - 1] = 1;
  for (const bend of corners) isCorner[bend] = 1;
  const kept = bendsWorthKeeping(path, isCorner);
  const smooth = new Float64Array(4 * kept.length);
  for (let at = 0; at < smooth.length; at++) smooth[at] = path[4 * kept[at >> 2] + (at & 3)];
  /** How far each bend is from the one before it toward the one after. */
  const shares = kept.map((bend, k) => {
    const before = isCorner[bend] ? 0 : gapBetween(smooth, k - 1, k);
    return before && before / (before + gapBetween(smooth, k, k + 1));
  });
  const last = new Float64Array(smooth.length);
  for (const pull of PULLS) {
    last.set(smooth);
    for (let k = 0; k < kept.length; k++) {
      if (isCorner[kept[k]]) continue;
      for (let at = 4 * k; at < 4 * k + 3; at++)
        smooth[at] += pull * (last[at - 4] + shares[k] * (last[at + 4] - last[at - 4]) - last[at]);
    }
  }
  return smooth;
}
