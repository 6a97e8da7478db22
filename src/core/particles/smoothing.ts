// A path is straight in each element, so the mesh shows in it. For drawing, those kinks are ironed out.
import { addScaled, distance, lerp, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import type { Journey } from './tracker';

/** A step this short, beside its neighbours, has only clipped a cell's corner. */
const SHORT = 0.5;
/** Taubin's filter (1995): the second of each pair undoes the first one's shrinking of true curves. */
const PULLS = [0.5, -0.3, 0.5, -0.3, 0.5, -0.3, 0.5];

interface Bend {
  point: Vec3;
  time: number;
  isCorner: boolean;
}

function withoutShortSteps(bends: Bend[]): Bend[] {
  const step = (k: number) => (bends[k] && bends[k + 1] ? distance(bends[k].point, bends[k + 1].point) : 0);
  let last = bends[0];
  return bends.filter((bend, k) => {
    const usual = Math.max(step(k - 2), step(k - 1), step(k), step(k + 1));
    const isKept = bend.isCorner || distance(last.point, bend.point) > SHORT * usual;
    if (isKept) last = bend;
    return isKept;
  });
}

/** x, y, z and time at each bend. The journey's corners stay where they are. */
export function smoothed({ path, corners }: Journey): Float64Array {
  const count = path.length / 4;
  const fixed = new Set([0, ...corners, count - 1]);
  const bends = withoutShortSteps(
    Array.from({ length: count }, (_, k) => ({
      point: toVec3(path.slice(4 * k, 4 * k + 3)),
      time: path[4 * k + 3],
      isCorner: fixed.has(k),
    })),
  );
  let points = bends.map(({ point }) => point);
  const shares = points.map((point, k) => {
    const [before, after] = [k - 1, k + 1].map((other) => distance(point, points[other] ?? point));
    return before / (before + after || 1);
  });
  for (const pull of PULLS)
    points = points.map((point, k, all) =>
      bends[k].isCorner ? point : addScaled(point, subtract(lerp(all[k - 1], all[k + 1], shares[k]), point), pull),
    );
  const smooth = new Float64Array(4 * bends.length);
  for (const [k, { time }] of bends.entries()) smooth.set([...points[k], time], 4 * k);
  return smooth;
}
