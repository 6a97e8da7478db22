// The ways that water can pass between elements, as a graph with a resistance on each link:
//
//     cell ── cell ── walls ── cell        A facet is one node with its walls, unless an exchange lies between them.
//                       │                  Open faces at a fixed head lead to one node, the outside, and junctions
//         junction ── facet ── junction    at a fixed head are fixed themselves.
import { meanOf } from '../../geometry/tensor';
import { fixesHead } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import { type Elements, elementsOf } from '../fem/elements';
import { type Material, perFacet } from '../fem/material';
import type { Coupling, Plumbing } from '../fem/plumbing/plumbing';
import { FREE } from '../linear/circuit';
import type { Links } from '../linear/laplacian';
import { cellCorner, cellOf, facetCorner, facetOf } from '../mesh/slots';
import { allocate, type Indices, kernels, resident, type Resident, scoped, type Vector } from '../workspace';
import { firstSlots, fixedJunctions, type Flux } from './flux';

/** As multiples of an element's own resistance: from each slot to its middle, and what spreading along it adds. */
type InnerResistances = Record<'resistances' | 'spreading', Resident<Float32Array>>;

export class FlowGraph {
  readonly cells: Elements;
  readonly facets: Elements;
  /** Nodes are the cells, and then these. */
  readonly firstFacet: number;
  readonly firstJunction: number;
  readonly firstPlumbing: number;
  readonly outside: number;
  /** The node of each facet's walls. */
  readonly wallNode: Int32Array;
  readonly fixedBy: Indices;
  /**
   * Water flows from a link's low node to its high one. Those between cells come first, and then the others from cells.
   * They are in the order that kernels/linear/links.ts needs.
   */
  readonly links: Links;
  private readonly linksBetweenCells: number;
  private linksFromFaces = 0;
  /** By slot, the conductance beyond each open face that the plumbing has joined. */
  readonly beds = new Map<number, number>();
  /** Each link's place in a Flux. */
  readonly slots: Indices;
  /** For a link from a cell, that cell's share of its resistance: the side that resists more knows the flow better. */
  private readonly trust: Resident<Float32Array>;
  /** For a link between cells, which face of the high one it passes. */
  private readonly twinCorners: Resident<Uint8Array>;
  /** For each cell and then each facet; `measureElements` in kernels/elements/fluxes.ts says what they are. */
  readonly measures: Vector;
  readonly conductances: Vector;
  readonly slivers: Resident<Uint8Array>;

  constructor(
    readonly discretisation: Discretisation,
    readonly transmissivities: Float64Array,
    readonly plumbing: Plumbing,
  ) {
    const { fitted, fractures } = discretisation;
    const first = firstSlots(discretisation);
    let nodeCount = fitted.mesh.cellCount + fractures.count;
    ({ cells: this.cells, facets: this.facets } = elementsOf(discretisation, transmissivities));
    this.firstFacet = fitted.mesh.cellCount;
    this.measures = allocate(Float64Array, nodeCount);
    this.conductances = allocate(Float64Array, nodeCount);
    this.slivers = allocate(Uint8Array, nodeCount);
    this.wallNode = new Int32Array(
      perFacet(fractures.materials, exchangeOnly).map((resistance, facet) =>
        resistance > 0 ? nodeCount++ : this.firstFacet + facet,
      ),
    );
    this.firstJunction = nodeCount;
    this.firstPlumbing = nodeCount + fractures.junctions.count;
    this.outside = this.firstPlumbing + plumbing.nodes.length;
    this.fixedBy = allocate(Int32Array, this.outside + 1);
    this.fixedBy.array.fill(FREE).fill(0, this.outside);
    for (const junction of fixedJunctions(discretisation).keys()) this.fixedBy.array[this.firstJunction + junction] = 0;
    for (const [k, { fixedBy }] of plumbing.nodes.entries())
      if (fixedBy !== FREE) this.fixedBy.array[this.firstPlumbing + k] = 0;
    const faces = Math.ceil(((fitted.mesh.dimension + 1) * fitted.mesh.cellCount + fitted.outerFaces.length) / 2);
    const room = faces + fractures.count + first.end - first.half + plumbing.couplings.length + plumbing.links.length;
    const [low, high, conductance] = [
      allocate(Int32Array, room),
      allocate(Int32Array, room),
      allocate(Float64Array, room),
    ];
    this.slots = allocate(Int32Array, room);
    this.trust = allocate(Float32Array, room);
    this.twinCorners = allocate(Uint8Array, faces);
    this.links = { count: 0, low, high, conductance };
    this.linksBetweenCells = scoped(() => {
      const inner = this.measure();
      const betweenCells = kernels.linkCells(
        first.half,
        resident(fitted.neighbours),
        resident(fractures.facetOnFace),
        inner.resistances,
        inner.spreading,
        this.conductances,
        low,
        high,
        this.slots,
        conductance,
        this.trust,
        this.twinCorners,
      );
      this.links.count = betweenCells;
      this.linkFractures(inner);
      return betweenCells;
    });
  }

  /** The cells and the facets, each with its first element and its first slot. */
  get blocks(): [Elements, number, number][] {
    return [
      [this.cells, 0, 0],
      [this.facets, this.firstFacet, cellCorner(this.firstFacet)],
    ];
  }

  private measure(): InnerResistances {
    const { discretisation } = this;
    const resistances = allocate(Float32Array, firstSlots(discretisation).outerWall);
    const spreading = allocate(Float32Array, this.measures.length);
    for (const [{ address, layout }, element, slot] of this.blocks) {
      kernels.measureElements(
        address,
        resident(Float64Array.from(layout.tensors, (K) => meanOf(K, discretisation.model.dimension))),
        this.measures.part(element),
        resistances.part(slot),
        spreading.part(element),
        this.conductances.part(element),
        this.slivers.part(element),
      );
    }
    return { resistances, spreading };
  }

  nodeFor(plumbingNode: number): number {
    return this.firstPlumbing + plumbingNode - this.plumbing.firstNode;
  }

  /** The element that a coupling is on, or lies against. */
  elementOf({ on, index }: Coupling): number {
    const { openFaces } = this.discretisation.fitted;
    return on === 'cell'
      ? index
      : on === 'face'
        ? cellOf(openFaces[index])
        : this.firstFacet + (on === 'half' ? facetOf(index) : index);
  }

  /** For a coupling on an open face, the slot that its water passes through. */
  faceSlot({ index }: Coupling): number {
    const { fitted, fractures } = this.discretisation;
    const facet = fractures.facetOnFace[fitted.openFaces[index]];
    return facet < 0 ? fitted.openFaces[index] : firstSlots(this.discretisation).outerWall + facet;
  }

  /** Of one of a facet's two walls. */
  wallResistance(facet: number): number {
    return (
      this.discretisation.fractures.materials[facet].resistance / (2 * this.measures.array[this.firstFacet + facet])
    );
  }

  private linkFractures(inner: InnerResistances): void {
    const { discretisation, firstFacet, firstJunction, wallNode, outside, links } = this;
    const {
      model,
      fitted,
      fractures: { materials, junctions, facetOnFace },
    } = discretisation;
    const first = firstSlots(discretisation);
    const [low, high, conductance, slots] = [
      links.low.array,
      links.high.array,
      links.conductance.array,
      this.slots.array,
    ];
    const [resistances, spreading, conductances] = [
      inner.resistances.array,
      inner.spreading.array,
      this.conductances.array,
    ];
    const trust = this.trust.array;
    const toMiddle = (element: number, slot: number) => resistances[slot] / conductances[element];
    const link = (from: number, to: number, slot: number, beyond: number): void => {
      low[links.count] = from;
      high[links.count] = to;
      conductance[links.count] =
        1 / (beyond + (slot < first.outerWall ? (resistances[slot] + spreading[from]) / conductances[from] : 0));
      if (slot < first.half) trust[links.count] = 1 / (1 + beyond / toMiddle(from, slot));
      slots[links.count++] = slot;
    };
    for (let facet = 0; facet < fitted.facets.length; facet++) {
      const face = fitted.facets[facet];
      const twin = fitted.neighbours[face];
      link(cellOf(face), wallNode[facet], face, this.wallResistance(facet));
      if (twin >= 0) link(cellOf(twin), wallNode[facet], twin, this.wallResistance(facet));
    }
    const fixed = fitted.openFaces.filter((_, index) => fixesHead(model.boundaries[fitted.openFaceBoundary[index]]));
    for (const face of fixed) if (facetOnFace[face] < 0) link(cellOf(face), outside, face, 0);
    const { plumbing } = this;
    const beds = plumbing.couplings.filter(({ on, isOpen }) => on === 'face' && isOpen);
    const bedEnd = (bed: Coupling) => this.nodeFor(plumbing.endOf(bed));
    for (const bed of beds) {
      this.beds.set(this.faceSlot(bed), bed.conductance);
      if (this.faceSlot(bed) < first.half)
        link(this.elementOf(bed), bedEnd(bed), this.faceSlot(bed), 1 / bed.conductance);
    }
    this.linksFromFaces = links.count;
    for (const face of fixed) {
      const facet = facetOnFace[face];
      if (facet < 0) continue;
      // An outer wall may have no resistance at all, and a link must have some.
      const least =
        1e-3 * Math.min(toMiddle(cellOf(face), face), toMiddle(firstFacet + facet, first.half + facetCorner(facet)));
      link(wallNode[facet], outside, first.outerWall + facet, Math.max(least, this.wallResistance(facet)));
    }
    for (let half = 0; half < junctions.ofHalf.length; half++)
      if (junctions.ofHalf[half] >= 0)
        link(firstFacet + facetOf(half), firstJunction + junctions.ofHalf[half], first.half + half, 0);
    for (let facet = 0; facet < materials.length; facet++) {
      if (wallNode[facet] !== firstFacet + facet)
        link(
          firstFacet + facet,
          wallNode[facet],
          first.toWalls + facet,
          exchangeOnly(materials[facet]) / this.measures.array[firstFacet + facet],
        );
    }
    for (const [arm, { junction, hub, conductance: own }] of junctions.arms.entries())
      link(firstJunction + junction, firstJunction + hub, first.arm + arm, 1 / own);
    for (const bed of beds) {
      const facet = this.faceSlot(bed) - first.outerWall;
      if (facet >= 0)
        link(wallNode[facet], bedEnd(bed), this.faceSlot(bed), 1 / bed.conductance + this.wallResistance(facet));
    }
    for (const [k, coupling] of plumbing.couplings.entries()) {
      const from = coupling.on === 'half' ? firstJunction + junctions.ofHalf[coupling.index] : this.elementOf(coupling);
      if (coupling.on !== 'face' && coupling.isOpen)
        link(from, bedEnd(coupling), first.end + k, 1 / coupling.conductance);
    }
    // Numbers rise along a link, so one that runs the other way has the opposite flow in its slot until `turnLinks`.
    const pipes = [...plumbing.links.entries()]
      .filter(([, { isOpen }]) => isOpen)
      .sort(([, a], [, b]) => Math.min(a.from, a.to) - Math.min(b.from, b.to));
    for (const [k, { from, to, conductance: own }] of pipes)
      link(
        this.nodeFor(Math.min(from, to)),
        this.nodeFor(Math.max(from, to)),
        first.end + plumbing.couplings.length + k,
        1 / own,
      );
  }

  /** Sets the flow through each linked face between its cell's guess and that of the cell or wall beyond. */
  blendFaces(darcy: Flux, flux: Flux): void {
    const { links, slots, linksBetweenCells } = this;
    kernels.blendFaces(linksBetweenCells, slots, links.high, this.twinCorners, this.trust, darcy.face, flux.face);
    const [faces, trust] = [slots.array, this.trust.array];
    const [guesses, flows] = [darcy.face.array, flux.face.array];
    for (let link = linksBetweenCells; link < this.linksFromFaces; link++)
      flows[faces[link]] += trust[link] * (guesses[faces[link]] - flows[faces[link]]);
  }

  /** A link between cells sets the flow of its low one only. This gives the other its opposite. */
  mirrorFaces(flux: Flux): void {
    kernels.mirrorFaces(this.linksBetweenCells, this.slots, this.links.high, this.twinCorners, flux.face);
  }

  /** Between the plumbing's own sense of each link and the graph's. */
  turnLinks(flux: Flux): void {
    const { couplings, links } = this.plumbing;
    for (const [k, { from, to }] of links.entries()) if (from > to) flux.plumbing.array[couplings.length + k] *= -1;
  }

  /** What each node takes in, less what these flows carry away from it. */
  imbalance(supply: Vector, flux: Flux, into: Vector = allocate(Float64Array, supply.length)): Vector {
    const { count, low, high } = this.links;
    kernels.findImbalance(supply.length, count, low, high, this.slots, supply, flux.all, into);
    return into;
  }

  /** Shares an amount in each cell and facet equally among its nodes. */
  toNodes(amounts: Vector, atNodes: Vector): Vector {
    atNodes.array.fill(0);
    for (const [{ address, nodes }, first] of this.blocks)
      kernels.addToNodes(address, nodes, amounts.part(first), atNodes);
    return atNodes;
  }

  /** Adds to each cell and facet the mean of its nodes' values. */
  addMeans(atNodes: Vector, sums: Vector): void {
    for (const [{ address, nodes }, first] of this.blocks) kernels.addMeans(address, nodes, atNodes, sums.part(first));
  }
}

/** The part of an exchange's resistance that the two walls, side by side, do not account for. Only conduits have one. */
function exchangeOnly({ hasOwnHead, exchangeResistance, resistance }: Material): number {
  const rest = exchangeResistance - resistance / 4;
  return hasOwnHead && rest > 0.01 * exchangeResistance ? rest : 0;
}
