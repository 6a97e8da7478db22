// Makes a conforming (fitted) mesh. A background mesh is cut along the domain's sides, the zones' faces and the
// fractures, so that each is a union of faces. kernels/mesh/cutter.ts cuts and labels; this file reads the labels.
import { distanceToPiece, type Piece } from '../../geometry/piece';
import { cross, dot, mean, normalize, scale, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { kernels, listed, scoped } from '../workspace';
import { Cutter } from './cutter';
import { type Geometry, MANY_FRACTURES } from './geometry';
import { SimplexMesh } from './simplexMesh';
import { faceCorner } from './slots';

/** A mesh whose faces hold the geometry's pieces. */
export interface CutMesh {
  mesh: SimplexMesh;
  neighbours: Int32Array;
  /** A *facet* is a face that lies on a fracture. Each is listed as one of its two cells numbers it. */
  facets: number[];
  /** These are the fractures on each facet. Facets with the same fractures share one array. */
  facetFractures: number[][];
  /** These are the faces on the domain's outline, and their sides. A face on two sides is listed twice running. */
  outerFaces: number[];
  outerFaceSide: number[];
  /** These faces lie on a river, which is given by its place among the boundaries. Each is listed from one side. */
  riverFaces: { face: number; river: number }[];
  /**
   * In an overlay, each vertex has a *stencil*, which interpolates it from up to four vertices of the uncut mesh. A
   * stencil is their four numbers (-1 if unused) and then their four weights.
   */
  stencils: Float64Array;
}

/**
 * `overlay` cuts the fractures without moving a vertex, so that the uncut mesh's functions are still linear in each
 * cell. `as-is` is for a background that already follows the fractures, and must gain no vertex.
 */
export type Fit = 'fitted' | 'overlay' | 'as-is';

/** The piece that a label stands for, and the fracture, the side or the river that it is part of. */
interface Surface {
  piece: Piece;
  fracture?: number;
  side?: number;
  river?: number;
}

/** Many fractures are cut along a Z-order curve, as the search for vertices is quick only if those made in a row lie close. */
function cuttingOrder({ fractures, size, dimension }: Geometry): number[] {
  const order = [...fractures.keys()];
  if (fractures.length < MANY_FRACTURES) return order;
  const keys = fractures.map(([piece]) => {
    let key = 0;
    for (let bit = 1; piece && bit <= 8; bit++) {
      for (let axis = 0; axis < dimension; axis++)
        key = 2 * key + (Math.floor(((piece.min[axis] + piece.max[axis]) / size[axis]) * 2 ** (bit - 1)) & 1);
    }
    return key;
  });
  return order.sort((a, b) => keys[a] - keys[b]);
}

function cutAlong(cutter: Cutter, geometry: Geometry, fit: Fit) {
  const { dimension, size, sides, contains, interfaces, rivers, fractures, points } = geometry;
  const riverOf = new Map(rivers.flatMap((pieces, river) => pieces.map((piece) => [piece, river])));
  const surfaces = new Map<number, Surface>();
  const labelFor = (surface: Surface): number => {
    const label = kernels.newLabel();
    surfaces.set(label, surface);
    return label;
  };
  for (let side = 0; side < 2 * dimension; side++) {
    const label = contains ? kernels.newLabel() : labelFor({ piece: sides[side], side });
    kernels.labelLevel(side >> 1, side % 2 === 0 ? 0 : size[side >> 1], label);
  }
  if (contains) for (const [side, piece] of sides.entries()) cutter.add(piece, labelFor({ piece, side }));
  for (const piece of fit === 'as-is' ? [] : interfaces)
    cutter.add(piece, riverOf.has(piece) ? labelFor({ piece, river: riverOf.get(piece) }) : kernels.newLabel());
  const record = fit === 'fitted' ? null : kernels.recordStencils();
  for (const fracture of cuttingOrder(geometry)) {
    const pieces = fractures[fracture];
    for (const piece of pieces)
      cutter.add(piece, labelFor({ piece, fracture }), fit === 'fitted' && pieces.length === 1);
  }
  if (fit === 'fitted') for (const point of points) cutter.pin(point);
  return { surfaces, stencils: record === null ? new Float64Array(0) : listed(Float64Array, record) };
}

export function faceCorners(mesh: SimplexMesh, face: number): Vec3[] {
  const corners: Vec3[] = [];
  for (let k = 0; k < mesh.dimension; k++) corners.push(vectorAt(mesh.points, mesh.cells[faceCorner(face, k)]));
  return corners;
}

/**
 * Returns the face's normal that points out of its cell. It follows from the order of the corners, so a flat cell
 * cannot mislead it.
 */
export function outwardNormal(mesh: SimplexMesh, face: number): Vec3 {
  const [a, b, c] = faceCorners(mesh, face);
  return scale(normalize(cross(subtract(b, a), c ? subtract(c, a) : [0, 0, 1])), face % 2 === 0 ? 1 : -1);
}

/** An outer face is ground if its normal rises. The margin keeps rounding from counting an upright side. */
export const isGroundFace = (mesh: SimplexMesh, face: number): boolean =>
  outwardNormal(mesh, face)[mesh.dimension - 1] > 1e-6;

const facesUp = (mesh: SimplexMesh, face: number, piece: Piece): boolean =>
  dot(outwardNormal(mesh, face), piece.normal) > 0;

export const meshOfNoCells = (dimension: number): CutMesh => ({
  mesh: new SimplexMesh(dimension, new Float64Array(0), new Int32Array(0)),
  neighbours: new Int32Array(0),
  facets: [],
  facetFractures: [],
  outerFaces: [],
  outerFaceSide: [],
  riverFaces: [],
  stencils: new Float64Array(0),
});

/** A cell thinner than the tolerance has all its faces in the piece. To count that area once, only its underside counts. */
function isCountedFace({ mesh, neighbours }: CutMesh, face: number, label: number, piece: Piece): boolean {
  const twins = neighbours[face] < 0 ? [face] : [face, neighbours[face]];
  const thick = twins.filter((twin) => !kernels.hasLabel(mesh.cells[twin], label));
  if (twins.length === 2) return thick.length === 1 && facesUp(mesh, thick[0], piece);
  return thick.length === 1 || !facesUp(mesh, face, piece);
}

/** Adds the facets and the outer faces to the mesh, from the triples that `labelledFaces` lists. */
function collectFaces(cut: CutMesh, triples: Int32Array, surfaces: Map<number, Surface>, tolerance: number): void {
  const { mesh, neighbours, facets, facetFractures } = cut;
  const lists = new Map<number | string, number[]>();
  const shared = (key: number | string, list: number[]) => lists.set(key, list).get(key)!;
  // Three vertices of a concave polygon can span a face outside it.
  const isOutside = (face: number, piece: Piece) =>
    mesh.dimension === 3 && !piece.isConvex && distanceToPiece(piece, mean(faceCorners(mesh, face))) > 2 * tolerance;
  for (let at = 0; at < triples.length; at += 3) {
    const face = triples[at];
    const label = triples[at + 1];
    const isBetweenThickCells = triples[at + 2] > 0;
    const surface = surfaces.get(label);
    if (!surface) continue;
    const { piece, fracture, side, river } = surface;
    if (side !== undefined && neighbours[face] < 0) {
      cut.outerFaces.push(face);
      cut.outerFaceSide.push(side);
    }
    if (river !== undefined && (isBetweenThickCells || isCountedFace(cut, face, label, piece)))
      cut.riverFaces.push({ face, river });
    if (fracture === undefined || isOutside(face, piece)) continue;
    if (!isBetweenThickCells && !isCountedFace(cut, face, label, piece)) continue;
    if (facets[facets.length - 1] !== face) {
      facets.push(face);
      facetFractures.push(lists.get(fracture) ?? shared(fracture, [fracture]));
    } else if (!facetFractures[facets.length - 1].includes(fracture)) {
      const all = [fracture, ...facetFractures.pop()!].sort((a, b) => a - b);
      facetFractures.push(lists.get(all.join()) ?? shared(all.join(), all));
    }
  }
}

/**
 * Cuts a copy of the background mesh. If one fracture has moved, all are cut afresh: that is at most 12% of a draft's
 * time, so keeping the cuts of those that stand still would gain little.
 */
export function fitMesh(background: SimplexMesh, geometry: Geometry, fit: Fit = 'fitted'): CutMesh {
  return scoped(() => {
    const cutter = new Cutter(background, geometry);
    const { surfaces, stencils } = cutAlong(cutter, geometry, fit);
    if (geometry.contains) cutter.retain(geometry.contains);
    const neighbours = cutter.neighbours();
    const cut = { ...meshOfNoCells(geometry.dimension), mesh: cutter.copy(), neighbours: neighbours.copy(), stencils };
    collectFaces(cut, listed(Int32Array, kernels.labelledFaces(neighbours)), surfaces, geometry.tolerance);
    return cut;
  });
}
