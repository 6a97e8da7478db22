import { distanceToPiece, type Piece } from '../../geometry/piece';
import { cross, dot, mean, normalize, scale, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { findNeighbours } from './adjacency';
import { Cutter } from './cutter';
import type { Geometry } from './geometry';
import { LabelledMesh, type Split } from './labelledMesh';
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
  /** For an overlay: how each of the last vertices, those that the fractures added, was made. */
  splits: Split[];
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

function cutAlong(cut: LabelledMesh, geometry: Geometry, fit: Fit): Map<number, Meaning> {
  const { dimension, size, sides, contains, interfaces, fractures, points } = geometry;
  const { mesh, sets } = cut;
  const meanings = new Map<number, Meaning>();
  const labelFor = (meaning: Meaning): number => {
    const label = sets.newLabel();
    meanings.set(label, meaning);
    return label;
  };
  for (let side = 0; side < 2 * dimension; side++) {
    const label = contains ? sets.newLabel() : labelFor({ piece: sides[side], side });
    const level = side % 2 === 0 ? 0 : size[side >> 1];
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      if (mesh.points[3 * vertex + (side >> 1)] === level) cut.label(vertex, label);
    }
  }
  const cutter = new Cutter(cut);
  if (contains) for (const [side, piece] of sides.entries()) cutter.add(piece, labelFor({ piece, side }), false);
  if (fit !== 'as-is') for (const piece of interfaces) cutter.add(piece, sets.newLabel(), false);
  if (fit !== 'fitted') cut.splits = [];
  for (const [fracture, pieces] of fractures.entries()) {
    for (const piece of pieces)
      cutter.add(piece, labelFor({ piece, fracture }), fit === 'fitted' && pieces.length === 1);
  }
  if (fit === 'fitted') for (const point of points) cutter.pin(point);
  return meanings;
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
  mesh: new SimplexMesh(dimension, 0, 0),
  neighbours: new Int32Array(0),
  facets: [],
  facetFractures: [],
  outerFaces: [],
  outerFaceSide: [],
  splits: [],
});

/** Cuts a copy of the background mesh. */
export function fitMesh(background: SimplexMesh, geometry: Geometry, fit: Fit = 'fitted'): CutMesh {
  const mesh = background.copy();
  const { dimension, tolerance, contains } = geometry;
  const cut = new LabelledMesh(mesh, tolerance, geometry.mostVertices);
  const meanings = cutAlong(cut, geometry, fit);
  if (contains) mesh.retain((cell) => contains(mesh.centroid(cell)));

  const { cells } = mesh;
  const { labels, sets } = cut;
  const neighbours = findNeighbours(mesh);
  const fitted = { ...meshOfNoCells(dimension), mesh, neighbours, splits: cut.splits ?? [] };

  const liesOn = (face: number, label: number, piece: Piece): boolean => {
    // Three vertices of a concave polygon can span a face outside it.
    if (dimension === 3 && !piece.isConvex && distanceToPiece(piece, mean(faceCorners(mesh, face))) > 2 * tolerance)
      return false;
    if (
      neighbours[face] >= 0 &&
      !sets.has(labels[cells[face]], label) &&
      !sets.has(labels[cells[neighbours[face]]], label)
    )
      return true;
    const twins = neighbours[face] < 0 ? [face] : [face, neighbours[face]];
    const solid = twins.filter((twin) => !sets.has(labels[cells[twin]], label));
    // A cell thinner than the tolerance has all its faces in the piece. To count that area once, take only its underside.
    if (twins.length === 2) return solid.length === 1 && facesUp(mesh, solid[0], piece);
    return solid.length === 1 || !facesUp(mesh, face, piece);
  };
  const lists = new Map<number | string, number[]>();

  const visit = (face: number, onAll: readonly number[]): void => {
    const fractures: number[] = [];
    for (const label of onAll) {
      const meaning = meanings.get(label);
      if (!meaning) continue;
      const { piece, fracture, side } = meaning;
      if (fracture !== undefined && !fractures.includes(fracture) && liesOn(face, label, piece))
        fractures.unshift(fracture);
      if (side === undefined || neighbours[face] >= 0) continue;
      fitted.outerFaces.push(face);
      fitted.outerFaceSide.push(side);
    }
    if (fractures.length > 0) {
      const key = fractures.length === 1 ? fractures[0] : fractures.join();
      if (!lists.has(key)) lists.set(key, fractures);
      fitted.facets.push(face);
      fitted.facetFractures.push(lists.get(key)!);
    }
  };

  for (let base = 0; base < 4 * mesh.cellCount; base += 4) {
    let labelled = 0;
    for (let corner = base; corner <= base + dimension; corner++) if (labels[cells[corner]] !== 0) labelled++;
    for (let face = base; face <= base + dimension && labelled >= dimension; face++) {
      if (neighbours[face] > face || labelled - Number(labels[cells[face]] !== 0) < dimension) continue;
      const onAll = sets.shared(
        labels[cells[faceCorner(face, 0)]],
        labels[cells[faceCorner(face, 1)]],
        labels[cells[faceCorner(face, dimension - 1)]],
      );
      if (onAll.length > 0) visit(face, onAll);
    }
  }
  return fitted;
}
