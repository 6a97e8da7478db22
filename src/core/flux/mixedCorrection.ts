// A correction by mixed-hybrid elements, with an unknown on each face and junction. It takes more of them than the
// two-point one, and finds the best Raviart-Thomas flux that there is on the mesh.
import { Simplex } from '../../geometry/simplex';
import { feedElement, HybridElements } from '../fem/mixedHybrid';
import { Circuit } from '../linear/circuit';
import { CircuitSolver, type GivesUp, headDrop } from '../linear/circuitSolver';
import { atFacet, cellCorner, cellOf, facetCorner, facetOf, slotInCell } from '../mesh/slots';
import { resident } from '../workspace';
import type { FlowGraph } from './flowGraph';
import { firstSlots } from './flux';
import type { Correction } from './twoPointCorrection';

const TOLERANCE = 3e-4;

/** The graph's links that stay as they are, by the nodes of the correction's own circuit. */
interface Kept {
  slot: number;
  from: number;
  to: number;
  conductance: number;
}

/** With rock, its cells are eliminated, and without, the facets. The graph's other nodes come first, and then the faces. */
class MixedSystem {
  readonly circuit: Circuit;
  readonly eliminated: number;
  /** The node at each face and then each half-ridge, by slot; -1 at the unused ones. */
  readonly nodeAt: Int32Array;
  readonly kept: Kept[] = [];
  /** The links from an element that is eliminated. They are shared out among its faces. */
  readonly taps: Kept[] = [];
  /** The slots of the faces whose flow is given. */
  readonly closed: number[] = [];
  readonly cells: HybridElements;
  readonly facets: HybridElements;
  /** Beside rock, the conductance from each facet's own node to the mean of its junctions. */
  readonly feeds: Float64Array;

  constructor(private readonly graph: FlowGraph) {
    const { discretisation, firstFacet, transmissivities } = graph;
    const { model, fitted, fractures, nodes } = discretisation;
    const { dimension } = model;
    const first = firstSlots(discretisation);
    this.eliminated = firstFacet || fractures.count;
    this.nodeAt = new Int32Array(first.outerWall).fill(-1);
    const size = this.numberFaces();
    this.circuit = new Circuit(size, (dimension + 1) * size);
    this.circuit.fixedBy.set(graph.fixedBy.array.subarray(this.eliminated));
    this.cells = new HybridElements(graph.cells, this.nodeAt.subarray(0, first.half));
    this.facets = new HybridElements(graph.facets, this.nodeAt.subarray(first.half));
    this.cells.connect(this.circuit);
    this.facets.connect(this.circuit);
    for (const { from, to, conductance } of this.kept) this.circuit.connect(from, to, conductance);
    for (const { from, to, conductance } of this.taps)
      for (const slot of this.slotsOf(from))
        this.circuit.connect(this.nodeAt[slot], to, conductance / this.slotsOf(from).length);
    const shape = new Simplex(dimension);
    this.feeds = Float64Array.from(fitted.facets, (_, facet) => {
      const junctions = atFacet(this.nodeAt.subarray(first.half), facet, dimension);
      shape.moveTo(nodes.points, nodes.walls[0], facetCorner(facet));
      return junctions[0] < 0 ? 0 : feedElement(this.circuit, shape, transmissivities[facet], junctions, facet);
    });
  }

  /** Of an element that is eliminated. */
  slotsOf(element: number): number[] {
    const {
      firstFacet,
      discretisation: { model },
    } = this.graph;
    return Array.from({ length: model.dimension + Number(firstFacet > 0) }, (_, k) =>
      (firstFacet > 0 ? cellCorner : facetCorner)(element, k),
    );
  }

  /** Returns the number of nodes. A face with no resistance between it and a node of the graph is that node. */
  private numberFaces(): number {
    const { graph, nodeAt, kept, eliminated } = this;
    const { model, fitted, fractures } = graph.discretisation;
    const { links } = graph;
    const [low, high, conductance, slots] = [
      links.low.array,
      links.high.array,
      links.conductance.array,
      graph.slots.array,
    ];
    let count = graph.fixedBy.length - eliminated;
    for (let link = 0; link < links.count; link++) {
      const slot = slots[link];
      const to = high[link] - eliminated;
      const facet = slot < fractures.facetOnFace.length ? fractures.facetOnFace[slot] : -1;
      if (slot >= nodeAt.length && low[link] < eliminated)
        this.taps.push({ slot, from: low[link], to, conductance: conductance[link] });
      else if (slot >= nodeAt.length)
        kept.push({ slot, from: low[link] - eliminated, to, conductance: conductance[link] });
      else if (graph.beds.has(slot))
        kept.push({ slot, from: (nodeAt[slot] = count++), to, conductance: graph.beds.get(slot)! });
      else if (to < 0) nodeAt[slot] = nodeAt[fitted.neighbours[slot]] = count++;
      else if (facet < 0 || !fractures.materials[facet].splitsWalls) nodeAt[slot] = to;
      else kept.push({ slot, from: (nodeAt[slot] = count++), to, conductance: 1 / graph.wallResistance(facet) });
    }
    for (let face = 0; face < fitted.neighbours.length; face++) {
      if (nodeAt[face] >= 0 || slotInCell(face) > model.dimension) continue;
      nodeAt[face] = count++;
      this.closed.push(face);
    }
    return count;
  }
}

export function mixedCorrection(graph: FlowGraph, givesUp?: GivesUp): Correction {
  const mixed = new MixedSystem(graph);
  const { circuit, eliminated, nodeAt, kept, taps, closed, cells, facets, feeds } = mixed;
  const { dimension } = graph.discretisation.model;
  const firstHalf = firstSlots(graph.discretisation).half;
  const [elementOf, corners] = graph.firstFacet > 0 ? [cellOf, dimension + 1] : [facetOf, dimension];
  const eliminatedSlots = firstHalf || nodeAt.length;
  const solver = new CircuitSolver(circuit);

  return (darcyFlows, flux, supplies, excess) => {
    const guesses = darcyFlows().all.array;
    const supply = supplies.array;
    let flows = flux.all.array;
    const load = new Float64Array(circuit.size);
    load.set(supply.subarray(eliminated));
    const keptFlows = kept.map(({ slot }) => flows[slot]);
    for (const { slot, from, to } of kept) {
      load[from] -= flows[slot];
      load[to] += flows[slot];
    }
    // An inflow through a face is in its cell's supply, and must come in by that face alone.
    const given = closed.map((face) => flows[face]);
    const sources = supply.slice(0, eliminated);
    for (const { slot, from, to } of taps) {
      sources[from] -= flows[slot];
      load[to] += flows[slot];
    }
    for (const [k, face] of closed.entries()) {
      sources[cellOf(face)] += given[k];
      load[nodeAt[face]] -= given[k];
    }
    for (let slot = 0; slot < nodeAt.length; slot++) {
      if (nodeAt[slot] < 0) continue;
      flows[slot] = guesses[slot] + (slot < eliminatedSlots ? sources[elementOf(slot)] / corners : 0);
      load[nodeAt[slot]] += flows[slot];
    }

    const solved = solver.solve({ load, tolerance: TOLERANCE, guess: circuit.fixedHead, givesUp });
    const [head, fine] = [resident(solved.head), resident(solved.fine)];
    cells.addOutflows(head, fine, flux.face);
    facets.addOutflows(head, fine, flux.half);
    flows = flux.all.array;
    for (const [facet, conductance] of feeds.entries()) {
      const junctions = conductance > 0 ? atFacet(nodeAt.subarray(firstHalf), facet, dimension) : [];
      const water = junctions.reduce((sum, node) => sum + (conductance * headDrop(solved, facet, node)) / dimension, 0);
      for (const k of junctions.keys()) flows[firstHalf + facetCorner(facet, k)] += water / dimension;
    }
    for (const { slot, from, to, conductance } of taps) {
      for (const face of mixed.slotsOf(from)) {
        const water = (conductance / corners) * headDrop(solved, nodeAt[face], to);
        flows[slot] += water;
        flows[face] -= water;
      }
    }
    for (const [k, face] of closed.entries()) flows[face] = given[k];
    // The two sides of a face differ by the solver's residual. Forced through the tighter side, even that little water
    // would dissipate more than the whole flow does, so a wall keeps its own law and a tight cell its own flow.
    for (const [k, { slot, from, to, conductance }] of kept.entries())
      flows[slot] = keptFlows[k] + conductance * headDrop(solved, from, to);
    graph.blendFaces(flux, flux);

    const correction = excess.array.fill(0);
    for (let slot = 0; slot < eliminatedSlots; slot++)
      if (nodeAt[slot] >= 0) correction[elementOf(slot)] += solved.head[nodeAt[slot]] / corners;
    correction.set(solved.head.subarray(0, correction.length - eliminated), eliminated);
  };
}
