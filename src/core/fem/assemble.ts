// Linear elements for the model of Martin, Jaffre and Roberts (2005). With p1, p2 on the walls and p in the fracture,
//   a(h, h) = (K grad h, grad h) + (T grad p, grad p) + across |p1 - p2|^2 + exchange |(p1 + p2) / 2 - p|^2.
import { EDGE_FROM, EDGE_TO, edgeCount, Simplex } from '../../geometry/simplex';
import { type Tensor, UNIT_TENSOR } from '../../geometry/tensor';
import { type Vec3, vectorAt } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import type { Formula } from '../../scenario/expression';
import { Circuit, FREE } from '../linear/circuit';
import type { CircuitSolver } from '../linear/circuitSolver';
import { facetOf } from '../mesh/ridges';
import { centroidOf } from '../mesh/simplexMesh';
import { rocksOf } from '../model/model';
import { addWallTerms, linearMass } from './coupling';
import type { Discretisation } from './discretisation';
import { ridgeWidth } from './fractureMesh';
import { isMerged, isPlainDarcy } from './material';
import { type QuadraturePoint, ruleFor } from './quadrature';
import { type Intake, wellIntakes } from './wells';

/** A right angle's conductance is zero, and rounding should not make a matrix entry of it. */
const ROUNDING = 1e-13;

/** From this many unknowns on, memory matters more than time. */
export const LARGE = 300_000;

export interface System {
  circuit: Circuit;
  /** The circuit's pair on each edge of each cell, six slots a cell; null for a large mesh, which looks them up. */
  cellPairs: Int32Array | null;
  solver?: CircuitSolver;
  intakes: Intake[];
  /** The water that each cell's and facet's own source gives. */
  cellSupply: Float64Array;
  facetSupply: Float64Array;
  /** The water that an inflow boundary gives through each open face, and through each mouth (by facet side). */
  faceInflow: Float64Array;
  mouthInflow: Map<number, number>;
  /** For the facets whose flow is not simply -T grad p. They are left out of the circuit until a law is applied. */
  laws: Map<number, LinearLaw>;
}

/** q = offset - tensor grad p */
export interface LinearLaw {
  tensor: Tensor;
  offset: Vec3;
}

export function connectEdges(
  circuit: Circuit,
  { stiffness, count }: Simplex,
  nodes: Int32Array,
  start: number,
  pairs?: Int32Array | null,
  at = 0,
): void {
  for (let edge = 0, edges = edgeCount(count); edge < edges; edge++) {
    const i = EDGE_FROM[edge];
    const j = EDGE_TO[edge];
    const entry = stiffness[4 * i + j];
    const isZero = entry * entry < ROUNDING * ROUNDING * stiffness[5 * i] * stiffness[5 * j];
    const pair = circuit.connect(nodes[start + i], nodes[start + j], isZero ? 0 : -entry);
    if (pairs) pairs[at + edge] = pair;
  }
}

/** Adds the integral of the density times each shape function, and returns their sum. */
function addLoad(
  load: Float64Array,
  shape: Simplex,
  rule: QuadraturePoint[],
  density: Formula,
  nodes: Int32Array,
  start: number,
): number {
  let total = 0;
  for (const { at, weight } of rule) {
    const point = shape.pointAt(at);
    const water = weight * shape.measure * density(point[0], point[1], point[2]);
    for (let k = 0; k < shape.count; k++) load[nodes[start + k]] += water * at[k];
    total += water;
  }
  return total;
}

function addRock({ model, fitted, nodes }: Discretisation, { circuit, cellPairs, cellSupply }: System): void {
  const rocks = rocksOf(model);
  const shape = new Simplex(model.dimension + 1);
  const rule = ruleFor(model.integration, shape.count, fitted.mesh.cellCount);
  for (let cell = 0; cell < fitted.mesh.cellCount; cell++) {
    const { conductivity, source } = rocks[fitted.cellRock[cell]];
    shape.load(nodes.points, nodes.cells, 4 * cell);
    shape.stiffen(conductivity);
    connectEdges(circuit, shape, nodes.cells, 4 * cell, cellPairs, 6 * cell);
    if (source) cellSupply[cell] = addLoad(circuit.load, shape, rule, source, nodes.cells, 4 * cell);
  }
}

function addFractures({ model, fitted, fractures, nodes }: Discretisation, { circuit, facetSupply }: System): void {
  const shape = new Simplex(model.dimension);
  const rule = ruleFor(model.integration, shape.count, fitted.mesh.cellCount);
  const mass = linearMass(model.integration, shape.count);
  for (const [facet, fill] of fractures.fills.entries()) {
    shape.load(fitted.mesh.points, fractures.vertices, 3 * facet);
    if (nodes.facets[3 * facet] >= 0) {
      shape.stiffen(UNIT_TENSOR, isPlainDarcy(fill) ? fill.transmissivity : 0);
      connectEdges(circuit, shape, nodes.facets, 3 * facet);
      if (fill.source) facetSupply[facet] = addLoad(circuit.load, shape, rule, fill.source, nodes.facets, 3 * facet);
    }
    if (!isMerged(fill)) addWallTerms(circuit, fill, [...nodes.walls, nodes.facets], 3 * facet, mass, shape.measure);
  }
  for (const { from, to, conductance } of nodes.links)
    circuit.connect(nodes.facets[from], nodes.facets[to], conductance);
}

/** `spreadInflow` loads an open face's nodes, for elements that are not linear, and returns the face's inflow. */
export function addBoundaries(
  { model, fitted, fractures, nodes }: Discretisation,
  { circuit, faceInflow, mouthInflow }: System,
  spreadInflow?: (index: number, shape: Simplex, value: Formula) => number,
): void {
  const shape = new Simplex(model.dimension);
  const rule = ruleFor(model.integration, shape.count, fitted.mesh.cellCount);
  const fix = (node: number, boundary: number) =>
    circuit.fix(node, boundary, model.boundaries[boundary].value(...vectorAt(nodes.points, node)));
  for (const [index, boundary] of fitted.openFaceBoundary.entries()) {
    const { kind, value } = model.boundaries[boundary];
    if (kind === 'head') {
      for (let k = 0; k < shape.count; k++) fix(nodes.openFaces[3 * index + k], boundary);
    } else {
      shape.load(nodes.points, nodes.openFaces, 3 * index);
      faceInflow[index] =
        spreadInflow?.(index, shape, value) ?? addLoad(circuit.load, shape, rule, value, nodes.openFaces, 3 * index);
    }
  }
  const { ridges, fills, vertices } = fractures;
  for (const [side, boundary] of fractures.mouths) {
    const { kind, value } = model.boundaries[boundary];
    const corners = Int32Array.from({ length: model.dimension - 1 }, (_, k) => ridges.cornerOf(side, k));
    const hasHead = nodes.facets[corners[0]] >= 0;
    if (kind === 'head') {
      if (hasHead) for (const corner of corners) fix(nodes.facets[corner], boundary);
      continue;
    }
    const middle = centroidOf(
      fitted.mesh.points,
      corners.map((corner) => vertices[corner]),
      0,
      corners.length,
    );
    const water = value(...middle) * fills[facetOf(side)].aperture * ridgeWidth(fitted, ridges, ridges.ofSide[side]);
    const layers = hasHead ? [nodes.facets] : nodes.walls;
    for (const layer of layers)
      for (const corner of corners) circuit.load[layer[corner]] += water / layers.length / corners.length;
    mouthInflow.set(side, water);
  }
  if (circuit.fixedBy.every((boundary) => boundary === FREE)) {
    refuse('boundaries', 'no fixed head anywhere: every head boundary misses its side or is covered by a later entry');
  }
}

/** A system that holds only the wells. */
export function startSystem(discretisation: Discretisation, pairsPerNode: number): System {
  const { fitted, fractures, nodes } = discretisation;
  const circuit = new Circuit(nodes.count, pairsPerNode * nodes.count);
  const intakes = wellIntakes(discretisation);
  for (const intake of intakes) {
    for (const [k, node] of intake.nodes.entries()) circuit.load[node] += intake.rate * intake.weights[k];
  }
  return {
    circuit,
    cellPairs: nodes.count < LARGE ? new Int32Array(6 * fitted.mesh.cellCount) : null,
    intakes,
    cellSupply: new Float64Array(fitted.mesh.cellCount),
    facetSupply: new Float64Array(fractures.count),
    faceInflow: new Float64Array(fitted.openFaces.length),
    mouthInflow: new Map(),
    laws: new Map(),
  };
}

export function assemble(discretisation: Discretisation): System {
  const system = startSystem(discretisation, discretisation.model.dimension === 2 ? 4 : 8);
  addRock(discretisation, system);
  addFractures(discretisation, system);
  addBoundaries(discretisation, system);
  return system;
}
