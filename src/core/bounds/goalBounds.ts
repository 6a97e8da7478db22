// Goal-oriented a posteriori bounds for a solved system. `goalBounds`, at the end of this file, takes the steps in order:
// choose the goal, solve its adjoint, equilibrate both fluxes, apply theorem.ts, and add allowances.ts.
import { norm1, rangeOf } from '../arrays';
import { isClosed } from '../fem/conditions';
import type { System } from '../fem/system';
import { isLinear, keepsGuarantee } from '../fem/terms';
import { Equilibrator } from '../flux/equilibration';
import type { FlowGraph } from '../flux/flowGraph';
import type { AdmissiblePair } from '../flux/flux';
import { FREE } from '../linear/circuit';
import { CircuitSolver, type Heads } from '../linear/circuitSolver';
import { hasVariation } from '../model/model';
import { allocate, kernels, resident, scoped, type Vector } from '../workspace';
import { type Adjoint, solveAdjoint } from './adjoint';
import * as allowances from './allowances';
import { ErrorProducts } from './constitutiveError';
import { dataErrors, type DataErrors, hasConstantData } from './dataOscillation';
import { chooseGoal, constantHeads, type Goal } from './goal';
import { addPointContacts } from './pointContacts';
import { type BoundaryFlows, boundaryFlowsOfFlux } from './boundaryFlows';
import { correctionOf, halfWidthOf, thomsonBound } from './theorem';
import { allowForVariation } from './variationErrors';
import { allowForWaterTable } from './waterTableErrors';
import { weighedByWells } from './wellWeights';

/** The continuous head alone gives one value of the goal, and the equilibrated flux another. Both are on one side of a datum. */
export interface OneSidedValues {
  /** The two values are measured from this datum, which is 0 for a flow and the only fixed head for a head. */
  datum: number;
  byHead: number;
  byFlux: number;
}

interface Equilibrated {
  primal: AdmissiblePair;
  /** In a self-adjoint problem this is the same pair as `primal`. */
  adjoint: AdmissiblePair;
  products: ErrorProducts;
  /** Whether slivers have left the flux so much worse than the head that the midpoint of the two would be worse too. */
  hasPoorFlux: boolean;
  /** Whether the flux is the best that the mesh allows, as the head is. Only the mixed correction makes it so. */
  hasOptimalFlux: boolean;
}

/** Everything that the theorem and its allowances read. */
interface Ingredients extends Equilibrated {
  goal: Goal;
  graph: FlowGraph;
  /** These are the boundary flows of the primal head, of the primal flux, and of the adjoint's flux. */
  flows: Record<'ofHead' | 'ofFlux' | 'ofAdjoint', BoundaryFlows>;
  /** The data oscillation is null if all data are constant. */
  data: DataErrors | null;
  /** If the goal is a mean head, it is the sum of the nodes' heads times these. */
  weights: Float64Array;
}

export interface GoalBounds extends Ingredients {
  low: number;
  high: number;
  /** Whether every term, and the goal, keeps to the theorem's conditions. */
  isProven: boolean;
  /** These are each element's part of the squared primal error, with less weight near point wells. */
  errors: Vector;
  /** This is null if the two values have no common datum, or lie on opposite sides of it. */
  oneSided: OneSidedValues | null;
  /** In a linear model, a goal that is a head rises by this much for each unit of water that is put in there. */
  resistance: number | null;
}

/** If tight bounds are wanted and slivers spoil the two-point correction, this tries again with the mixed one. */
function equilibrateBoth(equilibrator: Equilibrator, system: System, heads: Heads, z: Adjoint, wantsTightest: boolean) {
  const attempt = () => {
    const primal = equilibrator.equilibrate(system, heads);
    const adjoint = z.isSelfAdjoint ? primal : equilibrator.equilibrate(z.system, z.heads);
    const products = new ErrorProducts(equilibrator.graph, primal, adjoint);
    allowances.allowForPlumbing(products);
    allowForWaterTable(products);
    allowForVariation(products);
    addPointContacts(products);
    return { primal, adjoint, products };
  };
  const first = attempt();
  const hasPoorFlux = wantsTightest && equilibrator.isLimitedBySlivers(first.products.ofPrimal);
  const firstTry = { ...first, hasPoorFlux, hasOptimalFlux: equilibrator.isMixed };
  const second = hasPoorFlux && equilibrator.switchToMixed() && attempt();
  // In a needle of a cell, rounding makes the mixed elements' matrix singular.
  const isUsable = second && Number.isFinite(second.products.dd + second.products.ee);
  return isUsable ? { ...second, hasPoorFlux: false, hasOptimalFlux: true } : firstTry;
}

/** Sums, over the nodes, a weight times the head's rise above a level. */
const weightedSum = (weights: Float64Array, { head }: Heads, level: number): number =>
  scoped(() => {
    const rises = allocate(Float64Array, weights.length);
    rises.array.fill(level);
    kernels.axpby(rises, -1, resident(head, rises.length), 1, rises.length);
    return kernels.dot(resident(weights), rises, rises.length);
  });

/** Heads are summed as rises above one of the fixed heads, which saves digits. */
function datumOf({ system: { space, circuit }, heads }: AdmissiblePair): number {
  const { model } = space.discretisation;
  if (isClosed(model)) return 0;
  return heads.head[circuit.fixedBy.findIndex((by) => by !== FREE)] ?? rangeOf(constantHeads(model))[1];
}

/** Applies the theorem, and its allowances, to give the middle of the bounds and their half-width. */
function intervalOf({ goal, primal, products, flows, data, weights }: Ingredients, z: Adjoint, solver: CircuitSolver) {
  const { system, heads } = primal;
  const { level, factor } = z;
  const weightedResidual = -weightedSum(solver.reactions(heads), z.heads, level);
  let correction = correctionOf(products, weightedResidual, factor);
  let halfWidth = Math.abs(factor) * products.widening;
  if (data) {
    const oscillation = allowances.allowForData(products, data, (node) => factor * (z.heads.head[node] - level));
    correction += oscillation.correction;
    halfWidth += oscillation.allowance;
  }
  const isSingular = allowances.hasInfiniteEnergy(system, goal);
  halfWidth += isSingular ? allowances.localHalfWidthOf(products, factor) : halfWidthOf(products, factor);

  const datum = goal.quantity === 'head' ? datumOf(primal) : 0;
  if (system.space.discretisation.model.aquifer === 'freeSurface') {
    // The head's own value lies at one end of the bounds, and with no true adjoint it is not known which.
    const own = goal.quantity === 'head' ? datum + weightedSum(weights, heads, datum) : flows.ofHead.net[goal.boundary];
    return { middle: own, halfWidth: 2 * halfWidth };
  }
  let middle = goal.quantity === 'head' ? datum + weightedSum(weights, heads, datum) + correction : -correction;
  if (allowances.sharesNodes(system, goal)) {
    // The adjoint gives a shared node wholly to one boundary, so the two boundary flows, which divide its water, are used instead.
    const byHead = flows.ofHead.net[goal.boundary];
    const byFlux = flows.ofFlux.net[goal.boundary];
    middle = (byFlux + byHead) / 2;
    halfWidth += Math.abs(byFlux - byHead) / 2;
  }
  return { middle, halfWidth: halfWidth + allowances.allowanceForPenalties(system, middle - datum) };
}

/** Thomson's principle gives a second lower bound on the flow between two heads. Boreholes, pipes and variation keep their allowance. */
function secondLowerBound(
  { goal, graph, products, flows, primal }: Ingredients,
  { isSelfAdjoint, factor }: Adjoint,
): number {
  if (!(isSelfAdjoint && goal.quantity === 'flow' && products.dissipation > 0) || primal.system.waterTable)
    return -Infinity;
  const isEstimated = graph.plumbing.stations.length > 0 || hasVariation(graph.discretisation.model);
  const allowance = isEstimated ? factor * products.widening : 0;
  return thomsonBound(products, flows.ofFlux.net[goal.boundary], factor) - allowance;
}

/** The head's value of the goal and the flux's lie (d, e) / 2 to either side of the middle. */
function oneSidedValues({ goal, primal, products }: Ingredients, z: Adjoint, middle: number, low: number) {
  const isFlow = goal.quantity === 'flow';
  const [datum, highest] = isFlow ? [0, 0] : primal.system.circuit.fixedRange;
  const towardFlux = ((isFlow ? -1 : 1) * z.factor * products.de) / 2;
  const byHead = middle - towardFlux - datum;
  const byFlux = Math.max(z.isSelfAdjoint && isFlow ? low : -Infinity, middle + towardFlux) - datum;
  return datum === highest && byHead * byFlux > 0 ? { datum, byHead, byFlux } : null;
}

/** The resistance is the goal of the adjoint problem itself, which is self-adjoint. This is the middle of its bounds. */
const resistanceOf = ({ weights, products }: Ingredients, z: Adjoint, middle: number): number =>
  z.isSelfAdjoint ? z.factor * (middle - z.level) : weightedSum(weights, z.heads, 0) + products.ee / 2;

/** `ofHead` holds the boundary flows of `heads`, which need not solve the system. `solver` is that of the system's circuit. */
export function goalBounds(
  system: System,
  heads: Heads,
  ofHead: BoundaryFlows,
  { solver = new CircuitSolver(system.circuit), wantsTightest }: { solver?: CircuitSolver; wantsTightest: boolean },
): GoalBounds {
  const goal = chooseGoal(system, ofHead);
  const equilibrator = new Equilibrator(system, heads, solver);
  const { graph } = equilibrator;
  const z = solveAdjoint({ system, heads, flows: ofHead }, goal, graph, solver);
  const pairs: Equilibrated = equilibrateBoth(equilibrator, system, heads, z, wantsTightest);

  const ofFlux = boundaryFlowsOfFlux(pairs.primal);
  const flows = { ofHead, ofFlux, ofAdjoint: z.isSelfAdjoint ? ofFlux : boundaryFlowsOfFlux(pairs.adjoint) };
  const inflow = () => ofHead.entering.reduce((sum, water) => sum + water, norm1(system.circuit.load) / 2);
  const data = hasConstantData(graph.discretisation.model) ? null : dataErrors(system, heads.head, graph, inflow());
  const ingredients = { ...pairs, goal, graph, flows, data, weights: z.load };

  const { middle, halfWidth } = intervalOf(ingredients, z, solver);
  const low = Math.max(middle - halfWidth, secondLowerBound(ingredients, z));
  const isShared = allowances.sharesNodes(system, goal);
  return {
    ...ingredients,
    low: Math.min(low, middle + halfWidth),
    high: middle + halfWidth,
    isProven: keepsGuarantee(system) && !isShared,
    errors: weighedByWells(graph, pairs.products.ofPrimal),
    oneSided: isShared ? null : oneSidedValues(ingredients, z, middle, low),
    resistance: goal.quantity === 'head' && isLinear(system) ? resistanceOf(ingredients, z, middle) : null,
  };
}
