import { mean } from '../../geometry/vector';
import { ColumnMesh } from '../mesh/ColumnMesh';
import { type CutMesh, faceCorners, type Fit, fitMesh } from '../mesh/fit';
import type { SimplexMesh } from '../mesh/simplexMesh';
import { boundaryAt, geometryOf, type Model } from '../model/model';

/** A cut mesh with the model's rocks and boundaries on it. */
export interface FittedMesh extends CutMesh {
  /** Index into `rocksOf(model)` for each cell. */
  cellRock: Uint16Array;
  /** The outer faces that have a condition, and the model's boundary that applies on each. */
  openFaces: number[];
  openFaceBoundary: number[];
  /** The axis of its columns, if it is layered. */
  columnAxis?: number;
}

export function meshModel(model: Model, background: SimplexMesh, fit?: Fit): FittedMesh {
  const cut = fitMesh(background, geometryOf(model), fit);
  const { mesh, outerFaces, outerFaceSide } = cut;
  const { zones, sides } = model;
  const cellRock = new Uint16Array(mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount && zones.length > 0; cell++) {
    const centre = mesh.centroid(cell);
    let rock = zones.length;
    while (rock > 0 && !zones[rock - 1].contains(centre)) rock--;
    cellRock[cell] = rock;
  }
  const open = new Map<number, number>();
  for (const [index, face] of outerFaces.entries()) {
    const boundary = boundaryAt(model, sides[outerFaceSide[index]].name, () => mean(faceCorners(mesh, face)));
    if (boundary > (open.get(face) ?? -1)) open.set(face, boundary);
  }
  const columnAxis = background instanceof ColumnMesh ? background.columns.axis : undefined;
  return { ...cut, cellRock, columnAxis, openFaces: [...open.keys()], openFaceBoundary: [...open.values()] };
}
