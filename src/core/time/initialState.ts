// The initial condition: heads that are given, or else the steady state before anything is switched on.
import { vectorAt } from '../../geometry/vector';
import type { Formula } from '../../scenario/expression';
import { addMultiple, DisjointSets, rangeOf, scaled, norm1 } from '../arrays';
import type { System } from '../fem/system';
import { FREE } from '../linear/circuit';
import type { CircuitSolution } from '../linear/circuitSolver';
import { holdWells } from './heldWells';
import type { SemidiscreteProblem } from './SemidiscreteProblem';

export interface InitialState {
  head: Float64Array;
  /** These heads leave this much water unbalanced at each node, under the conditions before the start. */
  residual: Float64Array;
  converged: boolean;
  /** These two are known only if the heads were solved for. */
  fine?: Float64Array;
  reaction?: Float64Array;
  /** These were the heads before any slug. */
  atRest?: Float64Array;
}

export function headsAtNodes({ space, circuit, plumbing }: System, formula: Formula): Float64Array {
  const { points } = space.discretisation.nodes;
  return Float64Array.from({ length: circuit.size }, (_, node) =>
    formula(...(node < plumbing.firstNode ? vectorAt(points, node) : plumbing.node(node).point)),
  );
}

export function givenState({ system, stores, before }: SemidiscreteProblem, initial: Formula): InitialState {
  const head = stores.inEquilibrium(system.initialHeads ?? headsAtNodes(system, initial));
  return { head, residual: addMultiple(before.load.slice(), stores.outflows(head), -1), converged: true };
}

/** Pours each slug into its borehole. The rock has not felt that yet, so the state is out of balance there. */
export function withSlugs({ system, stores, zero }: SemidiscreteProblem, start: InitialState): InitialState {
  const slugged = system.space.discretisation.model.lines.filter(({ slug }) => slug);
  if (slugged.length === 0) return start;
  const rise = zero.slice();
  for (const { boundary, slug } of slugged) rise[system.plumbing.nodeOf.get(boundary)!] = slug!;
  const residual = addMultiple(start.residual.slice(), stores.outflows(rise), -1);
  return { ...start, atRest: start.head, head: addMultiple(rise, start.head, 1), residual };
}

/** Extends to the stores a steady state that was solved for before there were any. */
export function extendedState(
  { stores, before, zero, storage }: SemidiscreteProblem,
  { head, fine, reaction, converged }: Pick<CircuitSolution, 'head' | 'converged'> & Partial<CircuitSolution>,
): InitialState {
  const further = fine && stores.inEquilibrium(fine);
  const extended = stores.backSubstitute(head, before.load, { conductance: zero, head: stores.inEquilibrium(head) });
  return { head: extended, fine: further, reaction, residual: new Float64Array(storage.length), converged };
}

/** Gives the inflows from each boundary, the point wells, the sources and storage, just before anything is switched on. */
export function initialBalance(problem: SemidiscreteProblem, { head, reaction }: InitialState): number[] {
  const { before, stores } = problem;
  const inflows = problem.inflows(before.given, reaction ?? addMultiple(stores.outflows(head), before.load, -1));
  return [...inflows, -inflows.reduce((sum, water) => sum + water, 0)];
}

/** Lists the nodes and stores of each part of the circuit that has no Dirichlet node, and so has no unique steady head. */
function floatingParts({ system: { circuit }, stores }: SemidiscreteProblem): number[][] {
  const { pairs, conductance, fixedBy, size } = circuit;
  const parts = new DisjointSets(size + 1);
  for (let pair = 0; pair < pairs.count; pair++)
    if (conductance[pair] !== 0) parts.join(pairs.low[pair], pairs.high[pair]);
  for (let node = 0; node < size; node++) if (fixedBy[node] !== FREE) parts.join(node, size);
  const nodesOf: number[][] = [];
  if (fixedBy.every((_, node) => parts.find(node) === parts.find(size))) return nodesOf;
  for (let index = 0; index < stores.size; index++) {
    const part = parts.find(stores.nodeOf(index));
    if (part !== parts.find(size)) (nodesOf[part] ??= []).push(index);
  }
  return nodesOf.filter(Boolean);
}

/**
 * Solves for the steady state with the wells off. A floating part is given a mean head of 0, and any net inflow to it
 * is left as a residual that fills it evenly.
 */
export function steadyState(problem: SemidiscreteProblem): InitialState {
  const { system, waterPerHead: storage, unitHead, before } = problem;
  holdWells(system, () => false);
  const floating = floatingParts(problem);
  const total = (nodes: number[], valueAt: (node: number) => number) => nodes.reduce((sum, k) => sum + valueAt(k), 0);
  const residual = problem.zero.slice();
  // One node of each floating part is tied to a head of 0, so that the matrix is regular.
  const ties = { conductance: problem.zero.slice(), head: problem.zero };
  for (const nodes of floating) {
    const net = total(nodes, (node) => before.load[node]);
    const capacity = total(nodes, (node) => storage[node]);
    for (const node of nodes) residual[node] = capacity > 0 ? (net * storage[node]) / capacity : 0;
    ties.conductance[nodes[0]] = 1;
  }
  const load = addMultiple(before.load.slice(), residual, -1);
  for (const node of floating.flat()) if (Math.abs(load[node]) <= 1e-12 * Math.abs(residual[node])) load[node] = 0;
  const [lowest, highest] = rangeOf(problem.atNodes(before.fixedHead).filter((_, node) => !problem.isFree(node)));
  // With one given head and no load, the water is still, and needs no solve.
  const isStill = problem.hasConstantMatrix && !(highest > lowest) && norm1(load) === 0;
  const solved = isStill
    ? { head: scaled(unitHead, Number.isFinite(lowest) ? lowest : 0), converged: true }
    : problem.solve({ ...before, load }, floating.length > 0 ? { diagonal: ties } : null);
  const { head } = solved;
  for (const nodes of floating) {
    const mean = total(nodes, (node) => storage[node] * head[node]) / total(nodes, (node) => storage[node]) || 0;
    for (const node of nodes) head[node] -= mean * unitHead[node];
  }
  holdWells(system);
  return { ...solved, residual };
}
