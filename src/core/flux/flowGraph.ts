// The dual graph of the mesh: a node for each element, and a link for each way that water can pass between two of them.
// Each link has the conductance of a two-point flux approximation, as in a cell-centred finite volume method.
//
//     cell ── cell ── walls ── cell        A facet is one node with its walls, unless an exchange lies between them.
//                       │                  Open faces at a fixed head lead to one node, the outside, and junctions
//         junction ── facet ── junction    at a fixed head are fixed themselves.
//
// The nodes are numbered in the order cells, facets, walls, junctions, plumbing, outside. An *element* is a cell or a facet, and
// every array over the elements follows that order too.
import { meanOf } from '../../geometry/tensor';
import { isDirichlet } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import { Elements, elementsOf } from '../fem/elements';
import { type Material, perFacet } from '../fem/material';
import type { Coupling, Plumbing } from '../fem/plumbing/plumbing';
import { FREE } from '../linear/circuit';
import type { Links } from '../linear/laplacian';
import { cellCorner, cellOf, facetCorner, facetOf } from '../mesh/slots';
import { allocate, type Indices, kernels, resident, type Resident, scoped, type Vector } from '../workspace';
import { firstSlots, fixedJunctions, type Flux } from './flux';

/** A fracture's outer wall may have no resistance at all. Its link then has this share of the resistance beside it. */
const LEAST_WALL_RESISTANCE = 1e-3;

/** Adds a link whose flow is in `slot`. Its resistance is that within the element `from`, if it leaves by a face, plus `beyond`. */
type AddLink = (from: number, to: number, slot: number, beyond: number) => void;

export class FlowGraph {
  readonly cells: Elements;
  readonly facets: Elements;
  readonly firstFacet: number;
  readonly firstJunction: number;
  readonly firstPlumbing: number;
  readonly outside: number;
  /** Each facet's walls are at this node, which is the facet's own unless an exchange lies between them. */
  readonly wallNode: Int32Array;
  /** A node with a fixed head has 0 here, and any other has FREE. */
  readonly fixedBy: Indices;
  /**
   * Water flows from a link's low node to its high one. The links between cells come first, and then the others from cells.
   * They are in the order that kernels/linear/links.ts needs.
   */
  readonly links: Links;
  /** Each link's flow is at this place in a Flux. */
  readonly slots: Indices;
  /** Maps the slot of each open face with a Robin condition, such as a river bed, to the conductance beyond it. */
  readonly beds = new Map<number, number>();
  /** Maps the slot of each open coupling to a river that has plain rock on both its banks, to that coupling. */
  readonly banks = new Map<number, Coupling>();
  /** Each element has this length, area or volume. */
  readonly measures: Vector;
  /** A unit drop in head drives about this flow across each element. */
  readonly conductances: Vector;
  /** A *sliver*, which is a much stretched element, has 1 here. */
  readonly slivers: Resident<Uint8Array>;
  private linksBetweenCells = 0;
  private linksFromCells = 0;
  /** A cell's flow through a face has this weight, its share of the link's resistance, when it is averaged with the far side's. */
  private readonly weights: Resident<Float32Array>;
  /** A link between cells passes through this face of its high cell. */
  private readonly twinCorners: Resident<Uint8Array>;

  constructor(
    readonly discretisation: Discretisation,
    readonly transmissivities: Float64Array,
    readonly plumbing: Plumbing,
  ) {
    const { fitted, fractures } = discretisation;
    ({ cells: this.cells, facets: this.facets } = elementsOf(discretisation, transmissivities));
    this.firstFacet = fitted.mesh.cellCount;
    let nodeCount = this.firstFacet + fractures.count;
    this.measures = allocate(Float64Array, nodeCount);
    this.conductances = allocate(Float64Array, nodeCount);
    this.slivers = allocate(Uint8Array, nodeCount);

    const exchanges = perFacet(fractures.materials, exchangeOnly);
    this.wallNode = new Int32Array(exchanges.map((own, facet) => (own > 0 ? nodeCount++ : this.firstFacet + facet)));
    this.firstJunction = nodeCount;
    this.firstPlumbing = nodeCount + fractures.junctions.count;
    this.outside = this.firstPlumbing + plumbing.nodes.length;
    this.fixedBy = allocate(Int32Array, this.outside + 1);
    this.fixedBy.array.fill(FREE).fill(0, this.outside);
    for (const junction of fixedJunctions(discretisation).keys()) this.fixedBy.array[this.firstJunction + junction] = 0;
    for (const [k, { fixedBy }] of plumbing.nodes.entries())
      if (fixedBy !== FREE) this.fixedBy.array[this.firstPlumbing + k] = 0;

    const first = firstSlots(discretisation);
    const faces = Math.ceil(((fitted.mesh.dimension + 1) * fitted.mesh.cellCount + fitted.outerFaces.length) / 2);
    const room = faces + fractures.count + first.end - first.half + plumbing.couplings.length + plumbing.links.length;
    const indices = () => allocate(Int32Array, room);
    this.links = { count: 0, low: indices(), high: indices(), conductance: allocate(Float64Array, room) };
    this.slots = indices();
    this.weights = allocate(Float32Array, room);
    this.twinCorners = allocate(Uint8Array, faces);
    scoped(() => this.addLinks());
  }

  /** Lists the cells and the facets, each with the number of its first element and of its first slot. */
  get blocks(): [Elements, number, number][] {
    return [
      [this.cells, 0, 0],
      [this.facets, this.firstFacet, cellCorner(this.firstFacet)],
    ];
  }

  /** Gives the element that a coupling is on, or lies against. */
  elementOf({ on, index }: Coupling): number {
    if (on === 'cell') return index;
    if (on === 'face') return cellOf(this.discretisation.fitted.openFaces[index]);
    return this.firstFacet + (on === 'half' ? facetOf(index) : index);
  }

  /** Gives the slot of the flow out through an open face. If a fracture lies on the face, that is its outer wall's slot. */
  faceSlot({ index }: Pick<Coupling, 'index'>): number {
    const { fitted, fractures } = this.discretisation;
    const facet = fractures.facetOnFace[fitted.openFaces[index]];
    return facet < 0 ? fitted.openFaces[index] : firstSlots(this.discretisation).outerWall + facet;
  }

  /** Gives the resistance of one of a facet's two walls. */
  wallResistance(facet: number): number {
    const { resistance } = this.discretisation.fractures.materials[facet];
    return resistance / (2 * this.measures.array[this.firstFacet + facet]);
  }

  /** Measures the elements, and links the cells to each other in a kernel. The far fewer other links follow. */
  private addLinks(): void {
    const { discretisation, links, slots, weights, measures, conductances, slivers } = this;
    const { low, high, conductance } = links;
    const first = firstSlots(discretisation);
    // `measureElements` in kernels/elements/fluxes.ts says what these two hold.
    const resistances = allocate(Float32Array, first.outerWall);
    const spreading = allocate(Float32Array, measures.length);
    const { correcting } = discretisation.coefficients;
    const blocks = this.blocks;
    if (correcting) blocks[0][0] = new Elements({ ...this.cells.layout, ...correcting });
    for (const [{ address, layout }, element, slot] of blocks) {
      kernels.measureElements(
        address,
        resident(Float64Array.from(layout.tensors, (K) => meanOf(K, discretisation.model.dimension))),
        measures.part(element),
        resistances.part(slot),
        spreading.part(element),
        conductances.part(element),
        slivers.part(element),
      );
    }
    links.count = this.linksBetweenCells = kernels.linkCells(
      first.half,
      resident(discretisation.fitted.neighbours),
      resident(discretisation.fractures.facetOnFace),
      resistances,
      spreading,
      conductances,
      low,
      high,
      slots,
      conductance,
      weights,
      this.twinCorners,
    );
    const toMiddle = (element: number, slot: number) => resistances.array[slot] / conductances.array[element];
    const link: AddLink = (from, to, slot, beyond) => {
      const isFace = slot < first.outerWall;
      const within = isFace ? (resistances.array[slot] + spreading.array[from]) / conductances.array[from] : 0;
      low.array[links.count] = from;
      high.array[links.count] = to;
      conductance.array[links.count] = 1 / (beyond + within);
      if (slot < first.half) weights.array[links.count] = 1 / (1 + beyond / toMiddle(from, slot));
      slots.array[links.count++] = slot;
    };
    this.linkWallsAndBoundaries(link, toMiddle);
    this.linkFractures(link);
    this.linkPlumbing(link, toMiddle);
  }

  private linkWallsAndBoundaries(link: AddLink, toMiddle: (element: number, slot: number) => number): void {
    const { firstFacet, wallNode, outside } = this;
    const { model, fitted, fractures } = this.discretisation;
    const first = firstSlots(this.discretisation);
    for (let facet = 0; facet < fitted.facets.length; facet++) {
      const face = fitted.facets[facet];
      const twin = fitted.neighbours[face];
      link(cellOf(face), wallNode[facet], face, this.wallResistance(facet));
      if (twin >= 0) link(cellOf(twin), wallNode[facet], twin, this.wallResistance(facet));
    }
    const fixed = fitted.openFaces.filter((_, index) => isDirichlet(model.boundaries[fitted.openFaceBoundary[index]]));
    for (const face of fixed) if (fractures.facetOnFace[face] < 0) link(cellOf(face), outside, face, 0);
    for (const bed of this.plumbing.couplings.filter(isOpenBed)) {
      const slot = this.faceSlot(bed);
      this.beds.set(slot, bed.conductance);
      if (slot < first.half) link(this.elementOf(bed), this.endOf(bed), slot, 1 / bed.conductance);
    }
    this.linksFromCells = this.links.count;
    for (const face of fixed) {
      const facet = fractures.facetOnFace[face];
      if (facet < 0) continue;
      const inFacet = toMiddle(firstFacet + facet, first.half + facetCorner(facet));
      const least = LEAST_WALL_RESISTANCE * Math.min(toMiddle(cellOf(face), face), inFacet);
      link(wallNode[facet], outside, first.outerWall + facet, Math.max(least, this.wallResistance(facet)));
    }
  }

  /** Links the facets to their junctions and their walls, and the junctions to their hubs. */
  private linkFractures(link: AddLink): void {
    const { firstFacet, firstJunction, wallNode, measures } = this;
    const { materials, junctions } = this.discretisation.fractures;
    const first = firstSlots(this.discretisation);
    for (let half = 0; half < junctions.ofHalf.length; half++)
      if (junctions.ofHalf[half] >= 0)
        link(firstFacet + facetOf(half), firstJunction + junctions.ofHalf[half], first.half + half, 0);
    for (let facet = 0; facet < materials.length; facet++) {
      const element = firstFacet + facet;
      if (wallNode[facet] !== element)
        link(element, wallNode[facet], first.toWalls + facet, exchangeOnly(materials[facet]) / measures.array[element]);
    }
    for (const [arm, { junction, hub, conductance }] of junctions.arms.entries())
      link(firstJunction + junction, firstJunction + hub, first.arm + arm, 1 / conductance);
  }

  private linkPlumbing(link: AddLink, toMiddle: (element: number, slot: number) => number): void {
    const { fitted, fractures } = this.discretisation;
    const { couplings, links, firstNode } = this.plumbing;
    const { ofHalf } = fractures.junctions;
    const first = firstSlots(this.discretisation);
    for (const bed of couplings.filter(isOpenBed)) {
      const facet = this.faceSlot(bed) - first.outerWall;
      if (facet < 0) continue;
      link(this.wallNode[facet], this.endOf(bed), this.faceSlot(bed), 1 / bed.conductance + this.wallResistance(facet));
    }
    for (const [k, coupling] of couplings.entries()) {
      const { on, index, isOpen, conductance, bank = -1 } = coupling;
      if (on === 'face' || !isOpen) continue;
      const from = on === 'half' ? this.firstJunction + ofHalf[index] : this.elementOf(coupling);
      link(from, this.endOf(coupling), first.end + k, 1 / conductance + (bank < 0 ? 0 : toMiddle(from, bank)));
      if (fitted.neighbours[bank] >= 0 && fractures.facetOnFace[bank] < 0) this.banks.set(first.end + k, coupling);
    }
    const shift = this.firstPlumbing - firstNode;
    const pipes = [...links.entries()].sort(([, a], [, b]) => Math.min(a.from, a.to) - Math.min(b.from, b.to));
    for (const [k, { from, to, conductance, isOpen }] of pipes)
      if (isOpen)
        link(shift + Math.min(from, to), shift + Math.max(from, to), first.end + couplings.length + k, 1 / conductance);
  }

  /** Gives the graph's node at the far end of a coupling. */
  private endOf(coupling: Coupling): number {
    return this.firstPlumbing + this.plumbing.endOf(coupling) - this.plumbing.firstNode;
  }

  /**
   * Sets the flow through each linked face to a weighted mean of its cell's Darcy flow and that of the cell or wall beyond.
   * What a river takes from a face does not cross it, and so is first taken out of `darcy`.
   */
  averageFaces(darcy: Flux, flux: Flux): void {
    const { links, slots, weights, linksBetweenCells } = this;
    for (const [slot, { bank }] of this.banks) darcy.face.array[bank!] -= flux.all.array[slot];
    kernels.averageFaces(linksBetweenCells, slots, links.high, this.twinCorners, weights, darcy.face, flux.face);
    const flows = flux.face.array;
    for (let link = linksBetweenCells; link < this.linksFromCells; link++) {
      const face = slots.array[link];
      flows[face] += weights.array[link] * (darcy.face.array[face] - flows[face]);
    }
  }

  /** A link between cells sets the flow of its low cell only. This gives the high cell the opposite flow. */
  mirrorFaces(flux: Flux): void {
    kernels.mirrorFaces(this.linksBetweenCells, this.slots, this.links.high, this.twinCorners, flux.face);
  }

  /** The graph counts a flow from the lower node to the higher, and a pipe from its start. This converts either way. */
  orientPipes(flux: Flux): void {
    const { couplings, links } = this.plumbing;
    for (const [k, { from, to }] of links.entries()) if (from > to) flux.plumbing.array[couplings.length + k] *= -1;
  }

  /** Gives the residual of each node's water balance: its supply, less what these flows carry away from it. */
  imbalance(supply: Vector, flux: Flux, into: Vector = allocate(Float64Array, supply.length)): Vector {
    const { count, low, high } = this.links;
    kernels.findImbalance(supply.length, count, low, high, this.slots, supply, flux.all, into);
    return into;
  }

  /** Shares an amount in each element equally among its finite element nodes. */
  toNodes(amounts: Vector, atNodes: Vector): Vector {
    atNodes.array.fill(0);
    for (const [{ address, nodes }, first] of this.blocks)
      kernels.addToNodes(address, nodes, amounts.part(first), atNodes);
    return atNodes;
  }

  /** Adds to each element the mean of the values at its finite element nodes. This is the transpose of `toNodes`. */
  addMeans(atNodes: Vector, sums: Vector): void {
    for (const [{ address, nodes }, first] of this.blocks) kernels.addMeans(address, nodes, atNodes, sums.part(first));
  }
}

const isOpenBed = ({ on, isOpen }: Coupling): boolean => on === 'face' && isOpen;

/** Gives the part of an exchange's resistance that the two walls, in parallel, do not account for. Only conduits have any. */
function exchangeOnly({ hasOwnHead, exchangeResistance, resistance }: Material): number {
  const rest = exchangeResistance - resistance / 4;
  return hasOwnHead && rest > 0.01 * exchangeResistance ? rest : 0;
}
