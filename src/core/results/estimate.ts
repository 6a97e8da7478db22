// The estimate step of a steady solve: from the a posteriori bounds to the numbers that are reported.
//
// The exact flux lies on a sphere whose diameter joins the head's Darcy flux to the equilibrated flux (Prager and Synge, 1947).
// The centre of that sphere is only half a diameter from the truth, so each number is the mean of the head's and the flux's.
import { norm1, sumOfProducts } from '../arrays';
import { allowForCounterflow, allowForMeshedModel } from '../bounds/allowances';
import { type Bounds, bestValue, type GoalHistory } from '../bounds/bestValue';
import { type GoalBounds, goalBounds } from '../bounds/goalBounds';
import { boundaryFlowsOfHead, counterflows } from '../bounds/boundaryFlows';
import { assemble } from '../fem/assemble';
import { LinearSpace } from '../fem/linearSpace';
import { valueAt } from '../fem/sampler';
import type { SolvedSystem } from '../fem/steady';
import { cellCorner } from '../mesh/slots';
import { isBorehole, isInterior, type Model } from '../model/model';
import { allocate, kernels, resident, scoped } from '../workspace';
import type { Answer, Result } from './solution';
import { allowForUnsettled, levelInWell, meanLevels, wetUnderRecharge } from './unconfined';
import { meanHeads, type WaterBalance, waterBalanceOf } from './waterBalance';
import { tableFrameOf, type WaterTableField, waterTableField } from './waterTable';

export interface EstimateOptions {
  /** Whether to report the mean of the head's and the flux's numbers, or else the finite elements' as they are. */
  usesMidpoint: boolean;
  /** Whether the method solves the model as it is given, so that the theorem is about that model. */
  mayGuarantee: boolean;
  history?: GoalHistory;
}

export interface Estimate {
  solvedSystem: SolvedSystem;
  bounds: GoalBounds;
  /** The midpoint is used only if it was asked for, and the flux proved good enough for it. */
  usesMidpoint: boolean;
  answer: Answer;
  history: GoalHistory;
  balance: WaterBalance;
  error: Result['error'];
  /** The estimate is half the width of the bounds, as a share of the flow or of the range of heads. */
  errorEstimate: number;
  /** Each boundary and borehole has this net inflow. */
  inflows: number[];
  /** Each of the circuit's nodes has this head. */
  head: Float64Array;
  waterTable?: WaterTableField;
}

/** The bounds need linear elements, so a system of any others is assembled again with linear ones. */
function boundsOf({ discretisation, system, solved, solver }: SolvedSystem, wantsTightest: boolean): GoalBounds {
  const flows = boundaryFlowsOfHead(system, solved);
  if (system.space.isFirstOrder) return goalBounds(system, solved, flows, { solver, wantsTightest });
  return goalBounds(assemble(new LinearSpace(discretisation)), solved, flows, { wantsTightest });
}

/** Adds half of the equilibration's correction to the head. A node takes the mean of its elements', weighted by conductance. */
function midpointHeads({ graph, primal: { system, heads, correction, plumbingCorrection } }: GoalBounds): Float64Array {
  const { fixedBy, size } = system.circuit;
  const weighted = allocate(Float64Array, correction.length);
  kernels.multiplyEach(correction, graph.conductances, correction.length, weighted);
  const sums = graph.toNodes(weighted, allocate(Float64Array, size));
  const weights = graph.toNodes(graph.conductances, allocate(Float64Array, size));
  const head = resident(heads.head);
  kernels.addQuotients(sums, weights, resident(fixedBy), size, 0.5, head);
  for (const [k, rise] of plumbingCorrection.array.entries()) head.array[system.plumbing.firstNode + k] += rise / 2;
  return head.copy();
}

/** Gives the mean head over the rock, by the method's own elements. */
function meanOverRock({ system: { space }, solved }: SolvedSystem, { graph, weights }: GoalBounds): number {
  if (space.size <= weights.length) return sumOfProducts(weights, solved.head);
  const { model, nodes } = space.discretisation;
  const volumes = graph.measures.array.subarray(0, graph.firstFacet);
  const means = space.meanValues(model.dimension + 1);
  const cornersOf = (cell: number) => [
    ...nodes.cells.subarray(cellCorner(cell), cellCorner(cell, model.dimension + 1)),
  ];
  const meanIn = (cell: number) => valueAt({ nodes: space.nodesOn(cornersOf(cell)), weights: means }, solved.head);
  return volumes.reduce((sum, volume, cell) => sum + volume * meanIn(cell), 0) / norm1(volumes);
}

/** The adjoint's boundary flows sum to zero, so this multiple of them adds `change` to the goal's flow and keeps the balance. */
export function multipleOfAdjoint({ goal, flows }: GoalBounds, change: number): number {
  const shares = flows.ofAdjoint.net;
  const hasOutlet = shares.some((share, boundary) => share !== 0 && boundary !== goal.boundary);
  return hasOutlet ? change / shares[goal.boundary] : 0;
}

/**
 * Gives the heads and the boundaries' inflows and mean heads, and the goal's value. With the midpoint, they are made to
 * agree with `best`, the value that bounds/bestValue.ts chose.
 */
function reportedValues(solvedSystem: SolvedSystem, bounds: GoalBounds, usesMidpoint: boolean, best: number) {
  const { goal, graph } = bounds;
  const { ofHead, ofFlux, ofAdjoint } = bounds.flows;
  // In rock, the flux takes a point well's water from a whole cell, a little off its place. Only the goal allows for that.
  const trustsFlux = usesMidpoint && (graph.discretisation.model.wells.length === 0 || graph.firstFacet === 0);
  const found = trustsFlux ? scoped(() => midpointHeads(bounds)) : solvedSystem.solved.head;
  const head = wetUnderRecharge(solvedSystem.system, found);
  const levels = meanHeads(solvedSystem.system, head);
  const inflows = trustsFlux ? ofHead.net.map((water, boundary) => (water + ofFlux.net[boundary]) / 2) : ofHead.net;
  if (goal.quantity === 'flow') {
    const canMove = usesMidpoint && ofAdjoint.net[goal.boundary] > 0;
    const multiple = canMove ? multipleOfAdjoint(bounds, best - inflows[goal.boundary]) : 0;
    for (const [boundary, share] of ofAdjoint.net.entries()) inflows[boundary] += multiple * share;
    return { head, levels, inflows, value: inflows[goal.boundary] };
  }
  const value = usesMidpoint ? best : (levels[goal.boundary] ?? meanOverRock(solvedSystem, bounds));
  if (usesMidpoint && goal.boundary >= 0) levels[goal.boundary] = value;
  return { head, levels, inflows, value };
}

/** Gives the constitutive error relative to the flux, in the energy norm. */
const fieldErrorOf = ({ errors, products: { dissipation } }: GoalBounds): number =>
  dissipation > 0 ? Math.sqrt(kernels.norm1(errors, errors.length) / dissipation) : 0;

/** Where water both enters and leaves by the goal's boundary, the answer is all that enters. */
function grossInflow(bounds: GoalBounds, net: Bounds & { value: number }, counterflow: number) {
  const { goal, flows } = bounds;
  const value = Math.max(net.value, 0) + counterflow;
  const disagreement = Math.abs(flows.ofHead.counterflow(goal.boundary) - flows.ofFlux.counterflow(goal.boundary));
  return { value, ...allowForCounterflow(net, net.value, value, disagreement + value * fieldErrorOf(bounds) ** 2) };
}

/** If the goal is a borehole's level in a linear model, this sets the drawdown that is due to that borehole's own rate. */
function setDrawdown(balance: WaterBalance, bounds: GoalBounds, value: number, usesMidpoint: boolean): void {
  const boundary = bounds.graph.discretisation.model.boundaries[bounds.goal.boundary];
  if (bounds.resistance === null || !boundary || !isBorehole(boundary)) return;
  // The resistance belongs to the midpoint of the bounds, so it is scaled as the value has moved from there.
  const datum = usesMidpoint ? bounds.oneSided?.datum : undefined;
  const scaling = datum === undefined ? 1 : (value - datum) / ((bounds.low + bounds.high) / 2 - datum);
  const borehole = balance.boreholes[boundary.id];
  borehole.drawdown = -borehole.rate * bounds.resistance * scaling;
}

/**
 * Gives the scale that an error in head is relative to. The plain range would be swollen by the head at a point well or in
 * a sealed fracture.
 */
function headScale({ primal: { system, heads }, weights }: GoalBounds, value: number): number {
  const variance = weights.reduce((sum, weight, node) => sum + Math.abs(weight) * (heads.head[node] - value) ** 2, 0);
  const fixed = system.circuit.fixedRange.filter(Number.isFinite);
  return Math.max(2 * Math.sqrt(variance), ...fixed.map((head) => Math.abs(head - value)), fixed[1] - fixed[0] || 0);
}

/** A proof is about the meshed geometry, so it is a guarantee only if that is the scenario's geometry. */
function guaranteeOf(model: Model, isProven: boolean): Pick<Answer, 'guaranteed' | 'approximated'> {
  const approximated = model.unresolved ? 'gaps' : model.discError > 0 ? 'discs' : null;
  return isProven && approximated ? { guaranteed: false, approximated } : { guaranteed: isProven };
}

/** The estimate lives in the kernels' memory, and so must be used within the scope that made it. */
export function estimateError(solvedSystem: SolvedSystem, options: EstimateOptions): Estimate {
  const { model } = solvedSystem.discretisation;
  const bounds = boundsOf(solvedSystem, options.usesMidpoint);
  const { quantity, boundary } = bounds.goal;
  const usesMidpoint = options.usesMidpoint && !bounds.hasPoorFlux;
  const { history, ...frozen } = bestValue(bounds, options.history);
  const level = levelInWell(bounds);
  const best = { low: level(frozen.low), high: level(frozen.high), value: level(frozen.value) };
  const {
    head,
    levels: means,
    inflows,
    value: solved,
  } = reportedValues(solvedSystem, bounds, usesMidpoint, best.value);
  const waterTable = solvedSystem.system.waterTable && waterTableField(tableFrameOf(solvedSystem.system), head);
  const levels = waterTable ? meanLevels(solvedSystem.system, waterTable, head, means) : means;
  const toTable = quantity === 'head' && boundary >= 0 ? levels[boundary]! - means[boundary]! : 0;
  const net = solved + toTable;

  const counterflow = counterflows(solvedSystem.system, bounds.flows.ofHead, bounds.flows.ofFlux);
  // A river is known by what it gains or loses on the whole.
  const goesBothWays = quantity === 'flow' && counterflow[boundary] > 0 && !isInterior(model.boundaries[boundary]);
  const ofGoal = { low: best.low + toTable, high: best.high + toTable, value: net };
  const { value, ...interval } = goesBothWays ? grossInflow(bounds, ofGoal, counterflow[boundary]) : ofGoal;
  const balance = waterBalanceOf(solvedSystem.system, inflows, counterflow, levels);
  setDrawdown(balance, bounds, value, usesMidpoint);

  const scale = quantity === 'flow' ? balance.flow : headScale(bounds, value);
  const allowed = allowForUnsettled(solvedSystem.system, bounds.goal, interval, balance.flow);
  const { low, high } = allowForMeshedModel(allowed, value, model, quantity === 'flow' ? Math.abs(value) : scale);
  const guarantee = guaranteeOf(model, options.mayGuarantee && bounds.isProven && !goesBothWays);
  const answer = { quantity, of: model.boundaries[boundary]?.id ?? null, value, low, high, ...guarantee };

  const relative = (amount: number) => (scale > 0 ? amount / scale : 0);
  const field = fieldErrorOf(bounds) / (usesMidpoint ? 2 : 1);
  const error = { flow: relative(Math.max(value - low, high - value)), field };
  const errorEstimate = relative((high - low) / 2);
  return {
    solvedSystem,
    bounds,
    usesMidpoint,
    answer,
    history,
    balance,
    error,
    errorEstimate,
    inflows,
    head,
    waterTable,
  };
}
