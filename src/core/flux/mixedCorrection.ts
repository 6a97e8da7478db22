// A correction by mixed-hybrid elements, with an unknown on each face and junction. It takes more of them than the
// two-point one, and finds the best Raviart-Thomas flux that there is on the mesh.
import { UNIT_TENSOR } from '../../geometry/tensor';
import { HybridElements } from '../fem/mixedHybrid';
import { Circuit } from '../linear/circuit';
import { CircuitSolver, headDrop } from '../linear/circuitSolver';
import { atFacet, CELL_SLOTS, cellOf, FACET_SLOTS, facetCorner, facetOf, slotInCell } from '../mesh/slots';
import { rocksOf } from '../model/model';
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
    const rocks = rocksOf(model);
    this.eliminated = firstFacet || fractures.count;
    this.nodeAt = new Int32Array(first.outerWall).fill(-1);
    const size = this.numberFaces();
    this.circuit = new Circuit(size, (dimension + 1) * size);
    this.circuit.fixedBy.set(graph.circuit.fixedBy.subarray(this.eliminated));
    this.cells = new HybridElements(
      { points: nodes.points, layers: [nodes.cells, this.nodeAt], slots: CELL_SLOTS, corners: dimension + 1 },
      (cell) => [rocks[fitted.cellRock[cell]].conductivity, 1],
    );
    this.facets = new HybridElements(
      {
        points: nodes.points,
        layers: [nodes.walls[0], this.nodeAt.subarray(first.half)],
        slots: FACET_SLOTS,
        corners: dimension,
      },
      (facet) => [UNIT_TENSOR, transmissivities[facet]],
    );
    this.cells.connect(this.circuit);
    this.facets.connect(this.circuit);
    for (const { from, to, conductance } of this.kept) this.circuit.connect(from, to, conductance);
    this.feeds = Float64Array.from(fitted.facets, (_, facet) => this.facets.feed(this.circuit, facet, facet));
  }

  /** Returns the number of nodes. A face with no resistance between it and a node of the graph is that node. */
  private numberFaces(): number {
    const { graph, nodeAt, kept, eliminated } = this;
    const { model, fitted, fractures } = graph.discretisation;
    const { size, pairs, conductance } = graph.circuit;
    let count = size - eliminated;
    for (let link = 0; link < pairs.count; link++) {
      const slot = graph.slots[link];
      const to = pairs.high[link] - eliminated;
      const facet = fractures.facetOnFace[slot] ?? -1;
      if (slot >= nodeAt.length)
        kept.push({ slot, from: pairs.low[link] - eliminated, to, conductance: conductance[link] });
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

export function mixedCorrection(graph: FlowGraph): Correction {
  const { circuit, eliminated, nodeAt, kept, closed, cells, facets, feeds } = new MixedSystem(graph);
  const { dimension } = graph.discretisation.model;
  const firstHalf = firstSlots(graph.discretisation).half;
  const [elementOf, corners] = graph.firstFacet > 0 ? [cellOf, dimension + 1] : [facetOf, dimension];
  const eliminatedSlots = firstHalf || nodeAt.length;
  const solver = new CircuitSolver(circuit);

  return (darcy, flux, supply) => {
    const load = new Float64Array(circuit.size);
    load.set(supply.subarray(eliminated));
    for (const { slot, from, to } of kept) {
      load[from] -= flux.all[slot];
      load[to] += flux.all[slot];
    }
    // An inflow through a face is in its cell's supply, and must come in by that face alone.
    const given = closed.map((face) => flux.face[face]);
    const sources = supply.slice(0, eliminated);
    for (const [k, face] of closed.entries()) {
      sources[cellOf(face)] += given[k];
      load[nodeAt[face]] -= given[k];
    }
    for (let slot = 0; slot < nodeAt.length; slot++) {
      if (nodeAt[slot] < 0) continue;
      flux.all[slot] = darcy.all[slot] + (slot < eliminatedSlots ? sources[elementOf(slot)] / corners : 0);
      load[nodeAt[slot]] += flux.all[slot];
    }

    const solved = solver.solve({ load, tolerance: TOLERANCE, guess: circuit.fixedHead });
    cells.addOutflows(solved, flux.face);
    facets.addOutflows(solved, flux.half);
    for (const [facet, conductance] of feeds.entries()) {
      const junctions = conductance > 0 ? atFacet(nodeAt.subarray(firstHalf), facet, dimension) : [];
      const water = junctions.reduce((sum, node) => sum + (conductance * headDrop(solved, facet, node)) / dimension, 0);
      for (const k of junctions.keys()) flux.half[facetCorner(facet, k)] += water / dimension;
    }
    for (const [k, face] of closed.entries()) flux.face[face] = given[k];
    for (const { slot, from, to, conductance } of kept)
      if (slot >= nodeAt.length) flux.all[slot] += conductance * headDrop(solved, from, to);

    const correction = new Float64Array(graph.circuit.size);
    for (let slot = 0; slot < eliminatedSlots; slot++)
      if (nodeAt[slot] >= 0) correction[elementOf(slot)] += solved.head[nodeAt[slot]] / corners;
    correction.set(solved.head.subarray(0, graph.circuit.size - eliminated), eliminated);
    return correction;
  };
}
