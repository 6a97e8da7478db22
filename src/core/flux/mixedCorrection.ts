// The correction of a flux by mixed-hybrid finite elements (fem/mixedHybrid.ts), with an unknown on each face and junction.
//
// Of all the lowest-order Raviart-Thomas fluxes u with div u = source, it finds the one that minimises |u + K grad h| in the
// energy norm. It costs more than the two-point correction, but anisotropy and slivers do not spoil it.
import { Simplex } from '../../geometry/simplex';
import { feedElement, HybridElements } from '../fem/mixedHybrid';
import { Circuit } from '../linear/circuit';
import { CircuitSolver, type StoppingRule, headDrop, type Heads } from '../linear/circuitSolver';
import { atFacet, cellCorner, cellOf, facetCorner, facetOf, slotInCell } from '../mesh/slots';
import { resident } from '../workspace';
import type { FlowGraph } from './flowGraph';
import { firstSlots, type Flux } from './flux';
import type { Correction } from './twoPointCorrection';

const TOLERANCE = 3e-4;

/** The flow in a slot passes through this conductance, to a node of the mixed system. */
type Link = Record<'slot' | 'from' | 'to' | 'conductance', number>;

/**
 * Static condensation eliminates the cells from the graph, or the facets if there is no rock. The unknowns are the graph's
 * other nodes, and then the faces.
 */
class MixedSystem {
  readonly circuit: Circuit;
  /** The graph's nodes below this number are eliminated. */
  private readonly eliminated: number;
  /** Each eliminated element has this many faces. */
  private readonly sides: number;
  /** Maps the slot of each face and half-ridge to its unknown, and an unused slot to -1. */
  private readonly nodeAt: Int32Array;
  private readonly nodeAtHalf: Int32Array;
  /** These links of the graph join two unknowns, and stay as they are. */
  private readonly kept: Link[] = [];
  /** These links lead from an eliminated element to the plumbing. Each is shared among that element's faces. */
  private readonly taps: Link[] = [];
  /** These faces have a Neumann condition. */
  private readonly neumann: number[] = [];
  private readonly cells: HybridElements;
  private readonly facets: HybridElements;
  /** Beside rock, this conductance joins each facet's own node to the mean of its junctions. */
  private readonly feeds: Float64Array;

  constructor(private readonly graph: FlowGraph) {
    const { discretisation, firstFacet, transmissivities } = graph;
    const { model, fitted, fractures, nodes } = discretisation;
    const first = firstSlots(discretisation);
    this.eliminated = firstFacet || fractures.count;
    this.sides = model.dimension + Number(firstFacet > 0);
    this.nodeAt = new Int32Array(first.outerWall).fill(-1);
    this.nodeAtHalf = this.nodeAt.subarray(first.half);
    const size = this.numberFaces();
    this.circuit = new Circuit(size, (model.dimension + 1) * size);
    this.circuit.fixedBy.set(graph.fixedBy.array.subarray(this.eliminated));
    this.cells = new HybridElements(graph.cells, this.nodeAt.subarray(0, first.half));
    this.facets = new HybridElements(graph.facets, this.nodeAtHalf);
    this.cells.connect(this.circuit);
    this.facets.connect(this.circuit);
    for (const { from, to, conductance } of this.kept) this.circuit.connect(from, to, conductance);
    for (const { from, to, conductance } of this.taps)
      for (const slot of this.slotsOf(from)) this.circuit.connect(this.nodeAt[slot], to, conductance / this.sides);
    const shape = new Simplex(model.dimension);
    this.feeds = Float64Array.from(fitted.facets, (_, facet) => {
      const junctions = atFacet(this.nodeAtHalf, facet, model.dimension);
      shape.moveTo(nodes.points, nodes.walls[0], facetCorner(facet));
      return junctions[0] < 0 ? 0 : feedElement(this.circuit, shape, transmissivities[facet], junctions, facet);
    });
  }

  /** Lists the slots of an eliminated element's faces. */
  private slotsOf(element: number): number[] {
    const slotOf = this.graph.firstFacet > 0 ? cellCorner : facetCorner;
    return Array.from({ length: this.sides }, (_, k) => slotOf(element, k));
  }

  /** Returns the number of unknowns. A face with no resistance between it and a node of the graph is that node. */
  private numberFaces(): number {
    const { graph, nodeAt, kept, eliminated } = this;
    const { model, fitted, fractures } = graph.discretisation;
    let count = graph.fixedBy.length - eliminated;
    const [slots, low, high] = [graph.slots, graph.links.low, graph.links.high].map(({ array }) => array);
    const conductances = graph.links.conductance.array;
    for (let link = 0; link < graph.links.count; link++) {
      const slot = slots[link];
      const from = low[link];
      const to = high[link] - eliminated;
      const conductance = conductances[link];
      const facet = slot < fractures.facetOnFace.length ? fractures.facetOnFace[slot] : -1;
      const bed = graph.banks.get(slot);
      if (bed) kept.push({ slot, from: nodeAt[bed.bank!], to, conductance: bed.conductance });
      else if (slot >= nodeAt.length && from < eliminated) this.taps.push({ slot, from, to, conductance });
      else if (slot >= nodeAt.length) kept.push({ slot, from: from - eliminated, to, conductance });
      else if (graph.beds.has(slot))
        kept.push({ slot, from: (nodeAt[slot] = count++), to, conductance: graph.beds.get(slot)! });
      else if (to < 0) nodeAt[slot] = nodeAt[fitted.neighbours[slot]] = count++;
      else if (facet < 0 || !fractures.materials[facet].splitsWalls) nodeAt[slot] = to;
      else kept.push({ slot, from: (nodeAt[slot] = count++), to, conductance: 1 / graph.wallResistance(facet) });
    }
    for (let face = 0; face < fitted.neighbours.length; face++) {
      if (nodeAt[face] >= 0 || slotInCell(face) > model.dimension) continue;
      nodeAt[face] = count++;
      this.neumann.push(face);
    }
    return count;
  }

  /** Starts each element with its Darcy flows and an even share of its source. Returns the imbalance left at each unknown. */
  private start(darcy: Float64Array, flows: Float64Array, supply: Float64Array): Float64Array {
    const { nodeAt, eliminated, sides } = this;
    const load = new Float64Array(this.circuit.size);
    load.set(supply.subarray(eliminated));
    for (const { slot, from, to } of this.kept) {
      load[from] -= flows[slot];
      load[to] += flows[slot];
    }
    const sources = supply.slice(0, eliminated);
    for (const { slot, from, to } of this.taps) {
      sources[from] -= flows[slot];
      load[to] += flows[slot];
    }
    // A Neumann inflow is counted in its cell's supply, but must come in by its own face alone.
    for (const face of this.neumann) {
      sources[cellOf(face)] += flows[face];
      load[nodeAt[face]] -= flows[face];
    }
    const elementOf = this.graph.firstFacet > 0 ? cellOf : facetOf;
    for (let slot = 0; slot < nodeAt.length; slot++) {
      if (nodeAt[slot] < 0) continue;
      flows[slot] = darcy[slot] + (elementOf(slot) < eliminated ? sources[elementOf(slot)] / sides : 0);
      load[nodeAt[slot]] += flows[slot];
    }
    return load;
  }

  /** Adds the flows that the correction to the head drives in the elements and the taps. */
  private addFlows(solved: Heads, flux: Flux): void {
    const { dimension } = this.graph.discretisation.model;
    const head = resident(solved.head);
    const fine = resident(solved.fine);
    this.cells.addOutflows(head, fine, flux.face);
    this.facets.addOutflows(head, fine, flux.half);
    for (const [facet, conductance] of this.feeds.entries()) {
      const junctions = conductance > 0 ? atFacet(this.nodeAtHalf, facet, dimension) : [];
      const water = junctions.reduce((sum, node) => sum + (conductance * headDrop(solved, facet, node)) / dimension, 0);
      for (const k of junctions.keys()) flux.half.array[facetCorner(facet, k)] += water / dimension;
    }
    for (const { slot, from, to, conductance } of this.taps) {
      for (const face of this.slotsOf(from)) {
        const water = (conductance / this.sides) * headDrop(solved, this.nodeAt[face], to);
        flux.all.array[slot] += water;
        flux.all.array[face] -= water;
      }
    }
  }

  /** Corrects the flux, and returns the correction to the head at each unknown. */
  correct(darcy: Flux, flux: Flux, supply: Float64Array, solve: (load: Float64Array) => Heads): Float64Array {
    const keptFlows = this.kept.map(({ slot }) => flux.all.array[slot]);
    const neumannFlows = this.neumann.map((face) => flux.all.array[face]);
    const solved = solve(this.start(darcy.all.array, flux.all.array, supply));
    this.addFlows(solved, flux);
    const flows = flux.all.array;
    for (const [k, face] of this.neumann.entries()) flows[face] = neumannFlows[k];
    // The two sides of a face differ by the solver's residual. Forced through the tighter side, even that little water
    // would dissipate more than the whole flow does, so a wall's flow is taken from its own law, and a face's mostly from
    // its tighter cell.
    for (const [k, { slot, from, to, conductance }] of this.kept.entries())
      flows[slot] = keptFlows[k] + conductance * headDrop(solved, from, to);
    this.graph.averageFaces(flux, flux);
    return solved.head;
  }

  /** Copies values from the unknowns to the graph's nodes. An eliminated element takes the mean over its faces. */
  toGraph(values: Float64Array, atNodes: Float64Array): void {
    const { nodeAt, eliminated, sides } = this;
    const elementOf = this.graph.firstFacet > 0 ? cellOf : facetOf;
    atNodes.fill(0).set(values.subarray(0, atNodes.length - eliminated), eliminated);
    for (let slot = 0; elementOf(slot) < eliminated; slot++)
      if (nodeAt[slot] >= 0) atNodes[elementOf(slot)] += values[nodeAt[slot]] / sides;
  }
}

export function mixedCorrection(graph: FlowGraph, shouldStop?: StoppingRule): Correction {
  const mixed = new MixedSystem(graph);
  const solver = new CircuitSolver(mixed.circuit);
  const solve = (load: Float64Array) =>
    solver.solve({ load, tolerance: TOLERANCE, guess: mixed.circuit.fixedHead, shouldStop });
  return (darcyFlows, flux, supply, correction) =>
    mixed.toGraph(mixed.correct(darcyFlows(), flux, supply.array, solve), correction.array);
}
