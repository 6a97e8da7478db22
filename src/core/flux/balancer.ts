import { inverseOf, meanOf } from '../../geometry/tensor';
import { sumOfProducts, sumOfSizes } from '../arrays';
import { suppliesOf, type System } from '../fem/assemble';
import { fixesHead } from '../fem/conditions';
import { isMerged } from '../fem/material';
import type { Heads } from '../linear/circuitSolver';
import { SpanningTree } from '../linear/spanningTree';
import { cellOf } from '../mesh/slots';
import { type Rock, rocksOf } from '../model/model';
import { darcyFlows, facetTransmissivities, meanValue, wallDrops } from './darcy';
import { FlowGraph } from './flowGraph';
import { Flux, type Pair } from './flux';
import { mixedCorrection } from './mixedCorrection';
import { type Correction, twoPointCorrection } from './twoPointCorrection';

/** The mean conductivity times the mean resistivity, beyond which two-point flows give loose bounds. */
const ANISOTROPIC = 1.25;

/** So does a mesh with this share of the gap in stretched elements. */
const IN_SLIVERS = 0.4;

/** Finds, for any continuous head on one discretisation, a nearby flux that balances exactly. */
export class Balancer {
  readonly graph: FlowGraph;
  private correct: Correction;
  private isMixed: boolean;
  private readonly tree: SpanningTree;

  constructor(system: System, heads: Heads) {
    const { discretisation } = system.space;
    const { model, fitted } = discretisation;
    const isAnisotropic = ({ conductivity: K }: Rock) =>
      meanOf(K, model.dimension) * meanOf(inverseOf(K, model.dimension), model.dimension) > ANISOTROPIC;
    this.graph = new FlowGraph(discretisation, facetTransmissivities(system, heads));
    this.isMixed = fitted.mesh.cellCount === 0 || rocksOf(model).some(isAnisotropic);
    this.correct = (this.isMixed ? mixedCorrection : twoPointCorrection)(this.graph);
    this.tree = new SpanningTree(this.graph.circuit);
  }

  /** Given a pair's gap in each element, turns to the costlier correction if it promises much. Returns whether it did. */
  improve(gaps: Float64Array): boolean {
    if (this.isMixed || !(sumOfProducts(gaps, this.graph.isStretched) > IN_SLIVERS * sumOfSizes(gaps))) return false;
    this.correct = mixedCorrection(this.graph);
    return (this.isMixed = true);
  }

  /** Through each wall, by the wall law. */
  private setWallFlows(heads: Heads, flux: Flux): void {
    const { discretisation, measures, firstFacet } = this.graph;
    const { fitted, fractures } = discretisation;
    for (const [facet, face] of fitted.facets.entries()) {
      const material = fractures.materials[facet];
      if (isMerged(material)) continue;
      const { jump, drop } = wallDrops(discretisation, facet, heads);
      const through = material.across * measures[firstFacet + facet] * meanValue(jump);
      const taken = material.exchange * measures[firstFacet + facet] * meanValue(drop);
      flux.toWalls[facet] = -taken;
      flux.face[face] = taken / 2 + through;
      if (fitted.neighbours[face] >= 0) flux.face[fitted.neighbours[face]] = taken / 2 - through;
      else flux.outerWall[facet] = through - taken / 2;
    }
  }

  /** What sources, wells and inflows give each node of the graph. The flows that are given go in the flux. */
  private supplyOf(system: System, flux: Flux): Float64Array {
    const { discretisation, firstFacet, firstJunction, wallNode, circuit } = this.graph;
    const { model, fitted, fractures } = discretisation;
    const supply = new Float64Array(circuit.size);
    const { cells, facets } = suppliesOf(system);
    supply.set(cells);
    supply.set(facets, firstFacet);
    const isOpen = new Set<number>();
    for (const [index, face] of fitted.openFaces.entries()) {
      const facet = fractures.facetOnFace[face];
      isOpen.add(facet);
      if (fixesHead(model.boundaries[fitted.openFaceBoundary[index]])) continue;
      supply[facet < 0 ? cellOf(face) : wallNode[facet]] += system.faceInflow[index];
      if (facet < 0) flux.face[face] = -system.faceInflow[index];
      else flux.outerWall[facet] = -system.faceInflow[index];
    }
    for (let facet = 0; facet < fractures.count; facet++) if (!isOpen.has(facet)) flux.outerWall[facet] = 0;
    for (const [half, water] of system.mouthInflow) supply[firstJunction + fractures.junctions.ofHalf[half]] += water;
    return supply;
  }

  balance(system: System, heads: Heads): Pair {
    const { graph } = this;
    const {
      fitted: { neighbours },
      fractures: { facetOnFace },
    } = graph.discretisation;
    const darcy = darcyFlows(system, heads);
    const flux = new Flux(graph.discretisation);
    flux.half.set(darcy.half);
    flux.arm.set(darcy.arm);
    this.setWallFlows(heads, flux);
    const supply = this.supplyOf(system, flux);
    const excess = this.correct(darcy, flux, supply);
    this.tree.drain(graph.imbalance(supply, flux), flux.all, graph.slots);
    for (let face = 0; face < neighbours.length; face++)
      if (neighbours[face] > face && facetOnFace[face] < 0) flux.face[neighbours[face]] = -flux.face[face];
    return { system, heads, darcy, flux, excess };
  }
}
