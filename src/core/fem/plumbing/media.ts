// The rock and the fractures, as a footprint spreads through them.
import { Simplex } from '../../../geometry/simplex';
import { distance, type Vec3 } from '../../../geometry/vector';
import { Locator, weightsWithin } from '../../mesh/locator';
import { CELL_SLOTS, cellCorner, cellOf, FACET_SLOTS, facetCorner, facetOf } from '../../mesh/slots';
import type { ModelFracture } from '../../model/model';
import type { Discretisation } from '../discretisation';
import type { Medium } from './footprint';

/** It stops at a change of rock, and at a fracture whose walls differ. */
function rockMedium({ model, fitted, fractures, nodes }: Discretisation): Medium {
  const count = model.dimension + 1;
  const neighboursOf = (cell: number): number[] => {
    const found: number[] = [];
    for (let face = cellCorner(cell); face < cellCorner(cell, count); face++) {
      const [twin, facet] = [fitted.neighbours[face], fractures.facetOnFace[face]];
      const isParted = facet >= 0 && fractures.materials[facet].blocking > 0;
      if (twin >= 0 && !isParted && fitted.cellRock[cellOf(twin)] === fitted.cellRock[cell]) found.push(cellOf(twin));
    }
    return found;
  };
  return { points: nodes.points, corners: nodes.cells, slots: CELL_SLOTS, count, neighboursOf };
}

/** It keeps to one fracture, or to a sheet of several laid edge to edge. */
function sheetMedium({ model, fractures: { ridges, junctions, materials }, nodes }: Discretisation): Medium {
  const neighboursOf = (facet: number): number[] =>
    [0, 1, 2].flatMap((slot) => {
      const half = facetCorner(facet, slot);
      const halves = ridges.halvesAt(ridges.ofHalf[half]);
      const goesOn = (other: number) =>
        halves.length === 2 ||
        materials[facetOf(other)].fractures.some((own) => materials[facet].fractures.includes(own));
      return halves.filter((other) => junctions.ofHalf[other] === junctions.ofHalf[half] && goesOn(other)).map(facetOf);
    });
  return { points: nodes.points, corners: nodes.walls[0], slots: FACET_SLOTS, count: model.dimension, neighboursOf };
}

/** Finds the facet of a fracture that is nearest to a point, among those that carry water; -1 if there is none. */
function nearestFacetFinder({
  model,
  fractures,
  nodes,
}: Discretisation): (fracture: ModelFracture, point: Vec3) => number {
  const shape = new Simplex(model.dimension);
  const facetsOf = new Map<ModelFracture, number[]>();
  const {
    points,
    walls: [corners],
  } = nodes;
  for (const [facet, material] of fractures.materials.entries())
    for (const fracture of nodes.facets[facetCorner(facet)] < 0 ? [] : material.fractures)
      (facetsOf.get(fracture) ?? facetsOf.set(fracture, []).get(fracture)!).push(facet);
  return (fracture, point) => {
    let [nearest, least] = [-1, Infinity];
    const isBeyond = (first: number, axis: number): boolean => {
      const a = points[3 * corners[first] + axis];
      const b = points[3 * corners[first + 1] + axis];
      const c = points[3 * corners[first + model.dimension - 1] + axis];
      return point[axis] < Math.min(a, b, c) - least || point[axis] > Math.max(a, b, c) + least;
    };
    for (const facet of facetsOf.get(fracture) ?? []) {
      const first = facetCorner(facet);
      if (isBeyond(first, 0) || isBeyond(first, 1) || isBeyond(first, 2)) continue;
      shape.moveTo(points, corners, first);
      const gap = distance(shape.pointAt(weightsWithin(shape, point)), point);
      if (gap < least) [nearest, least] = [facet, gap];
    }
    return nearest;
  };
}

export interface Media {
  rock: Medium;
  sheets: Medium;
  /** Null without rock. */
  locator: Locator | null;
  nearestFacet: (fracture: ModelFracture, point: Vec3) => number;
}

export function mediaOf(discretisation: Discretisation): Media {
  const { model, fitted, nodes } = discretisation;
  const mesh = { dimension: model.dimension, points: nodes.points, cells: nodes.cells, neighbours: fitted.neighbours };
  return {
    rock: rockMedium(discretisation),
    sheets: sheetMedium(discretisation),
    locator: fitted.mesh.cellCount > 0 ? new Locator(mesh, model.tolerance) : null,
    nearestFacet: nearestFacetFinder(discretisation),
  };
}
