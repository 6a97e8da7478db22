import { refuse } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import { mix } from '../../scenario/sets/portable';
import type { Piece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';

const SAMPLED_PAIRS = 200_000;

const straddles = (a: Piece, b: Piece): boolean =>
  a.corners.some((corner) => heightAbove(b, corner) > 0) && a.corners.some((corner) => heightAbove(b, corner) < 0);
const overlap = (a: Piece, b: Piece): boolean =>
  a.min.every((low, axis) => low <= b.max[axis] && b.min[axis] <= a.max[axis]);

/** Crossings grow as the square of the fractures, so a small file can ask for a huge mesh. A sample of pairs tells before it is built. */
export function estimateCrossings(pieces: Piece[], dimension: number): number {
  const limit = dimension === 2 ? LIMITS.crossings2d : LIMITS.crossings3d;
  const pairs = pieces.length ** 2 / 2;
  if (pieces.length < 2) return 0;
  const samples = Math.min(SAMPLED_PAIRS, Math.ceil(Math.max(Math.min(pairs, 1000), (400 * pairs) / limit)));
  let crossing = 0;
  for (let sample = 0; sample < samples; sample++) {
    const [a, b] = [pieces[mix(1, sample) % pieces.length], pieces[mix(2, sample) % pieces.length]];
    if (a !== b && overlap(a, b) && straddles(a, b) && straddles(b, a)) crossing++;
  }
  const estimate = (pairs * crossing) / samples;
  if (estimate > limit)
    refuse(
      'fractures',
      `cross each other about ${Number(estimate.toPrecision(2))} times; the limit in ${dimension}D is ${limit}`,
    );
  return estimate;
}
