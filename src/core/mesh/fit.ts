import { clipToBox, distanceToPiece, type Piece } from '../../geometry/piece';
import { cross, dot, mean, normalize, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { boundaryAt, type Model } from '../model/model';
import { findNeighbours } from './adjacency';
import { Cutter } from './cutter';
import { LabelledMesh, type Split } from './labelledMesh';
import { faceCorner, type SimplexMesh } from './simplexMesh';

/** A mesh whose faces hold the model's fractures, zones, patches and sides. */
export interface FittedMesh {
  mesh: SimplexMesh;
  neighbours: Int32Array;
  /** Index into `rocksOf(model)` for each cell. */
  cellRock: Uint16Array;
  /** The *facets*: faces that lie on a fracture, each from one of its sides. */
  facets: number[];
  /** The model's fractures on each facet. Facets with the same fractures share one array. */
  facetFractures: number[][];
  /** The faces on the boundary that have a condition, and the model's boundary that applies on each. */
  openFaces: number[];
  openFaceBoundary: number[];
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
  side?: string;
}

function cutAlongModel(cut: LabelledMesh, model: Model, fit: Fit): Map<number, Meaning> {
  const { mesh, sets } = cut;
  const meanings = new Map<number, Meaning>();
  const labelFor = (meaning: Meaning): number => {
    const label = sets.newLabel();
    meanings.set(label, meaning);
    return label;
  };
  for (let side = 0; side < 2 * model.dimension; side++) {
    const label = model.isBox
      ? labelFor({ piece: model.sides[side].piece, side: model.sides[side].name })
      : sets.newLabel();
    const level = side % 2 === 0 ? 0 : model.size[side >> 1];
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      if (mesh.points[3 * vertex + (side >> 1)] === level) cut.label(vertex, label);
    }
  }
  const cutter = new Cutter(cut);
  if (!model.isBox)
    for (const { name, piece } of model.sides) cutter.add(piece, labelFor({ piece, side: name }), false);
  for (const { sides, within } of fit === 'as-is' ? [] : model.boundaries) {
    for (const { name, piece } of model.sides) {
      const patch = within && sides.has(name) && clipToBox(piece, within, model.tolerance);
      if (patch) cutter.add(patch, sets.newLabel(), false);
    }
  }
  for (const piece of fit === 'as-is' ? [] : model.zones.flatMap(({ pieces }) => pieces))
    cutter.add(piece, sets.newLabel(), false);
  if (fit !== 'fitted') cut.splits = [];
  for (const [fracture, { pieces }] of model.fractures.entries()) {
    for (const piece of pieces)
      cutter.add(piece, labelFor({ piece, fracture }), fit === 'fitted' && pieces.length === 1);
  }
  for (const well of model.wells) if (!well.to && fit === 'fitted') cutter.pin(well.at);
  return meanings;
}

function findRocks(mesh: SimplexMesh, { zones }: Model): Uint16Array {
  const cellRock = new Uint16Array(mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount && zones.length > 0; cell++) {
    const centre = mesh.centroid(cell);
    let rock = zones.length;
    while (rock > 0 && !zones[rock - 1].contains(centre)) rock--;
    cellRock[cell] = rock;
  }
  return cellRock;
}

export function faceCorners(mesh: SimplexMesh, face: number): Vec3[] {
  const corners: Vec3[] = [];
  for (let k = 0; k < mesh.dimension; k++) corners.push(vectorAt(mesh.points, mesh.cells[faceCorner(face, k)]));
  return corners;
}

export function faceNormal([a, b, c]: Vec3[]): Vec3 {
  return normalize(cross(subtract(b, a), c ? subtract(c, a) : [0, 0, 1]));
}

/** Whether the face's cell is below the piece. The order of its corners tells, however flat the cell. */
function facesUp(mesh: SimplexMesh, face: number, piece: Piece): boolean {
  return (face % 2 === 0 ? 1 : -1) * dot(faceNormal(faceCorners(mesh, face)), piece.normal) > 0;
}

/** Cuts a copy of the background mesh. */
export function fitMesh(background: SimplexMesh, model: Model, fit: Fit = 'fitted'): FittedMesh {
  const mesh = background.copy();
  const { dimension, tolerance } = model;
  const cut = new LabelledMesh(mesh, tolerance);
  const meanings = cutAlongModel(cut, model, fit);
  if (!model.isBox) mesh.retain((cell) => model.meshContains(mesh.centroid(cell)));

  const { cells } = mesh;
  const { labels, sets } = cut;
  const neighbours = findNeighbours(mesh);
  const fitted: FittedMesh = {
    mesh,
    neighbours,
    cellRock: findRocks(mesh, model),
    facets: [],
    facetFractures: [],
    openFaces: [],
    openFaceBoundary: [],
    splits: cut.splits ?? [],
  };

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
    const sides = neighbours[face] < 0 ? [face] : [face, neighbours[face]];
    const solid = sides.filter((side) => !sets.has(labels[cells[side]], label));
    // A cell thinner than the tolerance lies wholly in the piece. It counts as above it, so only its underside is taken.
    if (sides.length === 2) return solid.length === 1 && facesUp(mesh, solid[0], piece);
    return solid.length === 1 || !facesUp(mesh, face, piece);
  };
  const lists = new Map<number | string, number[]>();

  const visit = (face: number, onAll: readonly number[]): void => {
    const fractures: number[] = [];
    let boundary = -1;
    for (const label of onAll) {
      const meaning = meanings.get(label);
      if (!meaning) continue;
      const { piece, fracture, side } = meaning;
      if (fracture !== undefined && !fractures.includes(fracture) && liesOn(face, label, piece))
        fractures.unshift(fracture);
      if (side !== undefined && neighbours[face] < 0)
        boundary = Math.max(
          boundary,
          boundaryAt(model, side, () => mean(faceCorners(mesh, face))),
        );
    }
    if (fractures.length > 0) {
      const key = fractures.length === 1 ? fractures[0] : fractures.join();
      if (!lists.has(key)) lists.set(key, fractures);
      fitted.facets.push(face);
      fitted.facetFractures.push(lists.get(key)!);
    }
    if (boundary >= 0) {
      fitted.openFaces.push(face);
      fitted.openFaceBoundary.push(boundary);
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
