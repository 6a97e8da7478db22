// Finds the *walls*, at which a change in head may enter rock suddenly. Here they are not only a fracture's, but also a
// zone's faces, a river's banks and the sides that have a condition.
//
//      o-----o-----o         Walls divide a node's control volume into *subvolumes*, one on either side.
//       \ | / \ | /          A subvolume is joined to the nodes inside the rock (o). Where the rock is one cell thick,
//   ======●=====●======      it is joined to a subvolume on the facing wall, and the two make a *slab*.
//       / | \ / | \
//   ====●=====●=====●==
import { Simplex } from '../../geometry/simplex';
import { conductivityToward, meanOf } from '../../geometry/tensor';
import { scale, type Vec3, vectorAt } from '../../geometry/vector';
import type { Discretisation } from '../fem/discretisation';
import { isJumpOnly } from '../fem/material';
import { wedgesOf } from '../fem/nodes';
import { cellCorner, cellOf, faceCorner, slotInCell } from '../mesh/slots';
import { PairTable } from '../pairTable';
import { type MatrixBlock, matrixBlocks } from './matrixBlocks';

export interface Subvolume {
  node: number;
  /** Its share of its cells takes this much water for a metre of head. */
  storage: number;
  /** This is its area of wall, times sqrt(K Ss). In deep rock it would take this times sqrt(s) in the Laplace domain. */
  effusivity: number;
  /** This is its conductance to the nodes inside the rock. */
  inward: number;
  /** This is the unit normal of one of its walls. */
  normal: Vec3;
  block: MatrixBlock;
}

export interface Walls {
  subvolumes: Subvolume[];
  /** Each corner of each cell has the number of its subvolume, or -1. */
  subvolumeAt: Int32Array;
  /** A slab joins two subvolumes that face each other across the rock. */
  slabs: { ends: [number, number]; conductance: number }[];
}

function wallFaces({ fitted, fractures, model, coefficients }: Discretisation): Uint8Array {
  const { neighbours, facets, openFaces, riverFaces, cellRock } = fitted;
  const isWall = new Uint8Array(neighbours.length);
  const { specificStorage } = coefficients;
  const conductivityIn = (cell: number) => meanOf(coefficients.conductivityIn(cell), model.dimension);
  for (let face = 0; face < neighbours.length && model.zones.length > 0; face++) {
    if (neighbours[face] < 0 || cellRock[cellOf(face)] === cellRock[cellOf(neighbours[face])]) continue;
    const conductivityRatio = conductivityIn(cellOf(face)) / conductivityIn(cellOf(neighbours[face]));
    const storageRatio = specificStorage[cellOf(face)] / specificStorage[cellOf(neighbours[face])];
    // A zone's face is a wall if this side has the lower diffusivity or the lower effusivity.
    if (conductivityRatio / storageRatio < 0.99 || conductivityRatio * storageRatio < 0.99) isWall[face] = 1;
  }
  for (const [facet, face] of facets.entries()) {
    if (isJumpOnly(fractures.materials[facet])) continue;
    isWall[face] = 1;
    if (neighbours[face] >= 0) isWall[neighbours[face]] = 1;
  }
  for (const face of openFaces) isWall[face] = 1;
  for (const { face } of riverFaces) for (const bank of [face, neighbours[face]]) if (bank >= 0) isWall[bank] = 1;
  return isWall;
}

/** Sums each subvolume's storage and its conductance into the rock, and adds the slabs. Nodes along one wall make none. */
function connect(discretisation: Discretisation, walls: Walls, cellStorage: Float64Array, alongWalls: PairTable): void {
  const { model, fitted, nodes, coefficients } = discretisation;
  const { subvolumes, subvolumeAt, slabs } = walls;
  const shape = new Simplex(model.dimension + 1);
  const facing = new PairTable(subvolumes.length, 16);
  for (let cell = 0; cell < fitted.mesh.cellCount; cell++) {
    const first = cellCorner(cell);
    for (let i = 0, isMeasured = false; i < shape.count; i++) {
      const own = subvolumeAt[first + i];
      if (own < 0) continue;
      if (!isMeasured) {
        shape.moveTo(nodes.points, nodes.cells, first);
        shape.integrateStiffness(coefficients.conductivityIn(cell));
        isMeasured = true;
      }
      subvolumes[own].storage += cellStorage[cell] / shape.count;
      for (let j = 0; j < shape.count; j++) {
        const other = subvolumeAt[first + j];
        const conductance = -shape.stiffness[4 * i + j];
        if (other < 0) subvolumes[own].inward += conductance;
        else if (j < i && alongWalls.find(subvolumes[own].node, subvolumes[other].node) < 0)
          (slabs[facing.add(own, other)] ??= { ends: [own, other], conductance: 0 }).conductance += conductance;
      }
    }
  }
}

/** Finds the subvolumes and the slabs. `cellStorage` is the water that a metre of head puts into each cell. */
export function findWalls(discretisation: Discretisation, cellStorage: Float64Array): Walls {
  const { model, fitted, fractures, nodes, coefficients } = discretisation;
  const { dimension } = model;
  const walls: Walls = { subvolumes: [], subvolumeAt: new Int32Array(nodes.cells.length).fill(-1), slabs: [] };
  const { subvolumes, subvolumeAt } = walls;
  if (fitted.mesh.cellCount === 0) return walls;
  const isWall = wallFaces(discretisation);
  // A barrier is no wall, but the rock on its two sides has different nodes.
  const isParting = isWall.map(
    (own, face) => own || isWall[fitted.neighbours[face]] || Number(fractures.facetOnFace[face] >= 0),
  );
  const { groups, count } = wedgesOf(fitted, isParting);
  const shape = new Simplex(dimension + 1);
  const blockOf = matrixBlocks(fitted, isParting, cellStorage);

  const ofGroup = new Int32Array(count).fill(-1);
  const alongWalls = new PairTable(nodes.count, 16);
  for (let face = 0; face < isWall.length; face++) {
    if (!isWall[face]) continue;
    const specificStorage = coefficients.specificStorage[cellOf(face)];
    const volume = shape.moveTo(nodes.points, nodes.cells, cellCorner(cellOf(face)));
    const altitude = shape.altitude(slotInCell(face));
    const normal = scale(vectorAt(shape.gradients, slotInCell(face)), altitude);
    const normalConductivity = conductivityToward(coefficients.conductivityIn(cellOf(face)), normal);
    // Each corner's share of the face's area is the cell's volume over its altitude.
    const effusivity = (volume / altitude) * Math.sqrt(normalConductivity * specificStorage);
    const block = blockOf(cellOf(face));
    block.addWall(dimension * effusivity, normal);
    for (let k = 0; k < dimension; k++) {
      const corner = faceCorner(face, k);
      const node = nodes.cells[corner];
      if (ofGroup[groups[corner]] < 0)
        ofGroup[groups[corner]] = subvolumes.push({ node, storage: 0, effusivity: 0, inward: 0, normal, block }) - 1;
      subvolumes[ofGroup[groups[corner]]].effusivity += effusivity;
      for (let other = 0; other < k; other++) alongWalls.add(node, nodes.cells[faceCorner(face, other)]);
    }
  }
  for (let corner = 0; corner < subvolumeAt.length; corner++)
    if (groups[corner] >= 0) subvolumeAt[corner] = ofGroup[groups[corner]];
  connect(discretisation, walls, cellStorage, alongWalls);
  return walls;
}
