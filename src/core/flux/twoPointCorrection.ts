// Turns a head's Darcy flows into flows that neighbours agree on and that nearly balance, by the least change in
// energy. That takes one linear solve, for a correction to the head.
import { CircuitSolver, headDrop } from '../linear/circuitSolver';
import type { FlowGraph } from './flowGraph';
import type { Flux } from './flux';

/** The spanning tree takes up the rest, so this need only be small beside the correction itself. */
const TOLERANCE = 3e-3;

/** `flux` comes with the fractures' and walls' own flows in it. Returns the correction at each of the graph's nodes. */
export type Correction = (darcy: Flux, flux: Flux, supply: Float64Array) => Float64Array;

/** Two guesses at each face's flow are averaged, trusting the side that resists more. */
function blendFaces(graph: FlowGraph, darcy: Flux, flux: Flux): void {
  const { circuit, slots, resistances, firstFacet, outside, discretisation } = graph;
  const { low, high, count } = circuit.pairs;
  const { neighbours } = discretisation.fitted;
  for (let link = 0; link < count && low[link] < firstFacet; link++) {
    const face = slots[link];
    const isRock = high[link] < firstFacet;
    const other = isRock ? -darcy.face[neighbours[face]] : flux.face[face];
    const beyond = isRock
      ? resistances[neighbours[face]]
      : high[link] === outside
        ? 0
        : graph.wallResistance(discretisation.fractures.facetOnFace[face]);
    flux.face[face] = other + ((darcy.face[face] - other) * resistances[face]) / (resistances[face] + beyond);
  }
}

/** With one correction in each element, and a flow in proportion to the difference between neighbours. */
export function twoPointCorrection(graph: FlowGraph): Correction {
  const { circuit, slots } = graph;
  const { low, high, count } = circuit.pairs;
  const solver = new CircuitSolver(circuit);
  return (darcy, flux, supply) => {
    blendFaces(graph, darcy, flux);
    const solved = solver.solve({
      load: graph.imbalance(supply, flux),
      tolerance: TOLERANCE,
      guess: circuit.fixedHead,
    });
    for (let link = 0; link < count; link++)
      flux.all[slots[link]] += circuit.conductance[link] * headDrop(solved, low[link], high[link]);
    return solved.head;
  };
}
