// A GIS rejects a polygon that touches itself, as an isochrone does where it runs out and back along a fracture. Its
// usual repair drops such a spike, which is the part that matters most. So the outline is widened by a hair instead.
import {
  booleanOpWithPolyTree,
  ClipType,
  EndType,
  FillRule,
  inflatePaths,
  JoinType,
  type PolyPath64,
  PolyTree64,
  union,
} from 'clipper2-ts';
import { boundsOf } from '../../geometry/piece';
import type { Point } from '../../scenario/schema';

/** The outline moves out by this share of its size. */
const HAIR = 2e-5;
/** Clipper works in whole numbers. A hair is at least this many of them. */
const LEAST_STEPS = 20;

const childrenOf = (parent: PolyPath64): PolyPath64[] =>
  Array.from({ length: parent.count }, (_, index) => parent.child(index));

/** Gives each outer ring with its holes. An island within a hole is another polygon. */
const polygonsIn = (parent: PolyPath64): PolyPath64[][] =>
  childrenOf(parent).flatMap((shell) => [[shell, ...childrenOf(shell)], ...childrenOf(shell).flatMap(polygonsIn)]);

/** Gives polygons that cover a ring and all within it. Each is an anticlockwise ring and then its clockwise holes, all closed. */
export function validPolygons(ring: Point[]): Point[][][] {
  const { min, max } = boundsOf(ring);
  const hair = HAIR * Math.max(max[0] - min[0], max[1] - min[1]);
  if (!(hair > 0)) return [];
  // A power of ten lets the corners be written in few digits, with no more rounding.
  const step = 10 ** Math.floor(Math.log10(hair / LEAST_STEPS));
  const [left, bottom] = min.map((low) => Math.floor(low / step));
  const path = ring.map(([x, y]) => ({ x: Math.round(x / step - left), y: Math.round(y / step - bottom) }));

  const inside = union([path], FillRule.NonZero);
  const edges = path.flatMap((corner, index) =>
    inflatePaths([[corner, path[(index + 1) % path.length]]], hair / step, JoinType.Square, EndType.Square),
  );
  const tree = new PolyTree64();
  booleanOpWithPolyTree(ClipType.Union, inside, edges, tree, FillRule.NonZero);

  const written = (steps: number) => Number((steps * step).toPrecision(15));
  const ringOf = ({ polygon }: PolyPath64): Point[] =>
    [...polygon!, polygon![0]].map(({ x, y }) => [written(left + x), written(bottom + y)]);
  return polygonsIn(tree).map((rings) => rings.map(ringOf));
}
