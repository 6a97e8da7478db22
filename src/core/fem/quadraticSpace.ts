// Quadratic elements: the linear discretisation, with one more node in the middle of each edge.
import { EDGE_FROM, EDGE_TO, edgeCount, Simplex } from '../../geometry/simplex';
import { UNIT_TENSOR } from '../../geometry/tensor';
import { lerp, vectorAt } from '../../geometry/vector';
import type { Formula } from '../../scenario/expression';
import { Circuit } from '../linear/circuit';
import type { CircuitSolution } from '../linear/circuitSolver';
import { rocksOf } from '../model/model';
import { PairTable } from '../pairTable';
import type { Surplus } from '../results/budget';
import type { System } from './assemble';
import { addWallTerms, type Mass } from './coupling';
import type { Discretisation } from './discretisation';
import { isMerged } from './material';
import { gaussRule, quadraticRule, type QuadraturePoint } from './quadrature';

/** At the corners and then on the edges, from barycentric coordinates. */
function shapeValues(at: number[]): number[] {
  const onEdges = Array.from(
    { length: edgeCount(at.length) },
    (_, edge) => 4 * at[EDGE_FROM[edge]] * at[EDGE_TO[edge]],
  );
  return [...at.map((L) => L * (2 * L - 1)), ...onEdges];
}

/** Each shape function's derivatives by the barycentric coordinates. */
function shapeSlopes(at: number[]): number[][] {
  const onEdge = (edge: number) =>
    at.map((_, k) =>
      k === EDGE_FROM[edge] ? 4 * at[EDGE_TO[edge]] : k === EDGE_TO[edge] ? 4 * at[EDGE_FROM[edge]] : 0,
    );
  return [
    ...at.map((L, corner) => at.map((_, k) => (k === corner ? 4 * L - 1 : 0))),
    ...Array.from({ length: edgeCount(at.length) }, (_, edge) => onEdge(edge)),
  ];
}

class QuadraticElement {
  readonly shape: Simplex;
  readonly mass: Mass;
  private readonly points: (QuadraturePoint & { values: number[] })[];
  /** Each entry below the diagonal is a fixed combination of the linear element's stiffness entries. */
  private readonly entries: { a: number; b: number; factors: Float64Array }[] = [];

  constructor(corners: number) {
    this.shape = new Simplex(corners);
    this.points = gaussRule(corners, 4).map((point) => ({ ...point, values: shapeValues(point.at) }));
    const functions = [...this.points[0].values.keys()];
    this.mass = functions.map((a) =>
      functions.map((b) => this.points.reduce((sum, { weight, values }) => sum + weight * values[a] * values[b], 0)),
    );
    for (const a of functions) {
      for (let b = 0; b < a; b++) {
        const factors = new Float64Array(16);
        for (const { at, weight } of quadraticRule(corners)) {
          const slopes = shapeSlopes(at);
          for (let i = 0; i < corners; i++)
            for (let j = 0; j < corners; j++) factors[4 * i + j] += weight * slopes[a][i] * slopes[b][j];
        }
        this.entries.push({ a, b, factors });
      }
    }
  }

  /** The shape must be loaded and stiffened. */
  connect(circuit: Circuit, nodes: number[]): void {
    for (const { a, b, factors } of this.entries) {
      let entry = 0;
      for (let k = 0; k < 16; k++) entry += factors[k] * this.shape.stiffness[k];
      circuit.connect(nodes[a], nodes[b], -entry);
    }
  }

  addLoad(circuit: Circuit, nodes: number[], density: Formula): number {
    let total = 0;
    for (const { at, weight, values } of this.points) {
      const water = weight * this.shape.measure * density(...this.shape.pointAt(at));
      for (let a = 0; a < nodes.length; a++) circuit.load[nodes[a]] += water * values[a];
      total += water;
    }
    return total;
  }
}

export function findEdges({ model: { dimension }, nodes }: Discretisation): PairTable {
  const edges = new PairTable(nodes.count, 3 * nodes.count);
  const include = (at: Int32Array, stride: number, corners: number): void => {
    for (let start = 0; start < at.length; start += stride) {
      for (let edge = 0; edge < edgeCount(corners) && at[start] >= 0; edge++)
        edges.add(at[start + EDGE_FROM[edge]], at[start + EDGE_TO[edge]]);
    }
  };
  include(nodes.cells, 4, dimension + 1);
  for (const layer of [nodes.walls[1], nodes.facets]) include(layer, 3, dimension);
  return edges;
}

export class QuadraticSystem {
  readonly circuit: Circuit;
  private readonly edges: PairTable;
  private readonly facet: QuadraticElement;

  /** The linear system's sources and inflows are replaced by the more accurate integrals taken here. */
  constructor(
    private readonly discretisation: Discretisation,
    private readonly linear: System,
  ) {
    this.edges = findEdges(discretisation);
    this.circuit = new Circuit(discretisation.nodes.count + this.edges.count, 6 * this.edges.count);
    this.facet = new QuadraticElement(discretisation.model.dimension);
    this.addRock();
    this.addFractures();
    this.addBoundaries();
    this.addWells();
  }

  private nodesOf(at: ArrayLike<number>, start: number, corners: number): number[] {
    const nodes = Array.from({ length: corners }, (_, k) => at[start + k]);
    for (let edge = 0; edge < edgeCount(corners) && nodes[0] >= 0; edge++) {
      nodes.push(this.discretisation.nodes.count + this.edges.find(nodes[EDGE_FROM[edge]], nodes[EDGE_TO[edge]]));
    }
    return nodes;
  }

  private addRock(): void {
    const { model, fitted, nodes } = this.discretisation;
    const element = new QuadraticElement(model.dimension + 1);
    const rocks = rocksOf(model);
    for (let cell = 0; cell < fitted.mesh.cellCount; cell++) {
      const { conductivity, source } = rocks[fitted.cellRock[cell]];
      const own = this.nodesOf(nodes.cells, 4 * cell, model.dimension + 1);
      element.shape.load(nodes.points, nodes.cells, 4 * cell);
      element.shape.stiffen(conductivity);
      element.connect(this.circuit, own);
      if (source) this.linear.cellSupply[cell] = element.addLoad(this.circuit, own, source);
    }
  }

  private addFractures(): void {
    const { model, fitted, fractures, nodes } = this.discretisation;
    const { facet: element, circuit } = this;
    for (const [facet, fill] of fractures.fills.entries()) {
      const layers = [...nodes.walls, nodes.facets].map((layer) => this.nodesOf(layer, 3 * facet, model.dimension));
      element.shape.load(fitted.mesh.points, fractures.vertices, 3 * facet);
      if (!isMerged(fill)) addWallTerms(circuit, fill, layers, 0, element.mass, element.shape.measure);
      if (layers[2][0] < 0) continue;
      element.shape.stiffen(UNIT_TENSOR, fill.transmissivity);
      element.connect(circuit, layers[2]);
      if (fill.source) this.linear.facetSupply[facet] = element.addLoad(circuit, layers[2], fill.source);
    }
    for (const { from, to, conductance } of nodes.links)
      circuit.connect(nodes.facets[from], nodes.facets[to], conductance);
  }

  private fix(own: number[], boundary: number): void {
    const { model, nodes } = this.discretisation;
    for (const node of own) {
      const ends =
        node < nodes.count ? [node, node] : [this.edges.low[node - nodes.count], this.edges.high[node - nodes.count]];
      this.circuit.fix(
        node,
        boundary,
        model.boundaries[boundary].value(
          ...lerp(vectorAt(nodes.points, ends[0]), vectorAt(nodes.points, ends[1]), 0.5),
        ),
      );
    }
  }

  private addBoundaries(): void {
    const { model, fitted, fractures, nodes } = this.discretisation;
    const { dimension, boundaries } = model;
    for (const [index, boundary] of fitted.openFaceBoundary.entries()) {
      const own = this.nodesOf(nodes.openFaces, 3 * index, dimension);
      this.facet.shape.load(nodes.points, nodes.openFaces, 3 * index);
      if (boundaries[boundary].kind === 'head') this.fix(own, boundary);
      else this.linear.faceInflow[index] = this.facet.addLoad(this.circuit, own, boundaries[boundary].value);
    }
    const simpson = dimension === 2 ? [1] : [1 / 6, 1 / 6, 2 / 3];
    for (const [side, boundary] of fractures.mouths) {
      const corners = Array.from({ length: dimension - 1 }, (_, k) => fractures.ridges.cornerOf(side, k));
      const hasHead = nodes.facets[corners[0]] >= 0;
      const layers = (hasHead ? [nodes.facets] : nodes.walls).map((layer) =>
        this.nodesOf(
          corners.map((corner) => layer[corner]),
          0,
          corners.length,
        ),
      );
      if (boundaries[boundary].kind === 'head' && hasHead) this.fix(layers[0], boundary);
      const water = (this.linear.mouthInflow.get(side) ?? 0) / layers.length;
      for (const layer of layers)
        for (const [k, node] of layer.entries()) this.circuit.load[node] += water * simpson[k];
    }
  }

  private addWells(): void {
    const { dimension } = this.discretisation.model;
    for (const { nodes, weights, rate, facet } of this.linear.intakes) {
      const corners = facet < 0 ? dimension + 1 : dimension;
      const layers = nodes.length / corners;
      const values = shapeValues(weights.slice(0, corners).map((weight) => weight * layers));
      for (let start = 0; start < nodes.length; start += corners) {
        for (const [k, node] of this.nodesOf(nodes, start, corners).entries())
          this.circuit.load[node] += (rate * values[k]) / layers;
      }
    }
  }

  /** The solution as the linear discretisation sees it, and what that leaves out. */
  restrict(whole: CircuitSolution): { solved: CircuitSolution; surplus: Surplus } {
    const { count } = this.discretisation.nodes;
    const { edges } = this;
    const { head } = whole;
    const reaction = whole.reaction.slice(0, count);
    for (let edge = 0; edge < edges.count; edge++) {
      reaction[edges.low[edge]] += whole.reaction[count + edge] / 2;
      reaction[edges.high[edge]] += whole.reaction[count + edge] / 2;
    }
    const surplus: Surplus = (a, b) => {
      const edge = edges.find(a, b);
      return edge < 0 ? 0 : head[count + edge] - (head[a] + head[b]) / 2;
    };
    return { solved: { ...whole, head: head.slice(0, count), fine: whole.fine.slice(0, count), reaction }, surplus };
  }
}
