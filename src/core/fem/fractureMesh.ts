// The fractures' own mesh: the faces of the rock's mesh that lie on them, with their materials, junctions and mouths.
import { dot } from '../../geometry/vector';
import { outwardNormal } from '../mesh/fit';
import { type FacetMesh, Ridges } from '../mesh/ridges';
import { CELL_SLOTS, cellCorner, cellOf, faceCorner, FACET_SLOTS, facetCorner, facetOf } from '../mesh/slots';
import type { Model } from '../model/model';
import { findJunctions, type Junctions } from './junctions';
import { localMaterials } from './localMaterials';
import { findMaterials, type Material } from './material';
import type { FittedMesh } from './modelMesh';

export interface FractureMesh extends FacetMesh {
  materials: Material[];
  junctions: Junctions;
  /** The facet on each of the rock's faces, or -1. */
  facetOnFace: Int32Array;
  /** A *mouth* is a half-ridge at which a fracture opens onto a boundary. This maps each mouth to its boundary. */
  mouths: Map<number, number>;
}

type Unjoined = Omit<FractureMesh, 'mouths' | 'junctions'>;

/** A *compartment* is a set of cells round a ridge that no barrier parts. This gives the two beside each facet there. */
function compartmentsAround(fitted: FittedMesh, { ridges, materials, facetOnFace }: Unjoined, ridge: number) {
  const { mesh, facets, neighbours } = fitted;
  const ends = [ridges.ends.low[ridge], ridges.ends.high[ridge]];
  const compartmentOf = new Map<number, number>();
  const flood = (face: number, compartment: number): number => {
    const cell = cellOf(face);
    if (face < 0 || compartmentOf.has(cell)) return compartmentOf.get(cell) ?? -1;
    compartmentOf.set(cell, compartment);
    for (let next = cellCorner(cell); next <= cellCorner(cell, mesh.dimension); next++)
      if (!ends.includes(mesh.cells[next]) && !materials[facetOnFace[next]]?.blocking)
        flood(neighbours[next], compartment);
    return compartment;
  };
  return ridges
    .halvesAt(ridge)
    .map((half) => [facets[facetOf(half)], neighbours[facets[facetOf(half)]]].map((face) => flood(face, face)));
}

function findMouths(fitted: FittedMesh, { ridges, materials, facetOnFace }: Unjoined): Map<number, number> {
  const { mesh, facets, neighbours } = fitted;
  const { cells, dimension } = mesh;
  const mouths = new Map<number, number>();
  const normalOf = (face: number) => outwardNormal(mesh, face);
  for (const [index, face] of fitted.openFaces.entries()) {
    // A barrier that lies on the boundary covers the mouths behind it.
    if (facetOnFace[face] >= 0 && materials[facetOnFace[face]].blocking > 0) continue;
    for (let k = 0; k < dimension; k++) {
      // The face's k-th ridge is an edge in 3D. In 2D it is a vertex, and both ends are the same.
      const [from, to] = [faceCorner(face, k), faceCorner(face, (k + dimension - 2) % dimension)];
      const ridge = ridges.ends.find(cells[from], cells[to]);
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

/** `adapt` lets a method change each material. */
export function buildFractureMesh(model: Model, fitted: FittedMesh, adapt?: (own: Material) => Material): FractureMesh {
  const { mesh, facets, neighbours } = fitted;
  const vertices = new Int32Array(FACET_SLOTS * facets.length).fill(-1);
  const facetOnFace = new Int32Array(CELL_SLOTS * mesh.cellCount).fill(-1);
  for (const [facet, face] of facets.entries()) {
    for (let k = 0; k < mesh.dimension; k++) vertices[facetCorner(facet, k)] = mesh.cells[faceCorner(face, k)];
    facetOnFace[face] = facet;
    if (neighbours[face] >= 0) facetOnFace[neighbours[face]] = facet;
  }
  const { dimension, points } = mesh;
  const ridges = new Ridges(vertices, dimension, mesh.vertexCount);
  const parent = Int32Array.from(facets, (face) => mesh.parent[cellOf(face)]);
  const facetMesh = { dimension, count: facets.length, points, corners: vertices, vertices, ridges, parent };
  const materials = localMaterials(model, facetMesh, findMaterials(model, fitted, adapt));
  const unjoined = { ...facetMesh, materials, facetOnFace };
  const junctions = findJunctions(unjoined, (ridge) => compartmentsAround(fitted, unjoined, ridge));
  return { ...unjoined, junctions, mouths: findMouths(fitted, unjoined) };
}
