// Where a mesh fails a transient model: where neighbours disagree on the water between them, or where the head changes
// across an element by more than its lumped storage can show. Each snapshot counts alike, so early and late times are both served.
import { sumOfProducts } from '../arrays';
import { weighedByWells } from '../bounds/wellWeights';
import { darcyFlows } from '../flux/darcy';
import type { FlowGraph } from '../flux/flowGraph';
import { facetOf } from '../mesh/slots';
import { type Indices, kernels, resident, scoped, type Vector, zeros } from '../workspace';
import type { Snapshot } from './evolution';
import type { Problem } from './problem';
import { outflows, product } from './vectors';

/** They make the sums about the error in energy. In a bar, lumping adds exactly a sixth of storage x difference^2. */
const [JUMPS, LUMPING] = [1 / 6, 1 / 6];

/** The face beyond each; -1 at a closed one; and this, where a fracture or a boundary may take water. */
const EXCUSED = -2;

function twinsOf({ discretisation: { fitted } }: FlowGraph): Indices {
  const twins = resident(fitted.neighbours);
  const { array } = twins;
  for (const face of fitted.openFaces) array[face] = EXCUSED;
  for (const face of fitted.facets) {
    if (fitted.neighbours[face] >= 0) array[fitted.neighbours[face]] = EXCUSED;
    array[face] = EXCUSED;
  }
  return twins;
}

function addJumps({ system }: Problem, graph: FlowGraph, twins: Indices, head: Float64Array, errors: Vector): void {
  const { fractures } = graph.discretisation;
  const flux = darcyFlows(graph, system, { head, fine: new Float64Array(head.length) });
  kernels.addFaceJumps(twins.length, twins, flux.face, graph.conductances, JUMPS, errors);
  const [halves, conductances, sums] = [flux.half.array, graph.conductances.array, errors.array];
  const { ofHalf, count, arms } = fractures.junctions;
  const [net, together] = [new Float64Array(count), new Float64Array(count)];
  for (let half = 0; half < ofHalf.length; half++) {
    if (ofHalf[half] < 0) continue;
    net[ofHalf[half]] += halves[half];
    together[ofHalf[half]] += conductances[graph.firstFacet + facetOf(half)];
  }
  for (const half of fractures.mouths.keys()) net[ofHalf[half]] = 0;
  for (const { junction } of arms) net[junction] = 0;
  for (let half = 0; half < ofHalf.length; half++)
    if (together[ofHalf[half]] > 0)
      sums[graph.firstFacet + facetOf(half)] += (JUMPS * net[ofHalf[half]] ** 2) / together[ofHalf[half]];
}

function addLumping(graph: FlowGraph, storage: Vector, { rate, change }: Snapshot, sums: Vector): void {
  const values = resident(change);
  for (const [{ address, nodes }, first] of graph.blocks)
    kernels.addSquaredRanges(address, nodes, values, storage.part(first), LUMPING * rate, sums.part(first));
}

/** In each cell and then each facet, and for each snapshot its whole relative error. Must be called within a scope. */
export function meshErrors(problem: Problem, graph: FlowGraph, storage: Float64Array, snapshots: Snapshot[]) {
  const [errors, stored, twins] = [zeros(storage.length), resident(storage), twinsOf(graph)];
  const shares = snapshots.map((snapshot) =>
    scoped(() => {
      const { rate, change } = snapshot;
      const energy =
        sumOfProducts(change, outflows(problem.system.circuit, change)) +
        rate * sumOfProducts(change, product(change, problem.storage)) +
        problem.branches.energyAt(rate, change);
      if (!(energy > 0)) return 0;
      const own = zeros(storage.length);
      addJumps(problem, graph, twins, change, own);
      addLumping(graph, stored, snapshot, own);
      const weighed = weighedByWells(graph, own);
      const total = kernels.sumOfSizes(weighed, weighed.length);
      // A point well's energy is infinite, and no measure of the error.
      const scale = graph.discretisation.model.wells.length > 0 ? total : energy;
      if (total > 0) kernels.combine(errors, 1, weighed, 1 / scale, errors.length);
      return total / energy;
    }),
  );
  return { errors: errors.copy(), shares };
}
