// Lowest-order Raviart-Thomas elements, hybridised (Maryska, Severyn and Vohralik). Once each element's fluxes and head
// are eliminated, what remains for the multipliers is the Crouzeix-Raviart matrix (Marini, 1985).
import { Simplex } from '../../geometry/simplex';
import { UNIT_TENSOR } from '../../geometry/tensor';
import { addScaled, distance, mean, type Vec3, vectorAt } from '../../geometry/vector';
import { DisjointSets } from '../arrays';
import { Circuit, FREE } from '../linear/circuit';
import { type CircuitSolution, CircuitSolver, headDrop } from '../linear/circuitSolver';
import { facetOf } from '../mesh/ridges';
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
  const { ofSide, count } = mesh.ridges;
  const sets = new DisjointSets(count);
  for (let side = 0; side < ofSide.length; side++)
    if (ofSide[side] >= 0) sets.join(ofSide[side], ofSide[side - (side % 3)]);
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
  for (const [facet, water] of supply.entries()) if (water !== 0) clusters[ofRidge[ofSide[3 * facet]]].isFlowing = true;
  for (const cluster of clusters) cluster.isFlowing &&= cluster.isAnchored;
  return { ofRidge, clusters };
}

export class HybridSolution {
  readonly multipliers: CircuitSolution;
  /** Out of each facet through each side. */
  readonly sideFlow: Float64Array;
  readonly shape: Simplex;

  constructor(
    readonly problem: NetworkProblem,
    readonly clustering = findClusters(problem),
    time = <Value>(_stage: 'assemble' | 'solve', work: () => Value) => work(),
  ) {
    const { mesh, supply } = problem;
    const { ofSide } = mesh.ridges;
    this.shape = new Simplex(mesh.dimension);
    const circuit = time('assemble', () => this.assemble());
    this.multipliers = time('solve', () => new CircuitSolver(circuit).solve());
    this.sideFlow = new Float64Array(ofSide.length);
    this.forEachPair((facet, i, j, conductance) => {
      const flow = conductance * headDrop(this.multipliers, ofSide[3 * facet + i], ofSide[3 * facet + j]);
      this.sideFlow[3 * facet + i] -= flow;
      this.sideFlow[3 * facet + j] += flow;
    });
    for (let side = 0; side < ofSide.length; side++)
      if (ofSide[side] >= 0) this.sideFlow[side] += supply[facetOf(side)] / mesh.dimension;
  }

  clusterOf(facet: number): number {
    return this.clustering.ofRidge[this.problem.mesh.ridges.ofSide[3 * facet]];
  }

  isFlowing(facet: number): boolean {
    return this.clustering.clusters[this.clusterOf(facet)].isFlowing;
  }

  private forEachPair(visit: (facet: number, i: number, j: number, conductance: number) => void): void {
    const { shape } = this;
    const { mesh, transmissivity } = this.problem;
    for (let facet = 0; facet < transmissivity.length; facet++) {
      if (!this.isFlowing(facet)) continue;
      shape.load(mesh.points, mesh.corners, 3 * facet);
      shape.stiffen(UNIT_TENSOR, transmissivity[facet] * (shape.count - 1) ** 2);
      for (let i = 0; i < shape.count; i++) for (let j = 0; j < i; j++) visit(facet, i, j, -shape.stiffness[4 * i + j]);
    }
  }

  private assemble(): Circuit {
    const { mesh, supply, fixedBy, fixedHead, inflow } = this.problem;
    const { ofSide, count } = mesh.ridges;
    const circuit = new Circuit(count, 2 * count);
    for (let ridge = 0; ridge < count; ridge++) {
      // Still water needs no solve, and so is exactly still.
      const { isFlowing, level } = this.clustering.clusters[this.clustering.ofRidge[ridge]];
      if (!isFlowing || fixedBy[ridge] !== FREE)
        circuit.fix(ridge, Math.max(0, fixedBy[ridge]), isFlowing ? fixedHead[ridge] : level);
      if (isFlowing) circuit.load[ridge] = inflow[ridge];
    }
    for (let side = 0; side < ofSide.length; side++)
      if (ofSide[side] >= 0) circuit.load[ofSide[side]] += supply[facetOf(side)] / mesh.dimension;
    this.forEachPair((facet, i, j, conductance) =>
      circuit.connect(ofSide[3 * facet + i], ofSide[3 * facet + j], conductance),
    );
    return circuit;
  }

  /** Loads the shape, and gives the linear head whose mean on each side is that side's multiplier. */
  cornerHeads(facet: number): number[] {
    const { mesh } = this.problem;
    this.shape.load(mesh.points, mesh.corners, 3 * facet);
    const onSide = (k: number) => this.multipliers.head[mesh.ridges.ofSide[3 * facet + k]];
    if (mesh.dimension === 2) return [onSide(1), onSide(0)];
    return [
      onSide(1) + (onSide(2) - onSide(0)),
      onSide(2) + (onSide(0) - onSide(1)),
      onSide(0) + (onSide(1) - onSide(2)),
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
        this.sideFlow[3 * facet + k] / ((count - 1) * measure),
      );
    return flow;
  }
}
