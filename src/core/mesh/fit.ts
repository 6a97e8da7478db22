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
  /** The *facets*: faces that lie on a fracture, each as one of its two cells has it. */
  facets: number[];
  /** The fractures on each facet. Facets with the same fractures share one array. */
  facetFractures: number[][];
  /** The faces on the domain's outline, each with the side it lies on. One that lies on two is listed twice running. */
  outerFaces: number[];
  outerFaceSide: number[];
  /** For an overlay: each vertex as a mean of up to four uncut ones. Their numbers, or -1, are followed by four weights. */
  stencils: Float64Array;
}

/**
 * `overlay` cuts the fractures without moving a vertex, so that the uncut mesh's functions are still linear in each
 * cell. `as-is` is for a background that already follows the fractures, and must gain no vertex.
 */
export type Fit = 'fitted' | 'overlay' | 'as-is';

/** What a label stands for, where that outlasts the cutting. */
interface Meaning {
  piece: Piece;
  fracture?: number;
  side?: number;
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
  const { dimension, size, sides, contains, interfaces, fractures, points } = geometry;
  const meanings = new Map<number, Meaning>();
  const labelFor = (meaning: Meaning): number => {
    const label = kernels.newLabel();
    meanings.set(label, meaning);
    return label;
  };
  for (let side = 0; side < 2 * dimension; side++) {
    const label = contains ? kernels.newLabel() : labelFor({ piece: sides[side], side });
    kernels.labelLevel(side >> 1, side % 2 === 0 ? 0 : size[side >> 1], label);
  }
  if (contains) for (const [side, piece] of sides.entries()) cutter.add(piece, labelFor({ piece, side }));
  if (fit !== 'as-is') for (const piece of interfaces) cutter.add(piece, kernels.newLabel());
  const record = fit === 'fitted' ? null : kernels.recordStencils();
  for (const fracture of cuttingOrder(geometry)) {
    const pieces = fractures[fracture];
    for (const piece of pieces)
      cutter.add(piece, labelFor({ piece, fracture }), fit === 'fitted' && pieces.length === 1);
  }
  if (fit === 'fitted') for (const point of points) cutter.pin(point);
  return { meanings, stencils: record === null ? new Float64Array(0) : listed(Float64Array, record) };
}

export function faceCorners(mesh: SimplexMesh, face: number): Vec3[] {
  const corners: Vec3[] = [];
  for (let k = 0; k < mesh.dimension; k++) corners.push(vectorAt(mesh.points, mesh.cells[faceCorner(face, k)]));
  return corners;
}

/** The face's normal that points out of its cell. It follows from the order of the corners, so a flat cell cannot mislead it. */
export function outwardNormal(mesh: SimplexMesh, face: number): Vec3 {
  const [a, b, c] = faceCorners(mesh, face);
  return scale(normalize(cross(subtract(b, a), c ? subtract(c, a) : [0, 0, 1])), face % 2 === 0 ? 1 : -1);
}

const facesUp = (mesh: SimplexMesh, face: number, piece: Piece): boolean =>
  dot(outwardNormal(mesh, face), piece.normal) > 0;

export const meshOfNoCells = (dimension: number): CutMesh => ({
  mesh: new SimplexMesh(dimension, new Float64Array(0), new Int32Array(0)),
  neighbours: new Int32Array(0),
  facets: [],
  facetFractures: [],
  outerFaces: [],
  outerFaceSide: [],
  stencils: new Float64Array(0),
});

/** For a face whose vertices all have the piece's label. `isPlain` if it lies between two cells that do not. */
function liesOn(
  { mesh, neighbours }: CutMesh,
  face: number,
  label: number,
  isPlain: boolean,
  piece: Piece,
  tolerance: number,
): boolean {
  // Three vertices of a concave polygon can span a face outside it.
  if (mesh.dimension === 3 && !piece.isConvex && distanceToPiece(piece, mean(faceCorners(mesh, face))) > 2 * tolerance)
    return false;
  if (isPlain) return true;
  const twins = neighbours[face] < 0 ? [face] : [face, neighbours[face]];
  const solid = twins.filter((twin) => !kernels.hasLabel(mesh.cells[twin], label));
  // A cell thinner than the tolerance has all its faces in the piece. To count that area once, take only its underside.
  if (twins.length === 2) return solid.length === 1 && facesUp(mesh, solid[0], piece);
  return solid.length === 1 || !facesUp(mesh, face, piece);
}

/** Adds the facets and the outer faces, from the triples of `labelledFaces`. */
function fileFaces(cut: CutMesh, triples: Int32Array, meanings: Map<number, Meaning>, tolerance: number): void {
  const { facets, facetFractures } = cut;
  const lists = new Map<number | string, number[]>();
  const shared = (key: number | string, list: number[]) => lists.set(key, list).get(key)!;
  for (let at = 0; at < triples.length; at += 3) {
    const face = triples[at];
    const meaning = meanings.get(triples[at + 1]);
    if (!meaning) continue;
    const { piece, fracture, side } = meaning;
    if (side !== undefined && cut.neighbours[face] < 0) {
      cut.outerFaces.push(face);
      cut.outerFaceSide.push(side);
    }
    if (fracture === undefined || !liesOn(cut, face, triples[at + 1], triples[at + 2] > 0, piece, tolerance)) continue;
    if (facets[facets.length - 1] !== face) {
      facets.push(face);
      facetFractures.push(lists.get(fracture) ?? shared(fracture, [fracture]));
    } else if (!facetFractures[facets.length - 1].includes(fracture)) {
      const all = [fracture, ...facetFractures.pop()!].sort((a, b) => a - b);
      facetFractures.push(lists.get(all.join()) ?? shared(all.join(), all));
    }
  }
}

/** Cuts a copy of the background mesh. */
export function fitMesh(background: SimplexMesh, geometry: Geometry, fit: Fit = 'fitted'): CutMesh {
  return scoped(() => {
    const cutter = new Cutter(background, geometry);
    const { meanings, stencils } = cutAlong(cutter, geometry, fit);
    if (geometry.contains) cutter.retain(geometry.contains);
    const neighbours = cutter.neighbours();
    const cut = { ...meshOfNoCells(geometry.dimension), mesh: cutter.copy(), neighbours: neighbours.copy(), stencils };
    fileFaces(cut, listed(Int32Array, kernels.labelledFaces(neighbours)), meanings, geometry.tolerance);
    return cut;
  });
}
