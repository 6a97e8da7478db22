import { distanceBetween, dot } from '../../geometry/vector';
import { outwardNormal } from '../mesh/fit';
import { Ridges } from '../mesh/ridges';
import { CELL_SLOTS, faceCorner, FACET_SLOTS, facetCorner, facetOf } from '../mesh/slots';
import type { Model } from '../model/model';
import { findMaterials, type Material } from './material';
import type { FittedMesh } from './modelMesh';

/** The facets as a mesh of their own. */
export interface FractureMesh {
  count: number;
  /** Three slots for each facet; see Ridges. */
  vertices: Int32Array;
  materials: Material[];
  ridges: Ridges;
  /** The facet on each of the rock's faces, or -1. */
  facetOnFace: Int32Array;
  /** The sides at which a fracture opens onto a boundary, with that boundary. */
  mouths: Map<number, number>;
}

/** The length of a ridge; in 2D, the model's thickness of 1 m. */
export function ridgeWidth({ mesh }: FittedMesh, { ends }: Ridges, ridge: number): number {
  return mesh.dimension === 2 ? 1 : distanceBetween(mesh.points, ends.low[ridge], ends.high[ridge]);
}

function findMouths(
  fitted: FittedMesh,
  { ridges, materials, facetOnFace }: Omit<FractureMesh, 'mouths'>,
): Map<number, number> {
  const { mesh, facets, neighbours } = fitted;
  const { cells, dimension } = mesh;
  const mouths = new Map<number, number>();
  const normalOf = (face: number) => outwardNormal(mesh, face);
  for (const [index, face] of fitted.openFaces.entries()) {
    // A barrier that lies on the boundary covers the mouths behind it.
    if (facetOnFace[face] >= 0 && materials[facetOnFace[face]].blocking > 0) continue;
    for (let k = 0; k < dimension; k++) {
      const ridge = ridges.ends.find(
        cells[faceCorner(face, k)],
        cells[faceCorner(face, (k + dimension - 2) % dimension)],
      );
      if (ridge < 0) continue;
      for (const half of ridges.halvesAt(ridge)) {
        const own = facets[facetOf(half)];
        const liesInThisSide = neighbours[own] < 0 && Math.abs(dot(normalOf(own), normalOf(face))) > 0.999;
        if (!liesInThisSide) mouths.set(half, Math.max(mouths.get(half) ?? -1, fitted.openFaceBoundary[index]));
      }
    }
  }
  return mouths;
}

export function buildFractureMesh(model: Model, fitted: FittedMesh): FractureMesh {
  const { mesh, facets, neighbours } = fitted;
  const vertices = new Int32Array(FACET_SLOTS * facets.length).fill(-1);
  const facetOnFace = new Int32Array(CELL_SLOTS * mesh.cellCount).fill(-1);
  for (const [facet, face] of facets.entries()) {
    for (let k = 0; k < mesh.dimension; k++) vertices[facetCorner(facet, k)] = mesh.cells[faceCorner(face, k)];
    facetOnFace[face] = facet;
    if (neighbours[face] >= 0) facetOnFace[neighbours[face]] = facet;
  }
  const ridges = new Ridges(vertices, mesh.dimension, mesh.vertexCount);
  const partial = { count: facets.length, vertices, materials: findMaterials(model, fitted), ridges, facetOnFace };
  return { ...partial, mouths: findMouths(fitted, partial) };
}
