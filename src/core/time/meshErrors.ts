// Where a mesh fails a transient model: where neighbours disagree on the water between them, or where the head changes
// across an element by more than its lumped storage can show. Each snapshot counts alike, so early and late times are both served.
import { sumOfProducts, sumOfSizes } from '../arrays';
import { weighedByWells } from '../bounds/wellWeights';
import { darcyFlows } from '../flux/darcy';
import type { FlowGraph } from '../flux/flowGraph';
import { cellCorner, cellOf, facetCorner, facetOf } from '../mesh/slots';
import { scoped, zeros } from '../workspace';
import type { Snapshot } from './evolution';
import type { Problem } from './problem';
import { outflows, product } from './vectors';

/** They make the sums about the error in energy. In a bar, lumping adds exactly a sixth of storage x difference^2. */
const [JUMPS, LUMPING] = [1 / 6, 1 / 6];

function addJumps({ system }: Problem, graph: FlowGraph, head: Float64Array, errors: () => Float64Array): void {
  const { fitted, fractures } = graph.discretisation;
  const flux = darcyFlows(graph, system, { head, fine: new Float64Array(head.length) });
  const [faces, halves, conductances, sums] = [flux.face.array, flux.half.array, graph.conductances.array, errors()];
  const { neighbours } = fitted;
  const isOpen = new Uint8Array(neighbours.length);
  for (const face of fitted.openFaces) isOpen[face] = 1;
  for (let face = 0; face < neighbours.length; face++) {
    if (fractures.facetOnFace[face] >= 0 || isOpen[face]) continue;
    const [cell, twin] = [cellOf(face), neighbours[face]];
    const jump = faces[face] + (twin < 0 ? 0 : faces[twin]);
    sums[cell] += (JUMPS * jump * jump) / (conductances[cell] + (twin < 0 ? 0 : conductances[cellOf(twin)]));
  }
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

function addLumping(graph: FlowGraph, storage: Float64Array, { rate, change }: Snapshot, sums: Float64Array): void {
  const { model, nodes } = graph.discretisation;
  for (let element = 0; element < storage.length; element++) {
    const isCell = element < graph.firstFacet;
    const corners = isCell ? nodes.cells : nodes.facets;
    const first = isCell ? cellCorner(element) : facetCorner(element - graph.firstFacet);
    if (corners[first] < 0) continue;
    let [low, high] = [Infinity, -Infinity];
    for (let corner = first; corner < first + model.dimension + Number(isCell); corner++) {
      low = Math.min(low, change[corners[corner]]);
      high = Math.max(high, change[corners[corner]]);
    }
    sums[element] += LUMPING * rate * storage[element] * (high - low) ** 2;
  }
}

/** In each cell and then each facet, and for each snapshot its whole relative error. Must be called within a scope. */
export function meshErrors(problem: Problem, graph: FlowGraph, storage: Float64Array, snapshots: Snapshot[]) {
  const errors = new Float64Array(storage.length);
  const shares = snapshots.map((snapshot) =>
    scoped(() => {
      const { rate, change } = snapshot;
      const energy =
        sumOfProducts(change, outflows(problem.system.circuit, change)) +
        rate * sumOfProducts(change, product(problem.storage, change));
      if (!(energy > 0)) return 0;
      const own = zeros(storage.length);
      addJumps(problem, graph, change, () => own.array);
      addLumping(graph, storage, snapshot, own.array);
      const weighed = weighedByWells(graph, own).array;
      const total = sumOfSizes(weighed);
      // A point well's energy is infinite, and no measure of the error.
      const scale = graph.discretisation.model.wells.length > 0 ? total : energy;
      for (let element = 0; element < errors.length && total > 0; element++)
        errors[element] += weighed[element] / scale;
      return total / energy;
    }),
  );
  return { errors, shares };
}
