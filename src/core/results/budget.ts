import { Simplex } from '../../geometry/simplex';
import { darcyFlux } from '../../geometry/tensor';
import { dot, vectorAt } from '../../geometry/vector';
import { fixesHead } from '../fem/conditions';
import { headGradient } from '../fem/gradient';
import { isJumpOnly } from '../fem/material';
import { valueAt } from '../fem/sampler';
import type { Outcome } from '../fem/steady';
import { FREE } from '../linear/circuit';
import { atFacet, cellCorner, cellOf, facetCorner, facetOf, slotInCell, slotInFacet } from '../mesh/slots';
import { rocksOf } from '../model/model';
import { type Budget, Ledger } from './ledger';

/** A boundary's claim on the water at a node that it shares with another. */
interface Claim {
  boundary: number;
  area: number;
  /** The inflow that the cell's gradient suggests. */
  guess: number;
}

/** Boundary flows come from the residual, which is conservative; gradients only split it where two boundaries meet. */
export function waterBudget({ discretisation, system, solved }: Outcome): Budget {
  const { model, fitted, fractures, nodes } = discretisation;
  const { dimension } = model;
  const {
    space,
    circuit: { fixedBy },
  } = system;
  const reaction = new Float64Array(nodes.count);
  for (let node = 0; node < space.size; node++)
    if (fixedBy[node] !== FREE) for (const end of space.endsOf(node)) reaction[end] += solved.reaction[node] / 2;
  const ledger = new Ledger(model);
  const face = new Simplex(dimension);
  const cell = new Simplex(dimension + 1);
  const rocks = rocksOf(model);
  const means = space.meanValues(dimension);
  // Each corner of each face or mouth with a fixed head, and how to guess its share of the node's water.
  const corners: { node: number; boundary: number; claim: () => Omit<Claim, 'boundary'> }[] = [];
  for (const [index, boundary] of fitted.openFaceBoundary.entries()) {
    const own = atFacet(nodes.openFaces, index, dimension);
    const open = fitted.openFaces[index];
    face.moveTo(nodes.points, nodes.openFaces, facetCorner(index));
    const area = face.measure;
    ledger.addHead(boundary, area, valueAt({ nodes: space.nodesOn(own), weights: means }, solved.head));
    ledger.addInflow(boundary, system.faceInflow[index]);
    const claim = () => {
      const gradient = headGradient(cell, nodes.points, nodes.cells, cellCorner(cellOf(open)), solved);
      const flux = darcyFlux(rocks[fitted.cellRock[cellOf(open)]].conductivity, gradient);
      return { area, guess: cell.measure * dot(flux, vectorAt(cell.gradients, slotInCell(open))) };
    };
    if (fixesHead(model.boundaries[boundary])) for (const node of own) corners.push({ node, boundary, claim });
  }
  for (const [half, boundary] of fractures.mouths) {
    const material = fractures.materials[facetOf(half)];
    ledger.addInflow(boundary, system.mouthInflow.get(half) ?? 0);
    if (!fixesHead(model.boundaries[boundary]) || isJumpOnly(material)) continue;
    const claim = () => {
      const gradient = headGradient(face, nodes.points, nodes.facets, facetCorner(facetOf(half)), solved);
      return {
        area: (material.aperture * face.measure) / face.altitude(slotInFacet(half)),
        guess: -material.transmissivity * face.measure * dot(gradient, vectorAt(face.gradients, slotInFacet(half))),
      };
    };
    for (const corner of fractures.ridges.cornersOf(half))
      corners.push({ node: nodes.facets[corner], boundary, claim });
  }
  const contested = corners.filter(({ node, boundary }) => fixedBy[node] !== boundary);
  const claims = new Map(contested.map(({ node }) => [node, [] as Claim[]]));
  for (const { node, boundary, claim } of corners) claims.get(node)?.push({ boundary, ...claim() });
  for (let node = 0; node < nodes.count; node++) {
    if (fixedBy[node] !== FREE && !claims.has(node)) ledger.addInflow(fixedBy[node], reaction[node]);
  }
  for (const [node, shares] of claims) {
    const area = shares.reduce((total, claim) => total + claim.area, 0);
    const rest = shares.reduce((total, claim) => total - claim.guess, reaction[node]);
    for (const claim of shares) ledger.addInflow(claim.boundary, claim.guess + (rest * claim.area) / area);
  }
  for (const supply of [system.cellSupply, system.facetSupply])
    for (const water of supply) if (water !== 0) ledger.addSource(water);
  return ledger.close();
}
