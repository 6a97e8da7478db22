import { Simplex } from '../../geometry/simplex';
import { darcyFlux } from '../../geometry/tensor';
import { dot, type Vec3, vectorAt } from '../../geometry/vector';
import type { System } from '../fem/assemble';
import type { Discretisation } from '../fem/discretisation';
import { FREE } from '../linear/circuit';
import { type CircuitSolution, headDrop, type Heads } from '../linear/circuitSolver';
import { facetOf } from '../mesh/ridges';
import { rocksOf } from '../model/model';
import { type Budget, Ledger } from './ledger';

/** For quadratic elements: by how much the head midway between two nodes exceeds their mean. */
export type Surplus = (a: number, b: number) => number;

const rises = new Float64Array(4);

/** Loads the shape from these corners, and returns the gradient of head in it. */
export function headGradient(
  shape: Simplex,
  points: Float64Array,
  corners: Int32Array,
  start: number,
  heads: Heads,
  nodes = corners,
): Vec3 {
  shape.load(points, corners, start);
  for (let k = 1; k < shape.count; k++) rises[k] = headDrop(heads, nodes[start + k], nodes[start]);
  return shape.gradientOf(rises);
}

interface Claim {
  boundary: number;
  area: number;
  /** The inflow that the cell's gradient suggests. */
  guess: number;
}

/** Boundary flows come from the residual, which is conservative; gradients only split it where two boundaries meet. */
export function waterBudget(
  { model, fitted, fractures, nodes }: Discretisation,
  system: System,
  solved: CircuitSolution,
  surplus?: Surplus,
): Budget {
  const { dimension } = model;
  const { fixedBy } = system.circuit;
  const ledger = new Ledger(model);
  const face = new Simplex(dimension);
  const cell = new Simplex(dimension + 1);
  const rocks = rocksOf(model);
  const claims = new Map<number, Claim[]>();
  const forEachCorner = (visit: (node: number, boundary: number, index: number) => void): void => {
    for (const [index, boundary] of fitted.openFaceBoundary.entries()) {
      face.load(nodes.points, nodes.openFaces, 3 * index);
      for (let k = 0; k < dimension; k++) visit(nodes.openFaces[3 * index + k], boundary, index);
    }
  };
  forEachCorner((node, boundary, index) => {
    let head = solved.head[node];
    for (let k = 0; k < dimension && surplus; k++)
      head += (2 / (dimension + 1)) * surplus(node, nodes.openFaces[3 * index + k]);
    ledger.addHead(boundary, face.measure / dimension, head);
    if (model.boundaries[boundary].kind === 'inflow') ledger.addInflow(boundary, system.faceInflow[index] / dimension);
    else if (fixedBy[node] !== boundary) claims.set(node, []);
  });
  forEachCorner((node, boundary, index) => {
    if (!claims.has(node) || model.boundaries[boundary].kind === 'inflow') return;
    const open = fitted.openFaces[index];
    const gradient = headGradient(cell, nodes.points, nodes.cells, open & ~3, solved);
    const flux = darcyFlux(rocks[fitted.cellRock[open >> 2]].conductivity, gradient);
    claims
      .get(node)!
      .push({ boundary, area: face.measure, guess: cell.measure * dot(flux, vectorAt(cell.gradients, open & 3)) });
  });
  const mouthAt = new Map<number, number>();
  for (const [side, boundary] of fractures.mouths) {
    if (model.boundaries[boundary].kind === 'inflow') ledger.addInflow(boundary, system.mouthInflow.get(side) ?? 0);
    const facet = side - (side % 3);
    if (model.boundaries[boundary].kind === 'inflow' || nodes.facets[facet] < 0) continue;
    for (let k = 0; k < dimension - 1; k++) {
      const node = nodes.facets[fractures.ridges.cornerOf(side, k)];
      if (fixedBy[node] !== boundary && !claims.has(node)) claims.set(node, []);
      mouthAt.set(side * 2 + k, node);
    }
  }
  for (const [key, node] of mouthAt) {
    if (!claims.has(node)) continue;
    const side = key >> 1;
    const { transmissivity, aperture } = fractures.fills[facetOf(side)];
    const gradient = headGradient(face, nodes.points, nodes.facets, side - (side % 3), solved);
    const guess = -transmissivity * face.measure * dot(gradient, vectorAt(face.gradients, side % 3));
    claims.get(node)!.push({
      boundary: fractures.mouths.get(side)!,
      area: (aperture * face.measure) / face.altitude(side % 3),
      guess,
    });
  }
  for (let node = 0; node < nodes.count; node++) {
    if (fixedBy[node] !== FREE && !claims.has(node)) ledger.addInflow(fixedBy[node], solved.reaction[node]);
  }
  for (const [node, shares] of claims) {
    const area = shares.reduce((total, claim) => total + claim.area, 0);
    const rest = shares.reduce((total, claim) => total - claim.guess, solved.reaction[node]);
    for (const claim of shares) ledger.addInflow(claim.boundary, claim.guess + (rest * claim.area) / area);
  }
  for (const supply of [system.cellSupply, system.facetSupply])
    for (const water of supply) if (water !== 0) ledger.addSource(water);
  return ledger.close();
}
