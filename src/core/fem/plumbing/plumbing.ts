// The *plumbing* is all that is not rock or fracture. It adds a few nodes to the circuit, after the mesh's own:
//
//      river's head ●╌╌╌╌╌ face        A *coupling* (╌) ties each corner of one element of the mesh to a node (●).
//                                      A *link* (─) joins two nodes, as a length of pipe does.
//   cells ╌╌╌╌ ● borehole's level
//              │                       Both are conductances like any other, so the solver, the bounds and the
//   cells ╌╌╌╌ ●──●──● spring's head   particles take boreholes, rivers, drains and pipes all in one way.
import type { Vec3 } from '../../../geometry/vector';
import { type Circuit, FREE } from '../../linear/circuit';
import { headDrop, type Heads } from '../../linear/circuitSolver';
import type { RadialFlow } from './nearField';
import type { PipeLaw } from './pipeLaw';

export interface PlumbingNode {
  /** The boundary that fixes its head, or FREE. */
  fixedBy: number;
  head: number;
  /** The water that is put in. */
  supply: number;
  /** The index of the pipe or borehole that it is part of, or -1. */
  line: number;
  point: Vec3;
}

/** A coupling or a link. */
interface Passage {
  /** The conductance while it is open. */
  conductance: number;
  /** A drain shuts where it would let water in. Any other passage is always open. */
  isDrain: boolean;
  isOpen: boolean;
}

/** A coupling's flow is positive out of the mesh. */
export interface Coupling extends Passage {
  /** What `index` numbers: a cell, a facet, one of the open faces, or a half-ridge, which stands for its junction. */
  on: 'cell' | 'facet' | 'face' | 'half';
  index: number;
  /** A river is coupled to the cell on each of its banks through this face, and `inner` has only that face's corners. */
  bank?: number;
  /** The mesh's nodes at the element's corners. */
  inner: number[];
  /** The node that each inner one is tied to. */
  outer: number[];
  /** The boundary that it lies on, or -1 on a line. */
  boundary: number;
  /** For a face that is or may become a drain, this is about the conductance of the element behind it, which limits what the drain could take. */
  behind?: number;
  /** Whether it stands for a fixed head, and not for a bed or a well's index. */
  isPenalty?: boolean;
  /** Where rain runs off, the ground is a drain. This rain falls on each corner while that is shut. */
  rain?: number[];
  /** On a face that is only partly open, this is minus the rain that still enters. It is among the circuit's loads already. */
  offset?: number;
}

export type NewCoupling = Pick<Coupling, 'on' | 'index' | 'inner' | 'conductance'> & Partial<Coupling>;

/** A link's flow, from `from` to `to`, is offset + conductance x the drop in head. */
export interface Link extends Passage {
  from: number;
  to: number;
  offset: number;
  pipe?: { law: PipeLaw; length: number };
}

/**
 * A short stretch of a line, or its crossing of a fracture: what a reservoir simulator calls a well connection.
 * It has a coupling to each element of its footprint, and their conductances sum to its well index.
 */
export interface Station {
  line: number;
  node: number;
  /** The distance from the start of the line. */
  along: number;
  point: Vec3;
  /** The stretch's length, or 0 for a crossing. */
  length: number;
  couplings: [first: number, end: number];
  errorEstimate: {
    /** The relative error of its resistance that stays on any mesh. */
    lasting: number;
    /** The relative error of its resistance that a finer mesh removes. */
    passing: number;
    /** The variance that its own water gives the head over its footprint, as a share of the mean drop squared. */
    uneven: number;
    /** Whether a finer mesh would leave its footprint as it is. */
    isNarrowest?: boolean;
  };
  /** Gives what a unit of water from the line adds to the head at a point, beyond what the mesh shows; null out of reach. */
  nearField?: (point: Vec3) => number | null;
  radial?: RadialFlow;
  inFracture: boolean;
}

/** This stands for a boundary's number at the fixed node that gives a closed model its level. */
export const DATUM = 2 ** 30;

export class Plumbing {
  readonly nodes: PlumbingNode[] = [];
  readonly couplings: Coupling[] = [];
  readonly links: Link[] = [];
  readonly stations: Station[] = [];
  /** A borehole, and a boundary with a total rate, each have one node. This finds it from the boundary's number. */
  readonly nodeOf = new Map<number, number>();
  /** A pipe's *run* is its links in order, with the distance at which each starts. This finds it from the line's index. */
  readonly runs = new Map<number, { link: number; along: number; ends: number[] }[]>();
  /** Whether two boundaries would each set the head at some node. */
  hasContestedNodes = false;

  constructor(readonly firstNode: number) {}

  /** The couplings come first and then the links, as in every list of their flows. */
  get passages(): Passage[] {
    return [...this.couplings, ...this.links];
  }

  node(index: number): PlumbingNode {
    return this.nodes[index - this.firstNode];
  }

  addNode(point: Vec3, fields: Partial<PlumbingNode> = {}): number {
    return this.firstNode + this.nodes.push({ fixedBy: FREE, head: 0, supply: 0, line: -1, point, ...fields }) - 1;
  }

  /** Gives the one node of a boundary with a total rate, which is made when something first reaches it. */
  rateNode(boundary: number, rate: number, point: Vec3): number {
    if (!this.nodeOf.has(boundary)) this.nodeOf.set(boundary, this.addNode(point, { supply: rate }));
    return this.nodeOf.get(boundary)!;
  }

  /** `to` is one node for all the element's corners, or a node for each. */
  addCoupling(coupling: NewCoupling, to: number | number[]): void {
    const outer = typeof to === 'number' ? coupling.inner.map(() => to) : to;
    if (coupling.conductance > 0)
      this.couplings.push({ boundary: -1, isDrain: false, isOpen: true, outer, ...coupling });
  }

  addStation(station: Omit<Station, 'couplings'>, couplings: NewCoupling[]): void {
    const first = this.couplings.length;
    for (const coupling of couplings) this.addCoupling(coupling, station.node);
    this.stations.push({ ...station, couplings: [first, this.couplings.length] });
  }

  addLink(from: number, to: number, conductance: number, fields: Partial<Link> = {}): number {
    return this.links.push({ from, to, conductance, offset: 0, isDrain: false, isOpen: true, ...fields }) - 1;
  }

  /** Writes the plumbing's present state into the circuit, over any earlier one. No other term involves its nodes. */
  apply(circuit: Circuit): void {
    const { pairs } = circuit;
    for (let pair = 0; pair < pairs.count && this.nodes.length > 0; pair++)
      if (pairs.high[pair] >= this.firstNode) circuit.conductance[pair] = 0;
    for (const [k, { fixedBy, head, supply }] of this.nodes.entries()) {
      circuit.load[this.firstNode + k] = supply;
      if (fixedBy !== FREE) circuit.fix(this.firstNode + k, fixedBy, head);
    }
    for (const { inner, outer, conductance, isOpen } of this.couplings)
      for (let k = 0; k < inner.length && isOpen; k++) circuit.connect(inner[k], outer[k], conductance / inner.length);
    for (const { from, to, conductance, offset, isOpen } of this.links) {
      if (!isOpen) continue;
      circuit.connect(from, to, conductance);
      circuit.load[from] -= offset;
      circuit.load[to] += offset;
    }
  }

  /** Gives the flow through each passage, as if all were open if `evenIfShut`. An adjoint's flows have no offsets. */
  flows(heads: Heads, { offsets = true, evenIfShut = false } = {}): Float64Array {
    const flows = new Float64Array(this.couplings.length + this.links.length);
    for (const [k, { inner, outer, conductance, isOpen, offset }] of this.couplings.entries()) {
      if (offsets && offset) flows[k] = offset;
      for (let corner = 0; corner < inner.length && (isOpen || evenIfShut); corner++)
        flows[k] += (conductance / inner.length) * headDrop(heads, inner[corner], outer[corner]);
    }
    for (const [k, { from, to, conductance, offset, isOpen }] of this.links.entries())
      if (isOpen || evenIfShut)
        flows[this.couplings.length + k] = (offsets ? offset : 0) + conductance * headDrop(heads, from, to);
    return flows;
  }

  /** Gives a node that a coupling leads to. One on a boundary with a head has a node for each corner, and any will do. */
  endOf({ outer }: Coupling): number {
    return outer.find((node) => node >= this.firstNode)!;
  }

  /** Visits the water that enters the model through the plumbing's fixed nodes, with the boundary that it comes from. */
  forEachInflow(flows: ArrayLike<number>, visit: (boundary: number, water: number) => void): void {
    const given = new Map<number, number>();
    const pass = (node: number, water: number) =>
      this.node(node).fixedBy !== FREE && given.set(node, (given.get(node) ?? 0) + water);
    for (const [k, coupling] of this.couplings.entries()) {
      const end = this.endOf(coupling);
      if (coupling.boundary >= 0 && this.node(end).fixedBy !== FREE) visit(coupling.boundary, -flows[k]);
      else pass(end, -flows[k]);
    }
    for (const [k, { from, to }] of this.links.entries()) {
      pass(from, flows[this.couplings.length + k]);
      pass(to, -flows[this.couplings.length + k]);
    }
    for (const [node, water] of given) if (this.node(node).fixedBy !== DATUM) visit(this.node(node).fixedBy, water);
  }
}
