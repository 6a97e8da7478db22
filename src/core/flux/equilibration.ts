// Flux equilibration: from any continuous head, a nearby Raviart-Thomas flux u with   div u = source   in every element.
//
// The Darcy flux -K grad h of linear elements jumps across their faces, and so does not conserve water. One global solve corrects
// it by nearly the least change in energy (twoPointCorrection.ts or mixedCorrection.ts). That solve is inexact, so what it leaves
// out of balance is led to the fixed heads along a spanning tree. The balance is then exact to rounding, as the bounds of Prager
// and Synge (1947) need. The rules for choosing between the two corrections are our own heuristics.
//
// The correction starts from the head's own flux and uses the head's multigrid, so it cannot run beside the head on a second
// worker. It covers the whole mesh in double precision: solving it slab by slab widens the bounds up to 40 times, and single
// precision does not balance to 1e-6.
import { inverseOf, meanOf } from '../../geometry/tensor';
import { isDirichlet } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import { isMerged } from '../fem/material';
import type { System } from '../fem/system';
import type { CircuitSolver, StoppingRule, Heads } from '../linear/circuitSolver';
import { cellOf } from '../mesh/slots';
import { allocate, type Indices, kernels, scoped, type Vector, zeros } from '../workspace';
import { darcyFlows, facetTransmissivities, meanValue, setFractureFlows, wallDrops } from './darcy';
import { FlowGraph } from './flowGraph';
import { type AdmissiblePair, firstSlots, Flux } from './flux';
import { mixedCorrection } from './mixedCorrection';
import { type Correction, twoPointCorrection } from './twoPointCorrection';

/** Two-point flows give loose bounds where the mean conductivity times the mean resistivity is over this. */
const ANISOTROPIC = 1.25;
/** They are also loose where slivers (much stretched elements) hold more than this share of the error. */
const IN_SLIVERS = 0.4;
/** The mixed correction takes a kilobyte a cell, so it is not tried for slivers in a larger mesh. */
const MOST_MIXED_CELLS = 1_500_000;
/** Among slivers the mixed correction converges slowly, and its last digits gain little. Stacked fractures need the longer limit. */
const hasGainedEnough: StoppingRule = (iterations, shareLeft) => iterations >= (shareLeft < 1.5e-3 ? 70 : 400);

function isAnisotropic({ model, coefficients }: Discretisation): boolean {
  const { dimension } = model;
  const { tensors, vertical } = coefficients.conductivity;
  // The mixed correction would force the water in dry rock to fall exactly straight, which its elements cannot do.
  return (
    !vertical && tensors.some((K) => meanOf(K, dimension) * meanOf(inverseOf(K, dimension), dimension) > ANISOTROPIC)
  );
}

/** Equilibrates the flux of any head on one discretisation, so that the primal and the adjoint problem share the set-up. */
export class Equilibrator {
  readonly graph: FlowGraph;
  /** Whether the mixed correction is in use. */
  isMixed: boolean;
  private correct: Correction;
  /** kernels/linear/spanningTree.ts describes this tree. */
  private readonly tree: { length: number; order: Indices; hangsBy: Indices };

  /** The solver is that of the system's circuit. The heads matter only to fractures with inertia. */
  constructor(system: System, heads: Heads, solver: CircuitSolver) {
    const { discretisation } = system.space;
    this.graph = new FlowGraph(discretisation, facetTransmissivities(system, heads), system.plumbing);
    this.isMixed = discretisation.fitted.mesh.cellCount === 0 || isAnisotropic(discretisation);
    this.correct = this.isMixed ? mixedCorrection(this.graph) : twoPointCorrection(this.graph, solver);
    const { fixedBy } = this.graph;
    const { count, low, high, conductance } = this.graph.links;
    const order = allocate(Int32Array, fixedBy.length);
    const hangsBy = allocate(Int32Array, fixedBy.length);
    const length = kernels.growTree(fixedBy.length, fixedBy, count, low, high, conductance, order, hangsBy);
    this.tree = { length, order, hangsBy };
  }

  equilibrate(system: System, heads: Heads): AdmissiblePair {
    const { graph, tree } = this;
    const { links, slots } = graph;
    const flux = this.startingFlux(system, heads);
    const atNodes = allocate(Float64Array, graph.fixedBy.length);
    graph.orientPipes(flux);
    scoped(() => {
      const supply = this.supplyOf(system, flux);
      // The graph has a river bed's flow in the slot of its face, and the plumbing has it in a slot of its own.
      this.forEachBed((bed, face) => (flux.all.array[face] = flux.all.array[bed]));
      scoped(() => this.correct(() => darcyFlows(graph, system, heads), flux, supply, atNodes));
      const imbalance = graph.imbalance(supply, flux);
      kernels.drainTree(tree.length, tree.order, tree.hangsBy, links.low, links.high, slots, imbalance, flux.all);
    });
    graph.mirrorFaces(flux);
    graph.orientPipes(flux);
    this.forEachBed((bed, face) => (flux.all.array[bed] = flux.all.array[face]));
    // The graph links a river to the cells beside it, and its water in fact leaves them through the faces that it lies on.
    for (const [k, { bank }] of graph.plumbing.couplings.entries())
      if (bank !== undefined) flux.face.array[bank] += flux.plumbing.array[k];
    const correction = atNodes.part(0, graph.measures.length);
    const plumbingCorrection = atNodes.part(graph.firstPlumbing, graph.outside);
    return { system, heads, darcy: darcyFlows(graph, system, heads), flux, correction, plumbingCorrection };
  }

  /** Tells whether the two-point correction has left much of the error in slivers, given the squared error in each element. */
  isLimitedBySlivers(errors: Vector): boolean {
    // A layered mesh's cells are stretched by design, and the mixed correction converges too slowly on them.
    if (this.isMixed || this.graph.discretisation.fitted.columnAxis !== undefined) return false;
    const inSlivers = kernels.sumWhere(errors, this.graph.slivers, errors.length);
    return inSlivers > IN_SLIVERS * kernels.norm1(errors, errors.length);
  }

  /** Switches to the mixed correction if the mesh is small enough, and returns whether it did. */
  switchToMixed(): boolean {
    if (this.graph.firstFacet > MOST_MIXED_CELLS) return false;
    this.correct = mixedCorrection(this.graph, hasGainedEnough);
    return (this.isMixed = true);
  }

  /** Gives the flows that the head drives through the plumbing, along the fractures and through their walls. */
  private startingFlux(system: System, heads: Heads): Flux {
    const { discretisation, measures, firstFacet } = this.graph;
    const { fitted, fractures } = discretisation;
    const inPlumbing = system.plumbing.flows(heads, { offsets: !system.plumbingSupply });
    const flux = new Flux(discretisation, inPlumbing.length);
    flux.plumbing.array.set(inPlumbing);
    setFractureFlows(this.graph, system, heads, flux);
    for (let facet = 0; facet < fitted.facets.length; facet++) {
      const material = fractures.materials[facet];
      if (isMerged(material)) continue;
      const face = fitted.facets[facet];
      const { jump, drop } = wallDrops(discretisation, facet, heads);
      const through = material.across * measures.array[firstFacet + facet] * meanValue(jump);
      const taken = material.exchange * measures.array[firstFacet + facet] * meanValue(drop);
      flux.toWalls.array[facet] = -taken;
      flux.face.array[face] = taken / 2 + through;
      if (fitted.neighbours[face] >= 0) flux.face.array[fitted.neighbours[face]] = taken / 2 - through;
      else flux.outerWall.array[facet] = through - taken / 2;
    }
    return flux;
  }

  /** Returns the water that sources, wells and Neumann boundaries give each node of the graph, and sets the Neumann flows. */
  private supplyOf(system: System, flux: Flux): Vector {
    const { discretisation, firstFacet, firstJunction, firstPlumbing, wallNode, fixedBy } = this.graph;
    const { model, fitted, fractures } = discretisation;
    const supplies = zeros(fixedBy.length);
    const supply = supplies.array;
    supply.set(system.cellSupply);
    supply.set(system.facetSupply, firstFacet);
    for (const { cell, facet, rate } of system.pointSources) supply[facet < 0 ? cell : firstFacet + facet] += rate;
    const isOpen = new Uint8Array(fractures.count);
    for (const [index, face] of fitted.openFaces.entries()) {
      const facet = fractures.facetOnFace[face];
      if (facet >= 0) isOpen[facet] = 1;
      if (isDirichlet(model.boundaries[fitted.openFaceBoundary[index]])) continue;
      supply[facet < 0 ? cellOf(face) : wallNode[facet]] += system.faceInflow[index];
      if (facet < 0) flux.face.array[face] = -system.faceInflow[index];
      else flux.outerWall.array[facet] = -system.faceInflow[index];
    }
    for (let facet = 0; facet < fractures.count; facet++) if (!isOpen[facet]) flux.outerWall.array[facet] = 0;
    for (const [half, water] of system.mouthInflow) supply[firstJunction + fractures.junctions.ofHalf[half]] += water;
    supply.set(system.plumbingSupply ?? system.plumbing.nodes.map((node) => node.supply), firstPlumbing);
    return supplies;
  }

  /** Visits the two slots of each open coupling on a face, which is a Robin condition such as a river bed. */
  private forEachBed(visit: (bed: number, face: number) => void): void {
    const { end } = firstSlots(this.graph.discretisation);
    for (const [k, coupling] of this.graph.plumbing.couplings.entries())
      if (coupling.on === 'face' && coupling.isOpen) visit(end + k, this.graph.faceSlot(coupling));
  }
}
