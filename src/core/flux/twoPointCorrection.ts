// Turns a head's Darcy flows into flows that neighbours agree on and that nearly balance, by the least change in
// energy. That takes one linear solve, for a correction to the head.
import type { CircuitSolver } from '../linear/circuitSolver';
import { ConjugateGradients } from '../linear/conjugateGradients';
import { Laplacian } from '../linear/laplacian';
import { smoothing } from '../linear/multigrid';
import { allocate, kernels, type Vector } from '../workspace';
import type { FlowGraph } from './flowGraph';
import type { Flux } from './flux';

/** The spanning tree takes up the rest, so this need only be small beside the correction itself. */
const TOLERANCE = 1e-2;
const MOST_ITERATIONS = 60;

/** `flux` comes with the fractures' and walls' own flows in it. Sets `excess`, the correction in each cell and facet. */
export type Correction = (darcy: Flux, flux: Flux, supply: Vector, excess: Vector) => void;

/** Two guesses at each face's flow are averaged, trusting the side that resists more. */
function blendFaces(graph: FlowGraph, darcy: Flux, flux: Flux): void {
  const { links, slots, firstFacet, discretisation } = graph;
  kernels.blendFaces(
    graph.linksBetweenCells,
    slots,
    graph.neighbours,
    graph.resistances,
    graph.conductances,
    darcy.face,
    flux.face,
  );
  const [low, faces, guesses, flows] = [links.low.array, slots.array, darcy.face.array, flux.face.array];
  for (let link = graph.linksBetweenCells; link < links.count && low[link] < firstFacet; link++) {
    const face = faces[link];
    const facet = discretisation.fractures.facetOnFace[face];
    const own = graph.resistance(low[link], face);
    flows[face] += ((guesses[face] - flows[face]) * own) / (own + (facet < 0 ? 0 : graph.wallResistance(facet)));
  }
}

/**
 * With one correction in each element, and a flow in proportion to the difference between neighbours. The elements' own
 * multigrid serves as the coarse level (Xu's auxiliary space, 1996), so none is built for the graph.
 */
export function twoPointCorrection(graph: FlowGraph, { matrix: coarse, multigrid }: CircuitSolver): Correction {
  const { links, slots, fixedBy } = graph;
  return (darcy, flux, supply, excess) => {
    const matrix = new Laplacian(links, fixedBy);
    const krylov = new ConjugateGradients(matrix.size);
    const [spare, atNodes, load, correction] = [fixedBy.length, coarse.rowOf.length, coarse.size, coarse.size].map(
      (size) => allocate(Float64Array, size),
    );
    // Cells and facets come first and are never fixed, so their rows have their numbers.
    const preconditioner = smoothing(matrix.address, spare, (residual, x) => {
      multigrid.apply(coarse.toRows(graph.toNodes(residual, atNodes), load), correction);
      graph.addMeans(coarse.toNodes(correction, atNodes), x);
    });
    blendFaces(graph, darcy, flux);
    const target =
      TOLERANCE * kernels.sumOfSizes(matrix.toRows(graph.imbalance(supply, flux, spare), krylov.r), matrix.size);
    krylov.solve(
      matrix,
      preconditioner,
      ({ residual, error, largest, iterations }) =>
        (residual <= target && error <= 10 * TOLERANCE * largest) || iterations >= MOST_ITERATIONS,
    );
    kernels.addLinkFlows(
      links.count,
      links.low,
      links.high,
      slots,
      links.conductance,
      matrix.toNodes(krylov.x, spare),
      flux.all,
    );
    excess.array.set(spare.array.subarray(0, excess.length));
  };
}
