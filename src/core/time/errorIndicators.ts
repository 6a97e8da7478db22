// Residual error indicators, which say where to refine. A snapshot u solves (A + rate M) u = f, and an element's squared error
// in energy is estimated as
//
//     the sum over its faces of (jump in flow)^2 / (6 conductance)  +  rate storage (range of u over it)^2 / 6.
//
// The second term is the error of lumping, and is exact in a bar. Each snapshot's errors are divided by its energy, so that
// early and late times count alike. Elements are numbered with the cells first, and then the facets.
import { dot, vectorAt } from '../../geometry/vector';
import { addMultiple, norm1, product, rangeOf, sumOfProducts } from '../arrays';
import { axialErrors } from '../bounds/axialErrors';
import { variationErrors } from '../bounds/variationErrors';
import { weighedByWells } from '../bounds/wellWeights';
import { darcyFlows, meanValue } from '../flux/darcy';
import type { FlowGraph } from '../flux/flowGraph';
import { firstSlots } from '../flux/flux';
import { outflows } from '../linear/circuit';
import { cellCorner, facetOf } from '../mesh/slots';
import { isInterior } from '../model/model';
import { type Indices, kernels, resident, scoped, type Vector, zeros } from '../workspace';
import { markDataOscillation } from './dataOscillation';
import type { Integrated } from './methodOfLines';
import { smearedCells } from './smearing';
import { flowGraphOf } from './storage';
import { allowForTable, energyInRock, facesOnTable } from './table/tableErrors';
import type { Snapshot } from './trajectory';

const WEIGHTS = { jumps: 1 / 6, lumping: 1 / 6 };
/** The stores resolve a layer that is thinner than its cell, and leave only about this share of the cell's jumps as error. */
const LEFT_BY_STORES = 0.1;
/**
 * A probe's error is at most the sum of the geometric means of the primal and the adjoint indicators (the dual weighted residual;
 * Becker and Rannacher, 2001). Most of that cancels, and we count this share.
 */
const UNCANCELLED = 0.2;
/** A cell of a layered mesh may be this many times as long as it is wide. */
const MOST_ASPECT_RATIO = 50;
/** This stands for the neighbour of a face where a fracture or a boundary may take water, so that a jump there is no error. */
const MAY_JUMP = -2;

/** Estimates the error of each snapshot on one mesh. It lives within a scope. */
class ResidualEstimator {
  private readonly neighbours: Indices;
  private readonly faceConductances: Vector;
  private readonly diffusionTimes: Float64Array;

  constructor(
    private readonly solved: Integrated,
    private readonly graph: FlowGraph,
    onTable: number[] = [],
  ) {
    const { neighbours, openFaces, facets, riverFaces } = graph.discretisation.fitted;
    this.diffusionTimes = solved.wallLayers.diffusionTimes();
    this.faceConductances = zeros(firstSlots(graph.discretisation).outerWall);
    for (const [{ address }, , slot] of graph.blocks) kernels.measureFaces(address, this.faceConductances.part(slot));
    this.neighbours = resident(neighbours);
    const { array } = this.neighbours;
    for (const face of [...openFaces, ...onTable]) array[face] = MAY_JUMP;
    for (const face of [...facets, ...riverFaces.map((own) => own.face)]) {
      if (neighbours[face] >= 0) array[neighbours[face]] = MAY_JUMP;
      array[face] = MAY_JUMP;
    }
  }

  /** Adds the water that is lost where facets meet, which is the fractures' jump in flow. */
  private addJunctionJumps(halfFlows: Float64Array, errors: Float64Array): void {
    const { firstFacet, discretisation } = this.graph;
    const { ofHalf, count, arms } = discretisation.fractures.junctions;
    const conductances = this.faceConductances.array;
    const netFlow = new Float64Array(count);
    const conductance = new Float64Array(count);
    for (let half = 0; half < ofHalf.length; half++) {
      if (ofHalf[half] < 0) continue;
      netFlow[ofHalf[half]] += halfFlows[half];
      conductance[ofHalf[half]] += conductances[cellCorner(firstFacet) + half];
    }
    for (const half of discretisation.fractures.mouths.keys()) netFlow[ofHalf[half]] = 0;
    for (const { on, index, boundary } of this.graph.plumbing.couplings)
      if (on === 'half' && boundary >= 0) netFlow[ofHalf[index]] = 0;
    for (const { junction } of arms) netFlow[junction] = 0;
    for (let half = 0; half < ofHalf.length; half++)
      if (conductance[ofHalf[half]] > 0)
        errors[firstFacet + facetOf(half)] += (WEIGHTS.jumps * netFlow[ofHalf[half]] ** 2) / conductance[ofHalf[half]];
  }

  /** Returns a function that gives the squared error in each element, for heads that changed at this rate. */
  atRate(rate: number): (head: Float64Array) => Vector {
    const { graph, neighbours, faceConductances, diffusionTimes } = this;
    const { system, wallLayers, problem } = this.solved;
    // A change that is too quick to cross a cell is left to the stores, and so the cell's own errors count for less.
    const jumpWeights = zeros(diffusionTimes.length);
    const storage = zeros(diffusionTimes.length);
    const ofJumps = jumpWeights.array;
    const ofLumping = storage.array;
    for (let element = 0; element < diffusionTimes.length; element++) {
      const resolved = 1 / (1 + (rate * diffusionTimes[element]) / 2);
      ofJumps[element] = WEIGHTS.jumps * Math.max(LEFT_BY_STORES, resolved);
      ofLumping[element] = wallLayers.elementStorage[element] * resolved * resolved * resolved;
    }
    return (head) => {
      const errors = zeros(storage.length);
      scoped(() => {
        const flux = darcyFlows(graph, system, { head, fine: problem.atNodes(problem.zero) });
        kernels.addFaceJumps(neighbours.length, neighbours, flux.face, faceConductances, jumpWeights, errors);
        this.addJunctionJumps(flux.half.array, errors.array);
        const values = resident(head);
        const factor = WEIGHTS.lumping * rate;
        for (const [{ address, nodes }, first] of graph.blocks)
          kernels.addSquaredRanges(address, nodes, values, storage.part(first), factor, errors.part(first));
      });
      return errors;
    };
  }
}

/** Adds the estimated error of each well index, as a steady solve does. No residual shows that error. */
function addCouplingErrors(graph: FlowGraph, change: Float64Array, errors: Float64Array): void {
  const { stations, couplings } = graph.plumbing;
  for (const { errorEstimate, couplings: range } of stations)
    for (const coupling of couplings.slice(...range)) {
      const { inner, outer, conductance } = coupling;
      const drop = meanValue(inner.map((node, corner) => change[node] - change[outer[corner]]));
      errors[graph.elementOf(coupling)] += (errorEstimate.passing / 2) * conductance * drop ** 2;
    }
}

/** A river's bed and an aquitard are lumped as storage is, and so have the same error of lumping. */
function addBedErrors(graph: FlowGraph, change: Float64Array, errors: Float64Array): void {
  const { boundaries } = graph.discretisation.model;
  for (const bed of graph.plumbing.couplings) {
    if (bed.boundary < 0 || !bed.isOpen || !isInterior(boundaries[bed.boundary])) continue;
    const [low, high] = rangeOf(bed.inner.map((node, corner) => change[node] - change[bed.outer[corner]]));
    errors[graph.elementOf(bed)] += WEIGHTS.lumping * bed.conductance * (high - low) ** 2;
  }
}

const energyOf = ({ system, problem }: Integrated, { rate, change }: Snapshot, storage: Float64Array): number =>
  (system.waterTable ? energyInRock(system, change) : sumOfProducts(change, outflows(system.circuit, change))) +
  rate * sumOfProducts(change, product(change, storage)) +
  problem.stores.energyAt(rate, change);

/** Moves a table that was stepped to where a change leaves it, and gives the storage and the specific yield at the nodes. */
function tableAt({ table, problem, start }: Integrated, { rate, change }: Snapshot) {
  const { moving, storage } = table!;
  const head = problem.atNodes(start.head).slice();
  if (!problem.hasConstantMatrix) moving.iteration.wetBy(addMultiple(head, change, rate > 0 ? 1 : 0));
  return { capacities: storage.capacities(head), yields: head.map((own, node) => storage.yieldAt(node, own)) };
}

/** The mesh must also serve a steady initial state that has a flow, which is a snapshot at the rate 0. */
function snapshotsOf({ run, problem, start, trajectory }: Integrated): Snapshot[] {
  const head = problem.atNodes(start.atRest ?? start.head);
  const [low, high] = rangeOf(head);
  const hasSteadyFlow = !run.initial && high > low;
  return [...trajectory.snapshots, ...(hasSteadyFlow ? [{ rate: 0, change: head.map((own) => own - low) }] : [])];
}

/**
 * Gives each element's indicator in `errors`, and in `axial` the part that comes from its length along a layered mesh's columns.
 * `energyError` is the squared relative error of the worst snapshot. Call it within a scope.
 */
export function errorIndicators(solved: Integrated) {
  const graph = flowGraphOf(solved.system);
  const { fitted, model, nodes } = graph.discretisation;
  const estimator = solved.table ? null : new ResidualEstimator(solved, graph);
  const count = graph.measures.length;
  const sum = zeros(count);
  const axial = zeros(count);
  const cornerSum = new Float64Array(count);
  const addAxial = (head: Float64Array, axis: number, errors: Vector) =>
    kernels.axpby(axial, 1, axialErrors(graph, head, axis, errors, MOST_ASPECT_RATIO), 1, count);

  /** Adds one snapshot to the sums, and returns its squared relative error. */
  function addSnapshot(snapshot: Snapshot): number {
    const { rate, change, adjoint } = snapshot;
    const table = solved.table && tableAt(solved, snapshot);
    const energy = energyOf(solved, snapshot, table?.capacities ?? solved.problem.storage);
    if (!(energy > 0)) return 0;
    const own =
      estimator ??
      new ResidualEstimator(solved, flowGraphOf(solved.system), facesOnTable(solved.system, table!.yields));
    const errorsOf = own.atRate(rate);
    const primal = errorsOf(change);
    if (table) allowForTable(solved.system, solved.table!.storage, table.yields, snapshot, primal.array);
    addCouplingErrors(graph, change, primal.array);
    addBedErrors(graph, change, primal.array);
    const ofVariation = variationErrors(graph.discretisation, { head: change, fine: new Float64Array(change.length) });
    if (ofVariation) addMultiple(primal.array, ofVariation, 1);
    const weighed = weighedByWells(graph, primal);
    const inCorners = solved.wallLayers.cornerErrors(rate, change);
    const total = kernels.norm1(weighed, count) + norm1(inCorners);
    if (!(total > 0)) return 0;
    // A point well's energy is infinite, and so is no scale for the error.
    const scale = model.wells.length > 0 ? total : energy;
    addMultiple(cornerSum, inCorners, 1 / scale);
    const relative = zeros(count);
    kernels.axpby(relative, 0, weighed, 1 / scale, count);
    if (adjoint) kernels.addGeometricMeans(primal, errorsOf(adjoint), count, UNCANCELLED, relative);
    if (rate > 0) for (const { cell, error } of smearedCells(solved, rate)) relative.array[cell] += UNCANCELLED * error;
    kernels.axpby(sum, 1, relative, 1, count);
    if (fitted.columnAxis !== undefined) addAxial(change, fitted.columnAxis, relative);
    return total / energy;
  }

  const energyError = Math.max(0, ...snapshotsOf(solved).map((snapshot) => scoped(() => addSnapshot(snapshot))));
  // The warnings read the fractures' transmissivities as they are when full.
  if (!solved.problem.hasConstantMatrix) solved.table?.moving.saturate();
  // The error in a block's corner shows in no gradient, so a slanting head stands in: the cell is split where it is longest.
  if (fitted.columnAxis !== undefined) {
    const slanted = Float64Array.from({ length: nodes.count }, (_, k) => dot(vectorAt(nodes.points, k), [1, 1, 1]));
    addAxial(slanted, fitted.columnAxis, resident(cornerSum));
  }
  const errors = addMultiple(sum.copy(), cornerSum, 1);
  return { errors, axial: axial.copy(), energyError, warnings: markDataOscillation(solved, graph, errors) };
}
