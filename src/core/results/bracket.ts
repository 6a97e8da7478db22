// Between two fixed heads the mixed method's flow is a lower bound, and that of conforming linear elements on the same
// mesh an upper one. The gap between their flow fields bounds the error of both (Prager and Synge), cell by cell.
import { UNIT_TENSOR } from '../../geometry/tensor';
import { addScaled, dot, vectorAt } from '../../geometry/vector';
import { addConductances } from '../fem/assemble';
import { impose } from '../fem/conditions';
import { headGradient } from '../fem/gradient';
import { LinearBlock } from '../fem/linearSpace';
import type { HybridSolution } from '../fem/mixedHybrid';
import { Circuit } from '../linear/circuit';
import { CircuitSolver } from '../linear/circuitSolver';
import { centroidOf } from '../mesh/simplexMesh';
import { FACET_SLOTS, facetCorner } from '../mesh/slots';
import type { Model } from '../model/model';

export interface Bracket {
  /** Squared, for each background cell. */
  errors: Float64Array;
  /** The mixed method's share of the gap, taken as half, over its energy. */
  energyShare: number;
}

export function bracketError(model: Model, hybrid: HybridSolution, backgroundCells: number): Bracket {
  const { shape, problem } = hybrid;
  const { mesh, transmissivity, supply, fixedBy, inflow } = problem;
  const { points, corners, vertices, ridges } = mesh;
  const circuit = new Circuit(points.length / 3, points.length);
  const flowing = [...transmissivity.keys()].filter((facet) => hybrid.isFlowing(facet));
  const block = new LinearBlock({ points, layers: [corners, vertices], slots: FACET_SLOTS, corners: shape.count });
  const isUsed = new Uint8Array(circuit.size);
  for (const facet of flowing) {
    block.select(facet);
    addConductances(circuit, block, UNIT_TENSOR, transmissivity[facet]);
    for (let corner = facetCorner(facet); corner < facetCorner(facet, shape.count); corner++) {
      circuit.load[vertices[corner]] += supply[facet] / shape.count;
      isUsed[vertices[corner]] = 1;
    }
  }
  for (let ridge = 0; ridge < ridges.count; ridge++) {
    if (mesh.ridgeBoundary[ridge] < 0 || !hybrid.clustering.clusters[hybrid.clustering.ofRidge[ridge]].isFlowing)
      continue;
    for (const vertex of [ridges.ends.low[ridge], ridges.ends.high[ridge]]) {
      impose(model.boundaries[mesh.ridgeBoundary[ridge]], {
        fixHead: (head) => circuit.fix(vertex, fixedBy[ridge], head(...vectorAt(points, vertex))),
        addInflow: () => void (circuit.load[vertex] += inflow[ridge] / 2),
      });
    }
  }
  const level = hybrid.multipliers.head[0] ?? 0;
  for (const [vertex, used] of isUsed.entries()) if (!used) circuit.fix(vertex, 0, level);
  const conforming = new CircuitSolver(circuit).solve({ tolerance: 1e-4 });
  const errors = new Float64Array(backgroundCells);
  let [gap, energy] = [0, 0];
  for (const facet of flowing) {
    const gradient = headGradient(shape, points, corners, facetCorner(facet), conforming, vertices);
    const flow = hybrid.flowAt(facet, centroidOf(points, corners, facetCorner(facet), shape.count));
    const difference = addScaled(flow, gradient, transmissivity[facet]);
    const error = (shape.measure * dot(difference, difference)) / transmissivity[facet];
    errors[mesh.parent[facet]] += error;
    gap += error;
    energy += (shape.measure * dot(flow, flow)) / transmissivity[facet];
  }
  return { errors, energyShare: energy > 0 ? gap / 2 / energy : 0 };
}
