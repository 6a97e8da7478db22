// The fractures alone, as a discretisation whose rock has no cells.
import { mean, vectorAt } from '../../geometry/vector';
import type { Atlas } from '../mesh/atlas';
import { meshOfNoCells } from '../mesh/fit';
import { type FacetMesh, ridgeEnds } from '../mesh/ridges';
import { MATCH, meshSheets } from '../mesh/sheets';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { boundaryAt, geometryOf, type Model } from '../model/model';
import { fixesHead } from './conditions';
import type { Discretisation } from './discretisation';
import { buildFractureMesh, type FractureMesh } from './fractureMesh';
import { findJunctions } from './junctions';
import { combineFractures } from './material';
import { meshModel } from './modelMesh';
import { joinCorners } from './nodes';

const none = () => new Int32Array(0);

/** In 3D: the half-ridges that lie in a side of the box, on facets that do not. */
function findMouths(model: Model, { points, vertices, ridges }: FacetMesh): Map<number, number> {
  const { sides, size, tolerance } = model;
  const mouths = new Map<number, number>();
  const sidesAt = new Uint8Array(points.length / 3);
  for (let at = 0; at < points.length; at++) {
    const [vertex, axis] = [Math.floor(at / 3), at % 3];
    if (Math.abs(points[at]) <= MATCH * tolerance) sidesAt[vertex] |= 1 << (2 * axis);
    if (Math.abs(points[at] - size[axis]) <= MATCH * tolerance) sidesAt[vertex] |= 2 << (2 * axis);
  }
  for (let half = 0; half < vertices.length; half++) {
    const ridge = ridges.ofHalf[half];
    const [a, b] = [ridges.ends.low[ridge], ridges.ends.high[ridge]];
    for (let side = 0; (sidesAt[a] & sidesAt[b]) >> side && a !== b; side++) {
      if (!(sidesAt[a] & sidesAt[b] & (1 << side))) continue;
      const boundary = boundaryAt(model, sides[side].name, () => mean(ridgeEnds({ points, ridges }, ridge)));
      // A fracture that lies in a side takes its head all over, but has no mouth on it for an inflow.
      const liesInSide = sidesAt[vertices[half]] & (1 << side);
      if (boundary > (mouths.get(half) ?? -1) && (!liesInSide || fixesHead(model.boundaries[boundary])))
        mouths.set(half, boundary);
    }
  }
  return mouths;
}

function meshPlanes(model: Model, atlas: Atlas, background: SimplexMesh): FractureMesh {
  const sheets = meshSheets(geometryOf(model), atlas, background);
  const materialOf = (indices: number[]) => {
    const fractures = indices.map((index) => model.fractures[index]);
    return combineFractures(fractures, [model.matrix.conductivity], fractures[0].pieces[0].normal, 3);
  };
  const known = new Map([...new Set(sheets.fractures)].map((indices) => [indices, materialOf(indices)]));
  const mesh = { ...sheets, materials: sheets.fractures.map((indices) => known.get(indices)!) };
  return { ...mesh, facetOnFace: none(), junctions: findJunctions(mesh, () => []), mouths: findMouths(model, sheets) };
}

/** In 3D the background is a mesh of the atlas. In 2D it is the rock's, which is cheap, and whose cutting joins the segments. */
export function discretiseNetwork(given: Model, atlas: Atlas | null, background: SimplexMesh): Discretisation {
  // With no rock there is nothing for a fracture to be a barrier to.
  const model = { ...given, fractures: given.fractures.map((fracture) => ({ ...fracture, exchange: Infinity })) };
  const fractures = atlas
    ? meshPlanes(model, atlas, background)
    : buildFractureMesh(model, meshModel({ ...model, zones: [] }, background));
  const { shared, links } = joinCorners(fractures);
  const places: number[] = [];
  const facets = fractures.corners.slice();
  for (const [corner, point] of fractures.corners.entries())
    if (point >= 0)
      facets[corner] = shared.find(corner) < corner ? facets[shared.find(corner)] : places.push(point) - 1;
  // The nodes' points come first. The mesh's own follow, to give the facets their shapes.
  const points = new Float64Array(3 * places.length + fractures.points.length);
  for (const [node, point] of places.entries()) points.set(vectorAt(fractures.points, point), 3 * node);
  points.set(fractures.points, 3 * places.length);
  const corners = fractures.corners.map((point) => (point < 0 ? point : places.length + point));
  return {
    model,
    fitted: { ...meshOfNoCells(model.dimension), cellRock: new Uint16Array(0), openFaces: [], openFaceBoundary: [] },
    fractures: { ...fractures, facetOnFace: none() },
    nodes: { count: places.length, points, cells: none(), walls: [corners, corners], facets, openFaces: none(), links },
  };
}
