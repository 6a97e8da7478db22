// A hierarchical error estimate (Bank and Smith, 1993): how much would the solution gain from one quadratic bubble,
// 4 L_i L_j, on each edge? It needs no constants that depend on a cell's shape or on the contrast in conductivity.
import { EDGE_FROM, EDGE_TO, edgeCount, Simplex } from '../../geometry/simplex';
import { UNIT_TENSOR } from '../../geometry/tensor';
import { add, dot, lerp, type Vec3, vectorAt } from '../../geometry/vector';
import type { Formula } from '../../scenario/expression';
import type { System } from '../fem/assemble';
import { impose } from '../fem/conditions';
import type { Discretisation } from '../fem/discretisation';
import { isMerged } from '../fem/material';
import { QuadraticSpace } from '../fem/quadraticSpace';
import { headDrop, type Heads } from '../linear/circuitSolver';
import { cellCorner, facetCorner } from '../mesh/slots';
import { rocksOf } from '../model/model';
import type { PairTable } from '../pairTable';

/** The pairs of corners that bubbles can stand on. */
export const edgesOf = ({ space, circuit }: System): PairTable =>
  space instanceof QuadraticSpace ? space.edges : circuit.pairs;

/** For each such pair, as an edge with a bubble b on it. */
export interface Bubbles {
  /** f(b) - a(h, b) */
  residual: Float64Array;
  /** a(b, b); zero for pairs that are not edges. */
  stiffness: Float64Array;
  /** On a fixed-head edge, by how much the true head at its middle exceeds the mesh's; elsewhere NaN. */
  missedHead: Float32Array;
}

class BubbleAssembly implements Bubbles {
  readonly residual: Float64Array;
  readonly stiffness: Float64Array;
  readonly missedHead: Float32Array;
  private readonly edges: PairTable;
  private readonly outflow = new Float64Array(4);
  private readonly rise = new Float64Array(4);

  constructor(
    private readonly discretisation: Discretisation,
    private readonly system: System,
    private readonly heads: Heads,
    private readonly withData: boolean,
  ) {
    this.edges = edgesOf(system);
    const { count } = this.edges;
    this.residual = new Float64Array(count);
    this.stiffness = new Float64Array(count);
    this.missedHead = new Float32Array(count).fill(Number.NaN);
  }

  private middle(pair: number): Vec3 {
    const { low, high } = this.edges;
    const { points } = this.discretisation.nodes;
    return lerp(vectorAt(points, low[pair]), vectorAt(points, high[pair]), 0.5);
  }

  private pairOn(nodes: Int32Array, start: number, edge: number): number {
    return this.edges.find(nodes[start + EDGE_FROM[edge]], nodes[start + EDGE_TO[edge]]);
  }

  private addSource(pair: number, { measure, count }: Simplex, source: Formula | null): void {
    if (source && this.withData)
      this.residual[pair] += (4 * measure * source(...this.middle(pair))) / (count * (count + 1));
  }

  /** The shape's stiffness must be integrated. Its edges' pairs are looked up unless `pairsAt` gives their place in `cellPairs`. */
  private addFlow(shape: Simplex, nodes: Int32Array, start: number, source: Formula | null, pairsAt = -1): void {
    const { outflow, rise, residual } = this;
    const { cellPairs } = this.system;
    const { stiffness: S, count } = shape;
    for (let k = 1; k < count; k++) rise[k] = headDrop(this.heads, nodes[start + k], nodes[start]);
    for (let i = 0; i < count; i++) {
      let total = 0;
      for (let k = 1; k < count; k++) total += S[4 * i + k] * rise[k];
      outflow[i] = total;
    }
    for (let edge = 0; edge < edgeCount(count); edge++) {
      const i = EDGE_FROM[edge];
      const j = EDGE_TO[edge];
      const pair = pairsAt < 0 || !cellPairs ? this.pairOn(nodes, start, edge) : cellPairs[pairsAt + edge];
      residual[pair] -= (4 / count) * (outflow[i] + outflow[j]);
      this.stiffness[pair] += (32 / (count * (count + 1))) * (S[5 * i] + S[5 * j] + S[4 * i + j]);
      if (source) this.addSource(pair, shape, source);
    }
  }

  addRock(): void {
    const { model, fitted, nodes } = this.discretisation;
    const rocks = rocksOf(model);
    const shape = new Simplex(model.dimension + 1);
    for (let cell = 0; cell < fitted.mesh.cellCount; cell++) {
      const { conductivity, source } = rocks[fitted.cellRock[cell]];
      shape.moveTo(nodes.points, nodes.cells, cellCorner(cell));
      shape.integrateStiffness(conductivity);
      this.addFlow(shape, nodes.cells, cellCorner(cell), source, 6 * cell);
    }
  }

  /** The term conductance |sum of factor x layer|^2 on one facet. */
  private addCoupling(
    { measure, count }: Simplex,
    facet: number,
    conductance: number,
    layers: Int32Array[],
    factors: number[],
  ): void {
    const gap = this.outflow;
    let gapSum = 0;
    for (let k = 0; k < count; k++) {
      gap[k] = 0;
      for (const [l, layer] of layers.entries())
        gap[k] += factors[l] * headDrop(this.heads, layer[facetCorner(facet, k)], layers[0][facetCorner(facet, k)]);
      gapSum += gap[k];
    }
    const linear = (4 * measure * conductance) / (count * (count + 1) * (count + 2));
    for (let edge = 0; edge < edgeCount(count); edge++) {
      const pairs = layers.map((layer) => this.pairOn(layer, facetCorner(facet), edge));
      for (const [l, pair] of pairs.entries()) {
        if (pair < 0) continue;
        const together = pairs.reduce((total, other, m) => (other === pair ? total + factors[m] : total), 0);
        this.residual[pair] -= factors[l] * linear * (gapSum + gap[EDGE_FROM[edge]] + gap[EDGE_TO[edge]]);
        this.stiffness[pair] += (factors[l] * together * 16 * linear) / (count + 3);
      }
    }
  }

  private addOffset({ gradients, measure, count }: Simplex, facet: number, offset: Vec3): void {
    for (let edge = 0; edge < edgeCount(count); edge++) {
      const rise = add(vectorAt(gradients, EDGE_FROM[edge]), vectorAt(gradients, EDGE_TO[edge]));
      this.residual[this.pairOn(this.discretisation.nodes.facets, facetCorner(facet), edge)] +=
        (4 / count) * measure * dot(offset, rise);
    }
  }

  addFractures(): void {
    const { model, fitted, fractures, nodes } = this.discretisation;
    const shape = new Simplex(model.dimension);
    for (const [facet, material] of fractures.materials.entries()) {
      shape.moveTo(fitted.mesh.points, fractures.vertices, facetCorner(facet));
      if (nodes.facets[facetCorner(facet)] >= 0) {
        const law = this.system.laws.get(facet);
        shape.integrateStiffness(law?.tensor ?? UNIT_TENSOR, law ? 1 : material.transmissivity);
        this.addFlow(shape, nodes.facets, facetCorner(facet), material.source);
        if (law && this.withData) this.addOffset(shape, facet, law.offset);
      }
      if (isMerged(material)) continue;
      if (material.splitsWalls) this.addCoupling(shape, facet, material.across, nodes.walls, [1, -1]);
      if (material.hasOwnHead)
        this.addCoupling(shape, facet, material.exchange, [...nodes.walls, nodes.facets], [0.5, 0.5, -1]);
    }
  }

  private fixEdge(pair: number, value: Formula): void {
    const pairs = this.edges;
    const { head } = this.heads;
    this.missedHead[pair] = this.withData
      ? value(...this.middle(pair)) - (head[pairs.low[pair]] + head[pairs.high[pair]]) / 2
      : 0;
  }

  addBoundaries(): void {
    const { model, fitted, fractures, nodes } = this.discretisation;
    const shape = new Simplex(model.dimension);
    for (const [index, boundary] of fitted.openFaceBoundary.entries()) {
      shape.moveTo(nodes.points, nodes.openFaces, facetCorner(index));
      for (let edge = 0; edge < edgeCount(shape.count); edge++) {
        const pair = this.pairOn(nodes.openFaces, facetCorner(index), edge);
        if (pair >= 0)
          impose(model.boundaries[boundary], {
            fixHead: (head) => this.fixEdge(pair, head),
            addInflow: (inflow) => this.addSource(pair, shape, inflow),
          });
      }
    }
    for (const [half, boundary] of model.dimension === 3 ? fractures.mouths : []) {
      const [a, b] = fractures.ridges.cornersOf(half).map((corner) => nodes.facets[corner]);
      const pair = a < 0 ? -1 : this.edges.find(a, b);
      if (pair < 0) continue;
      const water = this.withData ? (this.system.mouthInflow.get(half) ?? 0) : 0;
      impose(model.boundaries[boundary], {
        fixHead: (head) => this.fixEdge(pair, head),
        addInflow: () => void (this.residual[pair] += (2 / 3) * water),
      });
    }
  }
}

/** Without data, for a field whose sources are zero and whose fixed heads are constant. */
export function testBubbles(discretisation: Discretisation, system: System, heads: Heads, withData = true): Bubbles {
  const bubbles = new BubbleAssembly(discretisation, system, heads, withData);
  bubbles.addRock();
  bubbles.addFractures();
  bubbles.addBoundaries();
  return bubbles;
}

/** The squared error in energy that each edge accounts for. */
export function edgeErrors({ residual, stiffness, missedHead }: Bubbles): Float64Array {
  const errors = new Float64Array(stiffness.length);
  for (let pair = 0; pair < errors.length; pair++) {
    if (stiffness[pair] > 0)
      errors[pair] = Number.isNaN(missedHead[pair])
        ? residual[pair] ** 2 / stiffness[pair]
        : missedHead[pair] ** 2 * stiffness[pair];
  }
  return errors;
}

/** Shares the edges' errors among the background cells from which their cells were cut. */
export function backgroundErrors(
  { fitted, fractures, nodes }: Discretisation,
  system: System,
  errors: Float64Array,
  cellCount: number,
): Float64Array {
  const { mesh } = fitted;
  const { cellPairs } = system;
  const pairs = edgesOf(system);
  const edges = edgeCount(mesh.dimension + 1);
  const pairAt = (at: Int32Array, start: number, edge: number) =>
    pairs.find(at[start + EDGE_FROM[edge]], at[start + EDGE_TO[edge]]);
  const pairOn = (cell: number, edge: number) =>
    cellPairs?.[6 * cell + edge] ?? pairAt(nodes.cells, cellCorner(cell), edge);
  const sharers = new Int32Array(errors.length);
  for (let cell = 0; cell < mesh.cellCount; cell++)
    for (let edge = 0; edge < edges; edge++) sharers[pairOn(cell, edge)]++;
  const result = new Float64Array(cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let edge = 0; edge < edges; edge++) {
      const pair = pairOn(cell, edge);
      result[mesh.parent[cell]] += errors[pair] / sharers[pair];
    }
  }
  for (let facet = 0; facet < fractures.count; facet++) {
    for (let edge = 0; edge < edgeCount(mesh.dimension) && nodes.facets[facetCorner(facet)] >= 0; edge++) {
      const pair = pairAt(nodes.facets, facetCorner(facet), edge);
      if (sharers[pair]++ === 0) result[fractures.parent[facet]] += errors[pair];
    }
  }
  return result;
}

/** The true inflow through a boundary minus the mesh's, given the bubbles of the field that is 1 there and 0 on the others. */
export function inflowError(primal: Bubbles, dual: Bubbles): number {
  let total = 0;
  for (let pair = 0; pair < primal.stiffness.length; pair++) {
    if (!(primal.stiffness[pair] > 0)) continue;
    const isFree = Number.isNaN(primal.missedHead[pair]);
    total -= dual.residual[pair] * (isFree ? primal.residual[pair] / primal.stiffness[pair] : primal.missedHead[pair]);
  }
  return total;
}
