// Boreholes, pipes, rivers, drains and leakage, as more nodes of the circuit. Two of them are nonlinear, and are solved by an
// active-set Newton method. Turbulent pipes take Newton steps, with the flow as the state. Drains start open, and are shut
// wherever they would let water in; that only lowers heads, so few ever open again.
import { refuse } from '../../../scenario/errors';
import { DisjointSets } from '../../arrays';
import { type Circuit, FREE } from '../../linear/circuit';
import { type CircuitSolution, headDrop } from '../../linear/circuitSolver';
import { pinMeanHead } from '../closed';
import { isClosed } from '../conditions';
import { coupleBoundaries } from '../plumbing/boundaries';
import { LAMINAR_UP_TO } from '../plumbing/pipeLaw';
import type { Plumbing } from '../plumbing/plumbing';
import { coupleInterior } from '../plumbing/rivers';
import type { System } from '../system';
import type { Linearisation, Term } from './term';

/** Newton's method stops when the flows change by less than this share. The error is then about its square. */
const TOLERANCE = 1e-4;
/** A drain at the very edge of a seepage face could open and shut for ever. */
const MOST_REOPENINGS = 2;

export const isTurbulent = ({ links }: Plumbing): boolean => links.some(({ offset }) => offset !== 0);
const hasDrains = ({ passages }: Plumbing): boolean => passages.some(({ isDrain }) => isDrain);
const isLinearNow = (plumbing: Plumbing): boolean => !hasDrains(plumbing) && !isTurbulent(plumbing);

/** Takes a Newton step in each turbulent pipe, and returns the largest relative change from the `earlier` flows. */
function updatePipes(plumbing: Plumbing, solved: CircuitSolution, earlier: Map<number, number>): number {
  const isFirst = !isTurbulent(plumbing) && earlier.size === 0;
  let change = 0;
  for (const [k, link] of plumbing.links.entries()) {
    if (!link.pipe) continue;
    const { law, length } = link.pipe;
    const drop = headDrop(solved, link.from, link.to);
    // Between fixed heads the laminar flow can be too high by orders of magnitude, and Newton would only halve it at each step.
    const flow = isFirst ? law.flowAt(drop / length) : link.offset + link.conductance * drop;
    if (link.offset === 0 && law.reynolds(flow) <= LAMINAR_UP_TO * (1 - 1e-9)) continue;
    change = Math.max(change, Math.abs(1 - (earlier.get(k) ?? 0) / flow));
    earlier.set(k, flow);
    Object.assign(link, law.tangent(flow, length));
  }
  return change;
}

/** Updates the active set, which is the drains that are open, and returns whether it changed. */
function updateDrains(plumbing: Plumbing, solved: CircuitSolution, reopenings: Map<number, number>): boolean {
  const { passages } = plumbing;
  const flows = plumbing.flows(solved, { evenIfShut: true });
  // In still water, rounding alone would shut every drain.
  const noise = 1e-9 * passages.reduce((sum, { isOpen }, k) => sum + (isOpen ? Math.abs(flows[k]) : 0), 0);
  let hasChanged = false;
  for (const [k, passage] of passages.entries()) {
    const times = reopenings.get(k) ?? 0;
    const changes = passage.isOpen
      ? flows[k] < -noise - 1e-14 * passage.conductance
      : flows[k] > noise && times < MOST_REOPENINGS;
    if (!passage.isDrain || !changes) continue;
    if (!passage.isOpen) reopenings.set(k, times + 1);
    passage.isOpen = !passage.isOpen;
    hasChanged = true;
  }
  return hasChanged;
}

/** Gives the fixed nodes that water can still reach. */
export function anchorsOf(plumbing: Plumbing, { fixedBy }: Circuit): number[] {
  const nodes = [
    ...plumbing.couplings.flatMap(({ outer, isOpen }) => (isOpen ? outer : [])),
    ...plumbing.links.flatMap(({ from, to, isOpen }) => (isOpen ? [from, to] : [])),
  ];
  for (let node = 0; node < plumbing.firstNode; node++) if (fixedBy[node] !== FREE) nodes.push(node);
  return nodes.filter((node) => fixedBy[node] !== FREE);
}

/**
 * Gives the next solve's first guess. Still water must start exactly level: the solver's tolerance is a share of the flow,
 * and so could never be met.
 */
export function startFrom(solved: CircuitSolution, plumbing: Plumbing, circuit: Circuit): Float64Array {
  // Over a step in time, storage holds the level.
  if (circuit.diagonal) return solved.head;
  const anchors = anchorsOf(plumbing, circuit);
  if (anchors.length === 0) refuse('boundaries', 'onlyDrains');
  const { pairs, conductance, load, fixedHead } = circuit;
  if (load.some((water) => water !== 0)) return solved.head;
  const bodies = new DisjointSets(circuit.size);
  for (let pair = 0; pair < pairs.count; pair++)
    if (conductance[pair] !== 0) bodies.join(pairs.low[pair], pairs.high[pair]);
  const levels = new Map<number, number>();
  for (const node of anchors) {
    const body = bodies.find(node);
    if ((levels.get(body) ?? fixedHead[node]) !== fixedHead[node]) return solved.head;
    levels.set(body, fixedHead[node]);
  }
  return solved.head.map((head, node) => levels.get(bodies.find(node)) ?? head);
}

function activeSetNewton({ plumbing, circuit }: System): Linearisation {
  const pipeFlows = new Map<number, number>();
  const reopenings = new Map<number, number>();
  return {
    restart() {
      pipeFlows.clear();
      reopenings.clear();
    },
    update(solved) {
      const before = plumbing.links.map(({ conductance, offset }) => ({ conductance, offset }));
      if (updatePipes(plumbing, solved, pipeFlows) <= TOLERANCE) {
        // The links must stay those that the heads were solved for.
        for (const [k, link] of plumbing.links.entries()) Object.assign(link, before[k]);
        if (!updateDrains(plumbing, solved, reopenings)) return false;
      }
      plumbing.apply(circuit);
      return true;
    },
    keepsMultigrid: () => isLinearNow(plumbing),
    nextGuess: (solved) => startFrom(solved, plumbing, circuit),
  };
}

export const plumbingTerm: Term = {
  assemble(system) {
    const { space, circuit, plumbing } = system;
    const { model } = space.discretisation;
    coupleBoundaries(system);
    coupleInterior(system);
    if (isClosed(model) && !model.isTransient) pinMeanHead(system);
    circuit.extend(space.size + plumbing.nodes.length);
    plumbing.apply(circuit);
  },
  // A line is coupled to its elements by a well index, which no theorem covers.
  keepsGuarantee: ({ plumbing }) =>
    isLinearNow(plumbing) && plumbing.stations.length === 0 && !plumbing.hasContestedNodes,
  isLinear: ({ plumbing }) => isLinearNow(plumbing),
  linearise(system) {
    const { plumbing, space } = system;
    // A water table moves with its seepage faces, so terms/waterTable.ts updates the two together.
    const isIterated =
      space.discretisation.model.aquifer === 'confined' && (plumbing.runs.size > 0 || hasDrains(plumbing));
    return isIterated ? activeSetNewton(system) : null;
  },
};
