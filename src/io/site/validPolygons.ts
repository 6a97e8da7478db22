// A GIS rejects a polygon that touches itself, as an isochrone does where it runs out and back along a fracture. Its
// usual repair drops such a spike, which is the part that matters most. So the outline is widened by a hair instead.
import {
  booleanOpWithPolyTree,
  ClipType,
  EndType,
  FillRule,
  inflatePaths,
  JoinType,
  type Path64,
  type PolyPath64,
  PolyTree64,
} from 'clipper2-ts';
import { boundsOf } from '../../geometry/piece';
import type { Point } from '../../scenario/schema';

/** The outline moves out by this share of its size. */
const HAIR = 2e-5;
/** Clipper works in whole numbers. A hair is at least this many of them. */
const LEAST_STEPS = 20;

const childrenOf = (parent: PolyPath64): PolyPath64[] =>
  Array.from({ length: parent.count }, (_, index) => parent.child(index));

/** Counts the turns that a closed path makes round a point. */
function windingNumber(path: Path64, { x, y }: Path64[number]): number {
  let turns = 0;
  for (const [index, from] of path.entries()) {
    const to = path[(index + 1) % path.length];
    const crosses = from.y <= y !== to.y <= y;
    if (crosses && x < from.x + ((y - from.y) * (to.x - from.x)) / (to.y - from.y)) turns += Math.sign(to.y - from.y);
  }
  return turns;
}

/** Gives polygons that cover a ring and all within it. Each is an anticlockwise ring and then its clockwise holes, all closed. */
export function validPolygons(ring: Point[]): Point[][][] {
  const { min, max } = boundsOf(ring);
  const hair = HAIR * Math.max(max[0] - min[0], max[1] - min[1]);
  if (!(hair > 0)) return [];
  // A power of ten lets the corners be written in few digits, with no more rounding.
  const step = 10 ** Math.floor(Math.log10(hair / LEAST_STEPS));
  const [left, bottom] = min.map((low) => Math.floor(low / step));
  const path = ring.map(([x, y]) => ({ x: Math.round(x / step - left), y: Math.round(y / step - bottom) }));

  // Clipper can lose an island if it is given the spikes themselves. So it joins only the widened edges, and the gaps
  // among those are filled in afterward.
  const edges = path.flatMap((corner, index) =>
    inflatePaths([[corner, path[(index + 1) % path.length]]], hair / step, JoinType.Square, EndType.Square),
  );
  const tree = new PolyTree64();
  booleanOpWithPolyTree(ClipType.Union, edges, null, tree, FillRule.NonZero);

  const written = (steps: number) => Number((steps * step).toPrecision(15));
  const ringOf = ({ polygon }: PolyPath64): Point[] =>
    [...polygon!, polygon![0]].map(({ x, y }) => [written(left + x), written(bottom + y)]);
  const isOutside = ({ polygon }: PolyPath64) => windingNumber(path, polygon![0]) === 0;
  return childrenOf(tree).map((shell) => [shell, ...childrenOf(shell).filter(isOutside)].map(ringOf));
}
