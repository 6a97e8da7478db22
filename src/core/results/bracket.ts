// Between two fixed heads the mixed method's flow is a lower bound, and that of conforming linear elements on the same
// mesh an upper one. The gap between their flow fields bounds the error of both (Prager and Synge), cell by cell.
import { addScaled, dot } from '../../geometry/vector';
import type { System } from '../fem/assemble';
import { headGradient } from '../fem/gradient';
import type { HybridSolution } from '../fem/mixedHybrid';
import { CircuitSolver } from '../linear/circuitSolver';
import { centroidOf } from '../mesh/simplexMesh';
import { facetCorner, facetOf } from '../mesh/slots';

export interface Bracket {
  /** Squared, for each background cell. */
  errors: Float64Array;
  /** The mixed method's share of the gap, taken as half, over its energy. */
  energyShare: number;
}

export function bracketError(
  system: System,
  hybrid: HybridSolution,
  isStill: (facet: number) => boolean,
  backgroundCells: number,
): Bracket {
  const {
    shape,
    problem: { transmissivity },
  } = hybrid;
  const {
    circuit,
    space: {
      discretisation: { fractures: mesh, nodes },
    },
  } = system;
  const { points, corners } = mesh;
  for (const [corner, node] of nodes.facets.entries())
    if (node >= 0 && isStill(facetOf(corner))) circuit.fix(node, circuit.size, hybrid.multipliers.head[0]);
  const flowing = [...transmissivity.keys()].filter((facet) => !isStill(facet));
  const conforming = new CircuitSolver(circuit).solve({ tolerance: 1e-4 });
  const errors = new Float64Array(backgroundCells);
  let [gap, energy] = [0, 0];
  for (const facet of flowing) {
    const gradient = headGradient(shape, points, corners, facetCorner(facet), conforming, nodes.facets);
    const flow = hybrid.flowAt(facet, centroidOf(points, corners, facetCorner(facet), shape.count));
    const difference = addScaled(flow, gradient, transmissivity[facet]);
    const error = (shape.measure * dot(difference, difference)) / transmissivity[facet];
    errors[mesh.parent[facet]] += error;
    gap += error;
    energy += (shape.measure * dot(flow, flow)) / transmissivity[facet];
  }
  return { errors, energyShare: energy > 0 ? gap / 2 / energy : 0 };
}
