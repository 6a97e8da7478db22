// Lowest-order Raviart-Thomas elements, hybridised (Maryska, Severyn and Vohralik). Once each element's fluxes and head
// are eliminated, what remains for the multipliers is the Crouzeix-Raviart matrix (Marini, 1985).
import { EDGE_FROM, EDGE_TO, type Simplex } from '../../geometry/simplex';
import { UNIT_TENSOR } from '../../geometry/tensor';
import { distance, lerp, mean, scale, subtract, type Vec3, vectorAt, weightedSum } from '../../geometry/vector';
import type { Formula } from '../../scenario/expression';
import { Circuit } from '../linear/circuit';
import { type CircuitSolution, CircuitSolver, headDrop } from '../linear/circuitSolver';
import { ridgeEnds } from '../mesh/ridges';
import { atFacet, FACET_SLOTS, facetCorner, facetOf } from '../mesh/slots';
import { Stopwatch } from '../stopwatch';
import { addConductances, suppliesOf, type System } from './assemble';
import { impose } from './conditions';
import type { FractureMesh } from './fractureMesh';
import { LinearBlock } from './linearSpace';
import { gaussPoints } from './quadrature';

const EDGE_RULE = gaussPoints(3);

export function meanBetween([from, to]: Vec3[], value: Formula): number {
  const middle = value(...lerp(from, to, 0.5));
  return EDGE_RULE.reduce((total, { x, weight }) => total + weight * (value(...lerp(from, to, x)) - middle), middle);
}

interface MixedProblem {
  mesh: Pick<FractureMesh, 'dimension' | 'points' | 'corners' | 'junctions'>;
  transmissivity: number[];
  /** The water that sources and wells give each facet. */
  supply: Float64Array;
  /** One node for each junction, with the boundary conditions on them. */
  circuit: Circuit;
}

/** The same data as the linear system's. Still water needs no solve, and so is exactly still. */
export function poseMixed(system: System, levelOf: (facet: number) => number | null): MixedProblem {
  const { model, fractures: mesh } = system.space.discretisation;
  const { ofHalf, count } = mesh.junctions;
  const circuit = new Circuit(count, 2 * count);
  for (const [half, boundary] of mesh.mouths) {
    impose(model.boundaries[boundary], {
      fixHead: (head) =>
        circuit.fix(ofHalf[half], boundary, meanBetween(ridgeEnds(mesh, mesh.ridges.ofHalf[half]), head)),
      addInflow: () => void (circuit.load[ofHalf[half]] += system.mouthInflow.get(half)!),
    });
  }
  for (const [half, junction] of ofHalf.entries()) {
    const level = junction < 0 ? null : levelOf(facetOf(half));
    if (level !== null) circuit.fix(junction, Math.max(0, circuit.fixedBy[junction]), level);
  }
  return {
    mesh,
    transmissivity: mesh.materials.map(({ transmissivity }) => transmissivity),
    supply: suppliesOf(system).facets,
    circuit,
  };
}

export class HybridSolution {
  readonly multipliers: CircuitSolution;
  /** Out of each facet through each half-ridge. */
  readonly ridgeFlow: Float64Array;
  readonly shape: Simplex;

  constructor(
    readonly problem: MixedProblem,
    clock = new Stopwatch(),
  ) {
    const { mesh, supply, transmissivity, circuit } = problem;
    const {
      points,
      corners,
      dimension,
      junctions: { ofHalf },
    } = mesh;
    // A Crouzeix-Raviart function is a linear one with its nodes on the ridges, and (dimension - 1) times the slope.
    const block = new LinearBlock({ points, layers: [corners, ofHalf], slots: FACET_SLOTS, corners: dimension });
    const factorOf = (facet: number) => transmissivity[facet] * (dimension - 1) ** 2;
    this.shape = block.shape;
    clock.time('assemble', () => {
      for (let facet = 0; facet < block.count; facet++) {
        block.select(facet);
        addConductances(circuit, block, UNIT_TENSOR, factorOf(facet));
        for (const node of block.nodes) circuit.load[node] += supply[facet] / dimension;
      }
    });
    this.multipliers = clock.time('solve', () => new CircuitSolver(circuit).solve());
    this.ridgeFlow = Float64Array.from(ofHalf, (junction, half) =>
      junction < 0 ? 0 : supply[facetOf(half)] / dimension,
    );
    for (let facet = 0; facet < block.count; facet++) {
      block.select(facet);
      for (const [pair, conductance] of block.conductances(UNIT_TENSOR, factorOf(facet)).entries()) {
        const [i, j] = [facetCorner(facet, EDGE_TO[pair]), facetCorner(facet, EDGE_FROM[pair])];
        const flow = conductance * headDrop(this.multipliers, ofHalf[i], ofHalf[j]);
        this.ridgeFlow[i] -= flow;
        this.ridgeFlow[j] += flow;
      }
    }
  }

  /** Moves the shape to the facet, and gives the linear head whose mean on each ridge is that ridge's multiplier. */
  cornerHeads(facet: number): number[] {
    const { mesh } = this.problem;
    this.shape.moveTo(mesh.points, mesh.corners, facetCorner(facet));
    const [a, b, c] = atFacet(mesh.junctions.ofHalf, facet, mesh.dimension).map((node) => this.multipliers.head[node]);
    return mesh.dimension === 2 ? [b, a] : [b + (c - a), c + (a - b), a + (b - c)];
  }

  /** The element's own, constant head. */
  meanHead(facet: number): number {
    const heads = this.cornerHeads(facet);
    const { count, measure } = this.shape;
    const corners = heads.map((_, k) => vectorAt(this.shape.corners, k));
    const spread =
      corners.reduce((sum, corner) => sum + distance(corner, mean(corners)) ** 2, 0) / (count * (count + 1));
    const { supply, transmissivity } = this.problem;
    return (
      heads.reduce((sum, head) => sum + head) / count +
      (supply[facet] * spread) / (measure * transmissivity[facet] * (count - 1) ** 2)
    );
  }

  /** The flow per unit width at a point of the facet that the shape holds. */
  flowAt(facet: number, point: Vec3): Vec3 {
    const { corners, count, measure } = this.shape;
    const spokes = Array.from({ length: count }, (_, k) => subtract(point, vectorAt(corners, k)));
    return scale(weightedSum(spokes, atFacet(this.ridgeFlow, facet, count)), 1 / ((count - 1) * measure));
  }
}
