// The grid's tetrahedra number the nodes and carry the boundaries and wells; the integrals are the hexahedra's own.
import type { Formula } from '../../scenario/expression';
import { type ElementName, Hexahedron, hexahedronRule, type ShapePoint, shapesAt } from './hexahedron';
import { gaussPoints, quadraticRule } from './quadrature';
import type { Simplex } from '../../geometry/simplex';
import { addScaled, cross, dot, norm, scale, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { faceCorner } from '../mesh/simplexMesh';
import { rocksOf } from '../model/model';
import { addBoundaries, startSystem, type System } from './assemble';
import { addWallTerms } from './coupling';
import type { Discretisation } from './discretisation';
import type { HexGrid } from '../mesh/hexGrid';

/** Beyond this many cells, three Gauss points a direction are as good as five. */
const FINE_GRID = 10_000;

const SQUARE_RULE = gaussPoints(5).flatMap((u) =>
  gaussPoints(5).map((v) => shapesAt('q1', [u.x, v.x, 0], u.weight * v.weight)),
);
const SQUARE = [0, 1, 2, 3];
const SQUARE_MASS = SQUARE.map((i) =>
  SQUARE.map((j) => SQUARE_RULE.reduce((sum, { weight, values }) => sum + weight * values[i] * values[j], 0)),
);

/** A face of the grid that lies on a fracture: always a parallelogram. */
export interface Quad {
  /** Its two triangles. */
  facets: number[];
  walls: number[];
  nodes: number[];
  area: number;
  points: { weight: number; values: number[]; place: Vec3; gradients: Vec3[] }[];
}

export class HexSystem {
  readonly system: System;
  readonly rule: ShapePoint[];
  readonly quads: Quad[];
  private readonly rockNode: Int32Array;
  private readonly shapes = new Map<string, Hexahedron>();
  private readonly shapeOf: Hexahedron[] = [];
  private readonly bubbleLoads: Float64Array;

  constructor(
    readonly discretisation: Discretisation,
    readonly grid: HexGrid,
    private readonly element: ElementName,
  ) {
    const { fitted, nodes } = discretisation;
    this.system = startSystem(discretisation, 14);
    this.rule = hexahedronRule(element, grid.count > FINE_GRID);
    this.bubbleLoads = new Float64Array(3 * grid.count);
    this.rockNode = new Int32Array(fitted.mesh.vertexCount);
    for (let corner = 0; corner < nodes.cells.length; corner++)
      this.rockNode[fitted.mesh.cells[corner]] = nodes.cells[corner];
    this.quads = this.findQuads();
    this.addRock();
    for (const quad of this.quads) this.addQuad(quad);
    addBoundaries(discretisation, this.system, (index, shape, value) => this.spreadInflow(index, shape, value));
  }

  corners(hexahedron: number): Vec3[] {
    return this.grid.vertices(hexahedron).map((vertex) => vectorAt(this.grid.mesh.points, vertex));
  }

  private addRock(): void {
    const { model, fitted } = this.discretisation;
    const { circuit, cellSupply } = this.system;
    const rocks = rocksOf(model);
    const load = new Float64Array(11);
    const grain = 1e12 / Math.max(...model.size);
    for (let hexahedron = 0; hexahedron < this.grid.count; hexahedron++) {
      const corners = this.corners(hexahedron);
      const nodes = this.grid.vertices(hexahedron).map((vertex) => this.rockNode[vertex]);
      const rock = fitted.cellRock[6 * hexahedron];
      const { conductivity, source } = rocks[rock];
      const spokes = corners.map((corner) => subtract(corner, corners[0]));
      const key = `${rock} ${[1, 2, 4, 5, 6].map((k) => spokes[k].map((x) => Math.round(x * grain))).join()}`;
      const shape = this.shapes.get(key) ?? new Hexahedron(spokes, conductivity, this.rule);
      this.shapes.set(key, shape);
      this.shapeOf.push(shape);
      for (let i = 0; i < 8; i++) for (let j = 0; j < i; j++) circuit.connect(nodes[i], nodes[j], -shape.matrix[i][j]);
      if (!source) continue;
      load.fill(0);
      const [x, y, z] = corners[0];
      for (let point = 0; point < this.rule.length; point++) {
        const { volume, offset } = shape.points[point];
        const { values } = this.rule[point];
        const water = volume * source(x + offset[0], y + offset[1], z + offset[2]);
        for (let k = 0; k < values.length; k++) load[k] += water * values[k];
      }
      shape.condense(load);
      this.bubbleLoads.set(load.subarray(8), 3 * hexahedron);
      for (let k = 0; k < 8; k++) circuit.load[nodes[k]] += load[k];
      cellSupply.fill(nodes.reduce((total, _, k) => total + load[k], 0) / 6, 6 * hexahedron, 6 * hexahedron + 6);
    }
  }

  /** Both triangles of a grid face hold its lowest and its highest vertex. */
  private squareOf(face: number): number[] {
    const { cells } = this.discretisation.fitted.mesh;
    const [low, middle, high] = [0, 1, 2].map((k) => cells[faceCorner(face, k)]).sort((a, b) => a - b);
    return [low, middle, low + high - middle, high];
  }

  private findQuads(): Quad[] {
    const { fitted, fractures, nodes } = this.discretisation;
    const fractureNode = new Map<number, number>();
    for (const [corner, vertex] of fractures.vertices.entries()) fractureNode.set(vertex, nodes.facets[corner]);
    const quads = new Map<number, Quad>();
    for (const [facet, face] of fitted.facets.entries()) {
      const square = this.squareOf(face);
      const known = quads.get(square[0]);
      known?.facets.push(facet);
      if (known) continue;
      const [origin, first, second] = square.map((vertex) => vectorAt(fitted.mesh.points, vertex));
      const [a, b] = [subtract(first, origin), subtract(second, origin)];
      const normal = cross(a, b);
      const [du, dv] = [cross(b, normal), cross(normal, a)].map((dual) => scale(dual, 1 / dot(normal, normal)));
      const points = SQUARE_RULE.map(({ weight, values, slopes }) => ({
        weight,
        values,
        place: addScaled(addScaled(origin, a, values[1] + values[3]), b, values[2] + values[3]),
        gradients: SQUARE.map((k) => addScaled(scale(du, slopes[k][0]), dv, slopes[k][1])),
      }));
      quads.set(square[0], {
        facets: [facet],
        walls: square.map((vertex) => this.rockNode[vertex]),
        nodes: square.map((vertex) => fractureNode.get(vertex)!),
        area: norm(normal),
        points,
      });
    }
    return [...quads.values()];
  }

  /** Bilinear on the fracture, as linear triangles would lock against the rock's bilinear trace; and no bubble in the exchange, or the patch test fails. */
  private addQuad({ facets, walls, nodes, area, points }: Quad): void {
    const { circuit, facetSupply } = this.system;
    const fill = this.discretisation.fractures.fills[facets[0]];
    if (fill.hasOwnHead) addWallTerms(circuit, fill, [walls, walls, nodes], 0, SQUARE_MASS, area);
    for (const { weight, values, place, gradients } of points) {
      const water = weight * area * (fill.source?.(...place) ?? 0);
      for (const facet of facets) facetSupply[facet] += water / 2;
      for (const i of SQUARE) {
        circuit.load[nodes[i]] += water * values[i];
        for (let j = 0; j < i; j++)
          circuit.connect(nodes[i], nodes[j], -weight * area * fill.transmissivity * dot(gradients[i], gradients[j]));
      }
    }
  }

  private spreadInflow(index: number, triangle: Simplex, value: Formula): number {
    const hexahedron = Math.floor(this.discretisation.fitted.openFaces[index] / 24);
    const corners = this.corners(hexahedron);
    let total = 0;
    for (const { at, weight } of quadraticRule(3)) {
      const point = triangle.pointAt(at);
      const water = weight * triangle.measure * value(...point);
      const { values } = shapesAt('q1', this.grid.reference(corners, point));
      for (const [k, vertex] of this.grid.vertices(hexahedron).entries())
        this.system.circuit.load[this.rockNode[vertex]] += water * values[k];
      total += water;
    }
    return total;
  }

  /** A cell's shape, and the amplitude of each of its functions. */
  local(hexahedron: number, head: Float64Array): { shape: Hexahedron; amplitudes: number[] } {
    const shape = this.shapeOf[hexahedron];
    const heads = this.grid.vertices(hexahedron).map((vertex) => head[this.rockNode[vertex]]);
    return { shape, amplitudes: shape.recover(heads, this.bubbleLoads.subarray(3 * hexahedron)) };
  }

  headAt(tetrahedron: number, point: Vec3, head: Float64Array): number {
    const hexahedron = Math.floor(tetrahedron / 6);
    const { values } = shapesAt(this.element, this.grid.reference(this.corners(hexahedron), point));
    return this.local(hexahedron, head).amplitudes.reduce((sum, amplitude, k) => sum + amplitude * values[k], 0);
  }
}
