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
/** Other pieces are cut into the layers. Many of them leave little of the columns. */
const MOST_OTHERS = { flat: 24, otherwise: 8 };

export interface Layering {
  axis: number;
  /** Those that every column has. */
  levels: number[];
  isFlat: boolean;
  /** Whether there are other pieces, which must be cut into it. */
  isCut: boolean;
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

/** For a flat domain, and for one that level beds or fractures run through with few other pieces. Otherwise null. */
export function layeringOf(geometry: Geometry, screens: number[][][]): Layering | null {
  const { dimension, size, tolerance, interfaces, fractures, contains } = geometry;
  if (contains) return null;
  const extents = size.slice(0, dimension);
  const isOnSide = ({ min, max }: Piece) =>
    extents.some((extent, axis) => max[axis] <= tolerance || min[axis] >= extent - tolerance);
  const pieces = [...interfaces, ...fractures.flat()].filter((piece) => !isOnSide(piece));
  const suited = [...extents.keys()].reverse().flatMap((axis) => {
    const levels = levelsAlong(geometry, pieces, axis);
    const across = planAxes(axis, dimension);
    const area = across.reduce((product, other) => product * size[other], 1);
    const others = pieces.filter((piece) => !isLevel(piece, axis, tolerance) || pieceMeasure(piece) < 0.999 * area);
    const isUpright = screens.every(([from, to]) =>
      across.every((other) => Math.abs(to[other] - from[other]) <= tolerance),
    );
    const isFlat = extents[axis] === Math.min(...extents) && Math.max(...extents) >= FLAT * extents[axis];
    const hasLayers = pieces.length > others.length || (pieces.length === 0 && screens.length > 0);
    const suits =
      isUpright &&
      (isFlat || hasLayers) &&
      levels.length <= MOST_LEVELS &&
      others.length <= MOST_OTHERS[isFlat ? 'flat' : 'otherwise'];
    return suits ? { axis, levels, isFlat, isCut: others.length > 0, others: others.length } : [];
  });
  return suited.sort((a, b) => Number(b.isFlat) - Number(a.isFlat) || a.others - b.others).at(0) ?? null;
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
export function layeredGrid({ dimension, size }: Geometry, layering: Layering, vertices: number): ColumnMesh {
  const { axis, isCut } = layering;
  // Pieces are best cut into cells that are no taller than they are wide. One layer, held above and below, would have no unknowns.
  const tallest =
    size[axis] /
    Math.max(layering.levels.length > 2 ? 1 : 2, isCut ? cellsForVertices(size, dimension, vertices)[axis] : 1);
  const levels = layering.levels.flatMap((top, k, all) => {
    const parts = k === 0 ? 1 : Math.max(1, Math.round((top - all[k - 1]) / tallest));
    return Array.from({ length: parts }, (_, part) =>
      part + 1 === parts ? top : all[k - 1] + ((part + 1) * (top - all[k - 1])) / parts,
    );
  });
  const extents = planAxes(axis, dimension).map((other) => size[other]);
  const plan = planGrid(extents, Math.max(vertices / levels.length, 3 ** extents.length));
  return ColumnMesh.of({ axis, isCut, plan, levels: Array.from({ length: plan.vertexCount }, () => levels) });
}
