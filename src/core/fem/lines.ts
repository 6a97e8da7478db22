import { fitMesh } from '../mesh/fit';
import type { SimplexMesh } from '../mesh/simplexMesh';
import type { Model } from '../model/model';
import { buildFractureMesh } from './fractureMesh';
import type { NetworkMesh } from './networkMesh';

/** In 2D the rock's mesh is cheap, and cutting it already joins the segments wherever they meet. */
export function meshLines(model: Model, background: SimplexMesh): NetworkMesh {
  // With no rock there is nothing for a fracture to be a barrier to.
  const open = { ...model, zones: [], fractures: model.fractures.map((fracture) => ({ ...fracture, exchange: 1 })) };
  const fitted = fitMesh(background, open);
  const { vertices, ridges, mouths, count } = buildFractureMesh(open, fitted);
  const ridgeBoundary = new Int32Array(ridges.count).fill(-1);
  for (const [side, boundary] of mouths)
    ridgeBoundary[ridges.ofSide[side]] = Math.max(ridgeBoundary[ridges.ofSide[side]], boundary);
  const parent = Int32Array.from({ length: count }, (_, facet) => fitted.mesh.parent[fitted.facets[facet] >> 2]);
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
