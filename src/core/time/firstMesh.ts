// A well's first effect is far smaller than a cell, and a pass only halves the cells about it. So the first mesh is graded toward it.
import { distanceToPiece } from '../../geometry/piece';
import { clamp, distance, dot, lerp, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { sumOfSizes } from '../arrays';
import { SMALLEST_CELL } from '../mesh/adapt';
import { refineByError } from '../mesh/refine';
import { centroidOf, type SimplexMesh } from '../mesh/simplexMesh';
import { cellCorner } from '../mesh/slots';
import { type Model, rocksOf } from '../model/model';

/** The finest cells, as a share of how far a change spreads in the earliest time. */
const FINEST = 0.5;
/** In radii of a borehole in 2D: the cells that resolve its footprint, and how far they extend. */
const [HOLE_CELL, HOLE_REACH] = [0.3, 4];
/** In tolerances. Cells that nothing cuts may be smaller than others. */
const [SMALLEST_UNCUT, CLEARANCE] = [5, 100];

function distanceToScreen(point: Vec3, [from, to]: Vec3[]): number {
  const run = subtract(to, from);
  return distance(point, lerp(from, to, clamp(dot(subtract(point, from), run) / dot(run, run) || 0, 0, 1)));
}

/** Each well's screen, how fine the cells at it should be, and how far from it. */
function targetsOf(model: Model, earliest: number): { screen: Vec3[]; finest: number; within: number }[] {
  const { tolerance, dimension, wells, lines, fractures, zones, sides } = model;
  const diffusivity = Math.min(
    ...rocksOf(model).map(({ conductivity, specificStorage }) => conductivity[0] / specificStorage),
  );
  const finest = Math.max(FINEST * Math.sqrt(diffusivity * earliest), SMALLEST_CELL * tolerance);
  const pieces = [...[...fractures, ...zones].flatMap((part) => part.pieces), ...sides.map(({ piece }) => piece)];
  return [
    ...wells.map(({ at, to }) => ({ screen: [at, to ?? at], finest, within: 0 })),
    ...lines
      .filter(({ boundary }) => boundary >= 0)
      .map(({ points, radius }) => {
        const [screen, within] = [[points[0], points.at(-1)!], HOLE_REACH * radius];
        const isClear =
          dimension === 2 &&
          pieces.every((piece) => distanceToPiece(piece, points[0]) > within + CLEARANCE * tolerance);
        return isClear
          ? { screen, finest: Math.max(HOLE_CELL * radius, SMALLEST_UNCUT * tolerance), within }
          : { screen, finest, within: 0 };
      }),
  ];
}

/** With no more than so many vertices. */
export function gradedToWells(grid: SimplexMesh, model: Model, earliest: number, vertices: number): SimplexMesh {
  const targets = targetsOf(model, earliest);
  for (let mesh = grid; ; ) {
    const { points, cells, dimension } = mesh;
    const marks = Float64Array.from({ length: mesh.cellCount }, (_, cell) => {
      const centre = centroidOf(points, cells, cellCorner(cell), dimension + 1);
      let reach = 0;
      for (let k = 0; k <= dimension; k++)
        reach = Math.max(reach, distance(centre, vectorAt(points, cells[cellCorner(cell) + k])));
      return Number(
        targets.some(
          ({ screen, finest, within }) =>
            reach > finest && distanceToScreen(centre, screen) <= Math.max(within, 1.5 * reach),
        ),
      );
    });
    const wanted = mesh.vertexCount + Math.ceil(sumOfSizes(marks) / dimension);
    const finer = wanted > vertices || wanted === mesh.vertexCount ? mesh : refineByError(mesh, marks, wanted, 0);
    if (finer.vertexCount === mesh.vertexCount) return mesh;
    mesh = finer;
  }
}
