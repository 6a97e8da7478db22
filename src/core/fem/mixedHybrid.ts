// Lowest-order Raviart-Thomas elements, hybridised (Maryska, Severyn and Vohralik). Once each element's fluxes and head
// are eliminated, what remains for the multipliers is the Crouzeix-Raviart matrix (Marini, 1985).
import { EDGE_FROM, EDGE_TO, type Simplex } from '../../geometry/simplex';
import { UNIT_TENSOR } from '../../geometry/tensor';
import { addScaled, distance, mean, type Vec3, vectorAt } from '../../geometry/vector';
import { DisjointSets } from '../arrays';
import { Circuit, FREE } from '../linear/circuit';
import { type CircuitSolution, CircuitSolver, headDrop } from '../linear/circuitSolver';
import { FACET_SLOTS, facetCorner, facetOf } from '../mesh/slots';
import { Stopwatch } from '../stopwatch';
import { LinearBlock } from './linearSpace';
import type { NetworkMesh } from './networkMesh';

export interface NetworkProblem {
  mesh: NetworkMesh;
  transmissivity: Float64Array;
  /** The water that sources and wells give each facet. */
  supply: Float64Array;
  /** For each ridge, the boundary that fixes its head or FREE, and the mean of that head over it. */
  fixedBy: Int32Array;
  fixedHead: Float64Array;
  /** The water that an inflow boundary gives at each ridge. */
  inflow: Float64Array;
}

export interface Cluster {
  /** Whether any fixed head reaches it. If none does, its head is undetermined and it is left out. */
  isAnchored: boolean;
  /** Whether water moves in it. */
  isFlowing: boolean;
  level: number;
}

/** The connected parts of the network, numbered in the order of their first facets. */
export function findClusters({ mesh, supply, fixedBy, fixedHead, inflow }: NetworkProblem): {
  ofRidge: Int32Array;
  clusters: Cluster[];
} {
  const { ofHalf, count } = mesh.ridges;
  const sets = new DisjointSets(count);
  for (let half = 0; half < ofHalf.length; half++)
    if (ofHalf[half] >= 0) sets.join(ofHalf[half], ofHalf[facetCorner(facetOf(half))]);
  const clusters: Cluster[] = [];
  const ofRidge = new Int32Array(count);
  for (let ridge = 0; ridge < count; ridge++) {
    ofRidge[ridge] =
      sets.find(ridge) === ridge
        ? clusters.push({ isAnchored: false, isFlowing: false, level: 0 }) - 1
        : ofRidge[sets.find(ridge)];
    const cluster = clusters[ofRidge[ridge]];
    cluster.isFlowing ||= inflow[ridge] !== 0;
    if (fixedBy[ridge] === FREE) continue;
    cluster.isFlowing ||=
      cluster.isAnchored && Math.abs(fixedHead[ridge] - cluster.level) > 1e-14 * Math.abs(cluster.level);
    cluster.isAnchored = true;
    cluster.level = fixedHead[ridge];
  }
  for (const [facet, water] of supply.entries())
    if (water !== 0) clusters[ofRidge[ofHalf[facetCorner(facet)]]].isFlowing = true;
  for (const cluster of clusters) cluster.isFlowing &&= cluster.isAnchored;
  return { ofRidge, clusters };
}

export class HybridSolution {
  readonly multipliers: CircuitSolution;
  /** Out of each facet through each ridge. */
  readonly ridgeFlow: Float64Array;
  readonly shape: Simplex;
  /** A Crouzeix-Raviart function is a linear one with its nodes on the ridges, and (corners - 1) times the slope. */
  private readonly block: LinearBlock;

  constructor(
    readonly problem: NetworkProblem,
    readonly clustering = findClusters(problem),
    clock = new Stopwatch(),
  ) {
    const { mesh, supply } = problem;
    const { ofHalf } = mesh.ridges;
    this.block = new LinearBlock({
      points: mesh.points,
      layers: [mesh.corners, ofHalf],
      slots: FACET_SLOTS,
      corners: mesh.dimension,
    });
    this.shape = this.block.shape;
    const circuit = clock.time('assemble', () => this.assemble());
    this.multipliers = clock.time('solve', () => new CircuitSolver(circuit).solve());
    this.ridgeFlow = new Float64Array(ofHalf.length);
    this.forEachPair((facet, i, j, conductance) => {
      const flow =
        conductance * headDrop(this.multipliers, ofHalf[facetCorner(facet, i)], ofHalf[facetCorner(facet, j)]);
      this.ridgeFlow[facetCorner(facet, i)] -= flow;
      this.ridgeFlow[facetCorner(facet, j)] += flow;
    });
    for (let half = 0; half < ofHalf.length; half++)
      if (ofHalf[half] >= 0) this.ridgeFlow[half] += supply[facetOf(half)] / mesh.dimension;
  }

  clusterOf(facet: number): number {
    return this.clustering.ofRidge[this.problem.mesh.ridges.ofHalf[facetCorner(facet)]];
  }

  isFlowing(facet: number): boolean {
    return this.clustering.clusters[this.clusterOf(facet)].isFlowing;
  }

  private forEachPair(visit: (facet: number, i: number, j: number, conductance: number) => void): void {
    const { block } = this;
    const { mesh, transmissivity } = this.problem;
    for (let facet = 0; facet < block.count; facet++) {
      if (!this.isFlowing(facet)) continue;
      block.select(facet);
      const conductances = block.conductances(UNIT_TENSOR, transmissivity[facet] * (mesh.dimension - 1) ** 2);
      for (let pair = 0; pair < conductances.length; pair++)
        visit(facet, EDGE_TO[pair], EDGE_FROM[pair], conductances[pair]);
    }
  }

  private assemble(): Circuit {
    const { mesh, supply, fixedBy, fixedHead, inflow } = this.problem;
    const { ofHalf, count } = mesh.ridges;
    const circuit = new Circuit(count, 2 * count);
    for (let ridge = 0; ridge < count; ridge++) {
      // Still water needs no solve, and so is exactly still.
      const { isFlowing, level } = this.clustering.clusters[this.clustering.ofRidge[ridge]];
      if (!isFlowing || fixedBy[ridge] !== FREE)
        circuit.fix(ridge, Math.max(0, fixedBy[ridge]), isFlowing ? fixedHead[ridge] : level);
      if (isFlowing) circuit.load[ridge] = inflow[ridge];
    }
    for (let half = 0; half < ofHalf.length; half++)
      if (ofHalf[half] >= 0) circuit.load[ofHalf[half]] += supply[facetOf(half)] / mesh.dimension;
    this.forEachPair((facet, i, j, conductance) =>
      circuit.connect(ofHalf[facetCorner(facet, i)], ofHalf[facetCorner(facet, j)], conductance),
    );
    return circuit;
  }

  /** Moves the shape to the facet, and gives the linear head whose mean on each ridge is that ridge's multiplier. */
  cornerHeads(facet: number): number[] {
    const { mesh } = this.problem;
    this.shape.moveTo(mesh.points, mesh.corners, facetCorner(facet));
    const onRidge = (k: number) => this.multipliers.head[mesh.ridges.ofHalf[facetCorner(facet, k)]];
    if (mesh.dimension === 2) return [onRidge(1), onRidge(0)];
    return [
      onRidge(1) + (onRidge(2) - onRidge(0)),
      onRidge(2) + (onRidge(0) - onRidge(1)),
      onRidge(0) + (onRidge(1) - onRidge(2)),
    ];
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
    let flow: Vec3 = [0, 0, 0];
    for (let k = 0; k < count; k++)
      flow = addScaled(
        flow,
        addScaled(point, vectorAt(corners, k), -1),
        this.ridgeFlow[facetCorner(facet, k)] / ((count - 1) * measure),
      );
    return flow;
  }
}
