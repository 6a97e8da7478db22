import { refuse } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import { mix } from '../../scenario/sets/portable';
import { type Piece, pieceMeasure } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { distance, mean } from '../../geometry/vector';

const SAMPLED_PAIRS = 200_000;
/** About as many as make a solve long. */
const NEIGHBOURS_THAT_MATTER = 10_000;

const straddles = (a: Piece, b: Piece): boolean =>
  a.corners.some((corner) => heightAbove(b, corner) > 0) && a.corners.some((corner) => heightAbove(b, corner) < 0);
const overlap = (a: Piece, b: Piece): boolean =>
  a.min.every((low, axis) => low <= b.max[axis] && b.min[axis] <= a.max[axis]);

/** About how many pairs pass a test, from a sample that is large enough to tell `limit` of them to 5%. */
function estimatePairs<Item>(items: Item[], limit: number, passes: (a: Item, b: Item) => boolean): number {
  if (items.length < 2) return 0;
  const pairs = items.length ** 2 / 2;
  const samples = Math.min(SAMPLED_PAIRS, Math.ceil(Math.max(Math.min(pairs, 1000), (400 * pairs) / limit)));
  let passed = 0;
  for (let sample = 0; sample < samples; sample++) {
    const [a, b] = [items[mix(1, sample) % items.length], items[mix(2, sample) % items.length]];
    if (a !== b && passes(a, b)) passed++;
  }
  return (pairs * passed) / samples;
}

/** Crossings grow as the square of the fractures, so a small file can ask for a huge mesh. A sample of pairs tells before it is built. */
export function estimateCrossings(pieces: Piece[], dimension: number): number {
  const limit = dimension === 2 ? LIMITS.crossings2d : LIMITS.crossings3d;
  const estimate = estimatePairs(pieces, limit, (a, b) => overlap(a, b) && straddles(a, b) && straddles(b, a));
  if (estimate > limit)
    refuse(
      'fractures',
      `cross each other about ${Number(estimate.toPrecision(2))} times; the limit in ${dimension}D is ${limit}`,
    );
  return estimate;
}

/**
 * How many pairs of polygons would cross if they were discs turned at random. Two of radii a and b then do so as often as
 * their centres fall within one volume of π² a b (a + b) / 2, Onsager's excluded volume.
 */
export function estimateNeighbours(pieces: Piece[]): number {
  const discs = pieces.map((piece) => ({
    centre: mean([piece.min, piece.max]),
    radius: Math.sqrt(pieceMeasure(piece) / Math.PI),
  }));
  return estimatePairs(discs, NEIGHBOURS_THAT_MATTER, (a, b) => {
    const ball = (4 / 3) * Math.PI * distance(a.centre, b.centre) ** 3;
    return ball < (Math.PI ** 2 / 2) * a.radius * b.radius * (a.radius + b.radius);
  });
}
