import { lerp, vectorAt } from '../../geometry/vector';
import type { Atlas } from '../mesh/atlas';
import type { FacetMesh } from '../mesh/ridges';
import { MATCH, meshSheets } from '../mesh/sheets';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { cellOf } from '../mesh/slots';
import { boundaryAt, geometryOf, type Model } from '../model/model';
import { buildFractureMesh } from './fractureMesh';
import { meshModel } from './modelMesh';

export interface NetworkMesh extends FacetMesh {
  /** The boundary that each ridge opens onto, or -1. */
  ridgeBoundary: Int32Array;
}

/** In 2D the rock's mesh is cheap, and cutting it already joins the segments wherever they meet. */
function meshLines(model: Model, background: SimplexMesh): NetworkMesh {
  // With no rock there is nothing for a fracture to be a barrier to.
  const open = { ...model, zones: [], fractures: model.fractures.map((fracture) => ({ ...fracture, exchange: 1 })) };
  const fitted = meshModel(open, background);
  const { vertices, ridges, mouths, count } = buildFractureMesh(open, fitted);
  const ridgeBoundary = new Int32Array(ridges.count).fill(-1);
  for (const [half, boundary] of mouths)
    ridgeBoundary[ridges.ofHalf[half]] = Math.max(ridgeBoundary[ridges.ofHalf[half]], boundary);
  const parent = Int32Array.from({ length: count }, (_, facet) => fitted.mesh.parent[cellOf(fitted.facets[facet])]);
  return {
    dimension: 2,
    points: fitted.mesh.points,
    corners: vertices,
    vertices,
    ridges,
    fractures: fitted.facetFractures,
    ridgeBoundary,
    parent,
  };
}

function findMouths(model: Model, { points, ridges: { ends, count } }: FacetMesh): Int32Array {
  const { sides, size, tolerance } = model;
  const halvesAt = (vertex: number): number => {
    let mask = 0;
    for (let side = 0; side < 6; side++)
      if (Math.abs(vectorAt(points, vertex)[side >> 1] - (side % 2) * size[side >> 1]) <= MATCH * tolerance)
        mask |= 1 << side;
    return mask;
  };
  return Int32Array.from({ length: count }, (_, ridge) => {
    const mask = ends.low[ridge] === ends.high[ridge] ? 0 : halvesAt(ends.low[ridge]) & halvesAt(ends.high[ridge]);
    if (mask === 0) return -1;
    const middle = () => lerp(vectorAt(points, ends.low[ridge]), vectorAt(points, ends.high[ridge]), 0.5);
    return Math.max(...sides.map(({ name }, side) => (mask & (1 << side) ? boundaryAt(model, name, middle) : -1)));
  });
}

/** In 3D the background is a mesh of the atlas. */
export function meshNetwork(model: Model, atlas: Atlas | null, background: SimplexMesh): NetworkMesh {
  if (!atlas) return meshLines(model, background);
  const sheets = meshSheets(geometryOf(model), atlas, background);
  return { ...sheets, ridgeBoundary: findMouths(model, sheets) };
}
