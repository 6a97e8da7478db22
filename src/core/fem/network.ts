// A discrete fracture network (DFN): the fractures alone, as a discretisation whose rock has no cells.
import { dot, mean, norm, normalize, subtract, tangentsOf, toVec3, type Vec3, vectorAt } from '../../geometry/vector';
import type { Atlas } from '../mesh/atlas';
import type { CutCache } from '../mesh/CutCache';
import { meshOfNoCells } from '../mesh/fit';
import { type FacetMesh, ridgeEnds } from '../mesh/ridges';
import { MATCH, meshNetwork } from '../mesh/networkMesh';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { facetOf } from '../mesh/slots';
import { boundaryAt, geometryOf, type Model, type ModelFracture } from '../model/model';
import { Coefficients } from './coefficients';
import { isDirichlet } from './conditions';
import type { Discretisation } from './discretisation';
import { buildFractureMesh, type FractureMesh } from './fractureMesh';
import { findJunctions } from './junctions';
import { localMaterials } from './localMaterials';
import { combineFractures, type Material } from './material';
import { meshModel } from './modelMesh';
import { joinCorners } from './nodes';

const none = () => new Int32Array(0);

type Sheets = FacetMesh & Pick<FractureMesh, 'materials'>;

/** In 3D, the mouths are the half-ridges that lie in a side of the box. Side 2 a is the low end of axis a, and 2 a + 1 the high. */
function findMouths(model: Model, { points, vertices, ridges, materials }: Sheets): Map<number, number> {
  const { sides, size, cutTolerance: tolerance } = model;
  const mouths = new Map<number, number>();
  // The mesh may stray from a rim by a few tolerances, so the fracture itself decides whether it touches a side.
  const reaches = ({ pieces: [{ min, max }] }: ModelFracture, side: number) =>
    (side % 2 === 0 ? min[side >> 1] : size[side >> 1] - max[side >> 1]) <= tolerance;
  // Each vertex has a bit for each side that it is on.
  const sidesAt = new Uint8Array(points.length / 3);
  for (let at = 0; at < points.length; at++) {
    const vertex = Math.floor(at / 3);
    const axis = at % 3;
    if (Math.abs(points[at]) <= MATCH * tolerance) sidesAt[vertex] |= 1 << (2 * axis);
    if (Math.abs(points[at] - size[axis]) <= MATCH * tolerance) sidesAt[vertex] |= 2 << (2 * axis);
  }
  for (let half = 0; half < vertices.length; half++) {
    const ridge = ridges.ofHalf[half];
    const [a, b] = [ridges.ends.low[ridge], ridges.ends.high[ridge]];
    const sidesOfRidge = a === b ? 0 : sidesAt[a] & sidesAt[b];
    for (let side = 0; sidesOfRidge >> side; side++) {
      const { fractures } = materials[facetOf(half)];
      if (!(sidesOfRidge & (1 << side)) || !fractures.some((fracture) => reaches(fracture, side))) continue;
      const boundary = boundaryAt(model, sides[side].name, () => mean(ridgeEnds({ points, ridges }, ridge)));
      // A fracture that lies in a side takes its head all over, but has no mouth on it for an inflow.
      const liesInSide = sidesAt[vertices[half]] & (1 << side);
      if (boundary > (mouths.get(half) ?? -1) && (!liesInSide || isDirichlet(model.boundaries[boundary])))
        mouths.set(half, boundary);
    }
  }
  return mouths;
}

/** A fracture's walls have no heads, but one that is tighter than the rock still blocks those that cross it. */
const rockless = (material: Material): Material => ({ ...material, splitsWalls: false, hasOwnHead: false });

/** In 3D, a compartment runs round a ridge from one barrier to the next. The outside of the box parts them too. */
function compartmentsByAngle({ size, cutTolerance: tolerance }: Model, mesh: Sheets, ridge: number): number[][] {
  const [from, to] = ridgeEnds(mesh, ridge);
  const [u, v] = tangentsOf(normalize(subtract(to, from)));
  const angleOf = (direction: Vec3) => Math.atan2(dot(direction, v), dot(direction, u));
  const halves = mesh.ridges.halvesAt(ridge);
  const pointAt = (corner: number) => vectorAt(mesh.points, mesh.corners[corner]);
  const angles = halves.map((half) => angleOf(subtract(pointAt(half), pointAt(mesh.ridges.cornerOf(half, 0)))));
  const isAt = (level: number, axis: number) =>
    Number([from, to].every((end) => Math.abs(end[axis] - level) <= MATCH * tolerance));
  const outward = toVec3(size.map((extent, axis) => isAt(extent, axis) - isAt(0, axis)));
  const walls = angles.filter((_, k) => mesh.materials[facetOf(halves[k])].blocking > 0);
  if (norm(outward) > 0) walls.push(angleOf(outward));
  return angles.map((angle) => [
    walls.filter((wall) => wall < angle).length % walls.length,
    walls.filter((wall) => wall <= angle).length % walls.length,
  ]);
}

function meshPlanes(model: Model, atlas: Atlas, background: SimplexMesh, cuts?: CutCache): FractureMesh {
  const geometry = geometryOf(model);
  const cutAfresh = () => meshNetwork(geometry, atlas, background);
  const sheets = cuts?.get(cutAfresh, background, geometry) ?? cutAfresh();
  const materialOf = (indices: number[]) => {
    const fractures = indices.map((index) => model.fractures[index]);
    return rockless(combineFractures(fractures, [model.matrix.conductivity], 3));
  };
  const known = new Map([...new Set(sheets.fractures)].map((indices) => [indices, materialOf(indices)]));
  const materials = sheets.fractures.map((indices) => known.get(indices)!);
  const mesh = { ...sheets, materials: localMaterials(model, sheets, materials) };
  const junctions = findJunctions(mesh, (ridge) => compartmentsByAngle(model, mesh, ridge));
  return { ...mesh, junctions, facetOnFace: none(), mouths: findMouths(model, mesh) };
}

/** In 3D the background is a mesh of the atlas. In 2D it is the rock's, which is cheap, and whose cutting joins the segments. */
export function discretiseNetwork(
  model: Model,
  atlas: Atlas | null,
  background: SimplexMesh,
  cuts?: CutCache,
): Discretisation {
  const fractures = atlas
    ? meshPlanes(model, atlas, background, cuts)
    : buildFractureMesh(model, meshModel({ ...model, zones: [] }, background, 'fitted', cuts), rockless);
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
  const fitted = {
    ...meshOfNoCells(model.dimension),
    cellRock: new Uint16Array(0),
    openFaces: [],
    openFaceBoundary: [],
  };
  return {
    model,
    coefficients: new Coefficients(model, fitted, fractures.materials),
    fitted,
    fractures: { ...fractures, facetOnFace: none() },
    nodes: { count: places.length, points, cells: none(), walls: [corners, corners], facets, openFaces: none(), links },
  };
}
