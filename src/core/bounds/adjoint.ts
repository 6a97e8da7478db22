// The adjoint, or dual, problem of a goal (Becker and Rannacher, 2001). Its head z tells how much water put in at each place
// would change the goal. The flow equation is symmetric, so the adjoint has the same matrix and only its data differ:
//
//   for a flow,        z = 1 on the goal's boundary and z = 0 on the other fixed heads, with no sources;
//   for a mean head,   z = 0 on the fixed heads, with a unit of water spread evenly where the mean is taken.
import { toVec3 } from '../../geometry/vector';
import { norm1, rangeOf } from '../arrays';
import { headOf, isClosed, runsOff } from '../fem/conditions';
import { hasHead, type System } from '../fem/system';
import { isTurbulent } from '../fem/terms/plumbing';
import type { FlowGraph } from '../flux/flowGraph';
import type { CircuitSolver, Heads } from '../linear/circuitSolver';
import { facetCorner } from '../mesh/slots';
import { allocate, resident, scoped } from '../workspace';
import { hasConstantData } from './dataOscillation';
import { constantHeads, type Goal, MEAN_HEAD } from './goal';
import { type BoundaryFlows, sourceTotals } from './boundaryFlows';

/** The adjoint only weighs the errors, and its own error is covered by the bounds, so a loose solve will do. */
const TOLERANCE = 1e-4;

/** The adjoint's head is z = (heads - level) x factor. */
export interface Adjoint {
  /** This system has the adjoint's sources. Its circuit is the primal one, so the adjoint's load is held beside it. */
  system: System;
  load: Float64Array;
  heads: Heads;
  level: number;
  factor: number;
  /** Whether `heads` are the primal ones, so that nothing more was solved. */
  isSelfAdjoint: boolean;
}

type Primal = { system: System; heads: Heads; flows: BoundaryFlows };
type Supplies = Required<Pick<System, 'cellSupply' | 'facetSupply' | 'faceInflow' | 'mouthInflow' | 'plumbingSupply'>>;

/** Spreads a unit of water where the goal's mean head is taken, or none for a flow. A network's mean is over its facets. */
function unitSupplies(system: System, { quantity, boundary }: Goal, { measures, firstFacet }: FlowGraph): Supplies {
  const { fitted, fractures } = system.space.discretisation;
  const { faces, mouths, rockShare } = system.boundaryAreas;
  const { plumbing } = system;
  const node = quantity === 'head' ? plumbing.nodeOf.get(boundary) : undefined;
  const plumbingSupply = plumbing.nodes.map((_, k) => Number(plumbing.firstNode + k === node));
  const isWhole = quantity === 'head' && boundary < 0;
  const side = quantity === 'head' && node === undefined ? boundary : -1;
  const cellSupply = isWhole ? measures.part(0, firstFacet).copy() : new Float64Array(firstFacet);
  const facetSupply =
    isWhole && firstFacet === 0
      ? measures.array.map((area, facet) => (hasHead(system, facet) ? area : 0))
      : new Float64Array(fractures.count);
  const faceInflow = faces.map((area, index) => (fitted.openFaceBoundary[index] === side ? area * rockShare[side] : 0));
  const fed = [...mouths].filter(([half]) => fractures.mouths.get(half) === side);
  const arrays = isWhole ? [cellSupply, facetSupply] : [faceInflow];
  const total = [...arrays, fed.map(([, area]) => area)].reduce((sum, areas) => sum + norm1(areas), 0) || 1;
  for (const areas of arrays) for (let k = 0; k < areas.length; k++) areas[k] /= total;
  const mouthInflow = new Map(fed.map(([half, area]) => [half, area / total]));
  return { cellSupply, facetSupply, faceInflow, mouthInflow, plumbingSupply };
}

/** Assembles the load vector, by sharing each supply equally among the nodes of its element. */
function loadOf(graph: FlowGraph, { cellSupply, facetSupply, faceInflow, mouthInflow, plumbingSupply }: Supplies) {
  const { model, fractures, nodes } = graph.discretisation;
  const { dimension } = model;
  const load = scoped(() => {
    const amounts = resident(cellSupply, graph.firstFacet, graph.measures.length);
    amounts.array.set(facetSupply, graph.firstFacet);
    return graph.toNodes(amounts, allocate(Float64Array, nodes.count + plumbingSupply.length)).copy();
  });
  load.set(plumbingSupply, nodes.count);
  for (let index = 0; index < faceInflow.length; index++)
    for (let k = 0; k < dimension; k++) load[nodes.openFaces[facetCorner(index, k)]] += faceInflow[index] / dimension;
  for (const [half, water] of mouthInflow)
    for (const corner of fractures.ridges.cornersOf(half)) load[nodes.facets[corner]] += water / (dimension - 1);
  return load;
}

/** Gives the adjoint's sources, its load vector and its Dirichlet values. */
export function adjointProblem(system: System, goal: Goal, graph: FlowGraph) {
  const supplies = unitSupplies(system, goal, graph);
  if (isClosed(graph.discretisation.model)) {
    // In a closed model every head is measured from the mean, so the unit of water is taken out again, evenly.
    const mean = unitSupplies(system, MEAN_HEAD, graph);
    for (const kind of ['cellSupply', 'facetSupply'] as const)
      supplies[kind] = supplies[kind].map((water, k) => water - mean[kind][k]);
  }
  const linearisedLaws = new Map(
    [...system.linearisedLaws].map(([facet, { tensor }]) => [facet, { tensor, offset: toVec3([0, 0]) }]),
  );
  const { fixedBy, size } = system.circuit;
  const fixedHead = new Float64Array(size);
  for (let node = 0; node < size && goal.quantity === 'flow'; node++)
    if (fixedBy[node] === goal.boundary) fixedHead[node] = 1;
  return {
    system: { ...system, ...supplies, pointSources: [], linearisedLaws },
    load: loadOf(graph, supplies),
    fixedHead,
  };
}

/**
 * If a linear model is driven only by two fixed heads, or by one fixed head and one inflow, the adjoint's head is the
 * primal one, shifted and scaled. We call that *self-adjoint*. This gives the shift and the scale, or null for any other
 * model.
 */
function selfAdjointScaling({ system, flows }: Primal, { quantity, boundary }: Goal) {
  const { model } = system.space.discretisation;
  const { given, taken } = sourceTotals(system);
  const hasSources = given + taken > 0 || system.pointSources.length > 0;
  const hasOtherInflow = flows.net.some((water, k) => water !== 0 && k !== boundary && !headOf(model.boundaries[k]));
  const isPlainDarcy = system.linearisedLaws.size === 0 && !system.waterTable && !isTurbulent(system.plumbing);
  if (boundary < 0 || hasSources || hasOtherInflow || !isPlainDarcy || !hasConstantData(model)) return null;
  if (model.boundaries.some(({ slopes }) => slopes)) return null;
  const [level, highest] = system.circuit.fixedRange;
  if (quantity === 'head') return highest === level ? { level, factor: 1 / flows.net[boundary] } : null;
  const expectedAt = (k: number) => (k === boundary ? highest : level);
  const hasTwoHeads = constantHeads(model).every((head, k) => Number.isNaN(head) || head === expectedAt(k));
  return hasTwoHeads && highest > level ? { level, factor: 1 / (highest - level) } : null;
}

/**
 * Beside a free surface, the true adjoint is not that of the matrix, whose wet shares are frozen. The head stands in for it,
 * scaled as it would be in a self-adjoint model. The goal's error is then estimated from the error in energy alone.
 */
function standInScaling({ system, heads, flows }: Primal, { quantity, boundary }: Goal) {
  const { zeroPressure } = system.waterTable!;
  const [lowest, highest] = rangeOf(
    heads.head.filter((head, node) => head >= zeroPressure[node] && node < system.space.size),
  );
  const passing = flows.entering.reduce((sum, water) => sum + water, sourceTotals(system).given);
  // The mean level under rain is spread over the whole model, and so is moved by all of its flow.
  const isLocal = boundary >= 0 && !runsOff(system.space.discretisation.model.boundaries[boundary]);
  const own = isLocal ? Math.max(flows.entering[boundary], flows.leaving[boundary]) : 0;
  const scale = quantity === 'flow' ? highest - lowest : own || passing;
  return { level: lowest, factor: scale > 0 ? 1 / scale : 0 };
}

export function solveAdjoint(primal: Primal, goal: Goal, graph: FlowGraph, solver: CircuitSolver): Adjoint {
  const { system, load, fixedHead } = adjointProblem(primal.system, goal, graph);
  const hasFreeSurface = graph.discretisation.model.aquifer === 'freeSurface';
  const scaling = hasFreeSurface ? standInScaling(primal, goal) : selfAdjointScaling(primal, goal);
  if (scaling) return { system, load, heads: primal.heads, ...scaling, isSelfAdjoint: true };
  const heads = solver.solve({ load, fixedHead, tolerance: TOLERANCE });
  return { system, load, heads, level: 0, factor: 1, isSelfAdjoint: false };
}
