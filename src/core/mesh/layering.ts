// Whether a geometry is better served by a layered mesh, and the first one for it.
import type { Piece } from '../../geometry/piece';
import { pieceMeasure } from '../../geometry/piece';
import { toVec3 } from '../../geometry/vector';
import { ColumnMesh, planAxes } from './ColumnMesh';
import type { Geometry } from './geometry';
import { boxGrid, cellsForVertices } from './grid';
import { SimplexMesh } from './simplexMesh';

/** A domain is flat if it is this many times as long as it is thick. */
const FLAT = 8;
/** A piece across the columns gets a level in all of them if it covers this share of the plan. */
const WIDE = 0.2;
const MOST_LEVELS = 40;

export interface Layering {
  axis: number;
  /** Those that every column has. */
  levels: number[];
  isFlat: boolean;
}

const isLevel = ({ min, max }: Piece, axis: number, tolerance: number): boolean => max[axis] - min[axis] <= tolerance;

function levelsAlong({ dimension, size, tolerance }: Geometry, pieces: Piece[], axis: number): number[] {
  const area = planAxes(axis, dimension).reduce((product, other) => product * size[other], 1);
  const covered = new Map<number, number>();
  for (const piece of pieces.filter((own) => isLevel(own, axis, tolerance)))
    covered.set(piece.min[axis], (covered.get(piece.min[axis]) ?? 0) + pieceMeasure(piece) / area);
  const inner = [...covered]
    .filter(([level, share]) => share >= WIDE && level > tolerance && level < size[axis] - tolerance)
    .map(([level]) => level)
    .sort((a, b) => a - b);
  return [0, ...inner.filter((level, k) => k === 0 || level - inner[k - 1] > tolerance), size[axis]];
}

/** For a flat domain, and for one whose only pieces are level beds and fractures that run through it. Otherwise null. */
export function layeringOf(geometry: Geometry, screens: number[][][]): Layering | null {
  const { dimension, size, tolerance, interfaces, fractures, sides, contains } = geometry;
  const isOnSide = (piece: Piece) =>
    !contains &&
    sides.some(
      (side, k) => isLevel(piece, k >> 1, tolerance) && Math.abs(piece.min[k >> 1] - side.min[k >> 1]) <= tolerance,
    );
  const pieces = [...interfaces, ...fractures.flat()].filter((piece) => !isOnSide(piece));
  const extents = size.slice(0, dimension);
  for (let axis = dimension - 1; axis >= 0; axis--) {
    const levels = levelsAlong(geometry, pieces, axis);
    const isOnLevel = (piece: Piece) =>
      isLevel(piece, axis, tolerance) && levels.some((level) => Math.abs(piece.min[axis] - level) <= tolerance);
    const isUpright = ([from, to]: number[][]) =>
      planAxes(axis, dimension).every((other) => Math.abs(to[other] - from[other]) <= tolerance);
    const isFlat = extents[axis] === Math.min(...extents) && Math.max(...extents) >= FLAT * extents[axis];
    const hasLayers = pieces.length > 0 || (dimension === 3 && screens.length > 0);
    const suits = !contains && pieces.every(isOnLevel) && screens.every(isUpright) && (hasLayers || isFlat);
    if (suits && levels.length <= MOST_LEVELS)
      // A single layer that is held above and below would have no unknowns.
      return { axis, isFlat, levels: levels.length > 2 ? levels : [0, size[axis] / 2, size[axis]] };
  }
  return null;
}

function planGrid(extents: number[], vertices: number): SimplexMesh {
  const size = toVec3(extents);
  const counts = cellsForVertices(size, extents.length, vertices);
  if (extents.length === 2) return boxGrid(size, counts);
  const [count] = counts;
  const points = new Float64Array(3 * (count + 1)).map((_, k) => (k % 3 === 0 ? size[0] * (k / 3 / count) : 0));
  const cells = new Int32Array(4 * count).map((_, corner) => ((corner & 3) < 2 ? (corner >> 2) + (corner & 3) : -1));
  return new SimplexMesh(1, points, cells);
}

/** With about this many vertices. */
export function layeredGrid({ dimension, size }: Geometry, { axis, levels }: Layering, vertices: number): ColumnMesh {
  const extents = planAxes(axis, dimension).map((other) => size[other]);
  const plan = planGrid(extents, Math.max(vertices / levels.length, 3 ** extents.length));
  return ColumnMesh.of({ axis, plan, levels: Array.from({ length: plan.vertexCount }, () => levels) });
}
