// A rational Krylov reduced model (Ruhe 1984; Druskin and others 2009) of the linear problem M dh/dt + A h = a(t) f,
// where M is the storage matrix and A the stiffness matrix.
//
// The vectors (A + s M)^-1 f, for up to three shifts s in each decade of the rates that matter, span nearly all of the
// response to f. In their span, the eigenvalue problem A v = rate M v gives the modes v. With w = (A + shift M)^-1 f at
// the slowest shift,
//
//     h(t) = h(0) + a(t) w + the sum of z(t) v,      dz/dt + rate z = (v . M w) (shift a - da/dt).
//
// The *lifting* w carries the Dirichlet heads, so the modes are 0 at those nodes. results/modalResponse.ts gives each z
// exactly.
import { symmetricEigenpairs } from '../../geometry/symmetricEigenpairs';
import { addMultiple, combined, norm1, product, rangeOf, scaled, sumOfProducts } from '../arrays';
import { FREE } from '../linear/circuit';
import { CircuitSolver } from '../linear/circuitSolver';
import type { Amplitude, Modes } from '../results/modalResponse';
import { valuesAt } from '../results/timeline';
import { scoped } from '../workspace';
import type { Conditions } from './conditions';
import { UNIT_STEP } from './forcings';
import { type InitialState, initialBalance } from './initialState';
import { KrylovBasis } from './KrylovBasis';
import type { Diagonal, RateBand } from './MultirateStores';
import type { OutputFunctionals } from './OutputFunctionals';
import type { Schedule } from './schedule';
import type { SemidiscreteProblem } from './SemidiscreteProblem';
import { type Effort, FASTEST_SNAPSHOT, type Snapshot, type Trajectory } from './trajectory';

/**
 * Each effort has `perDecade` shifts to a decade, and tolerances for their solves and for the liftings. The last two
 * passes have different shifts, so that the change between them shows the reduced model's error as well as the mesh's.
 */
const EFFORT: Record<Effort, { perDecade: number; tolerance: number; liftingTolerance?: number }> = {
  steering: { perDecade: 1.1, tolerance: 1e-2, liftingTolerance: 1e-4 },
  draft: { perDecade: 1.8, tolerance: 1e-3, liftingTolerance: 1e-5 },
  compared: { perDecade: 2.4, tolerance: 1e-4 },
  final: { perDecade: 3, tolerance: 1e-5 },
};

/** The adjoint only steers the refinement, so it is solved roughly. */
const ADJOINT_TOLERANCE = 3e-2;

/** The shifts reach a little beyond the rates of the whole run and of its earliest resolved time. */
export const shiftRange = ({ end, earliest }: Schedule): RateBand => ({ slowest: 0.3 / end, fastest: 8 / earliest });

/** The shifts are evenly spaced in the logarithm. About one in each decade also gives a snapshot. */
function shiftsOf(schedule: Schedule, perDecade: number): { rate: number; isSnapshot: boolean }[] {
  const { slowest, fastest } = shiftRange(schedule);
  const count = Math.ceil(perDecade * Math.log10(fastest / slowest));
  const rates = Array.from({ length: count + 1 }, (_, k) => slowest * (fastest / slowest) ** (k / count));
  const last = rates.findLastIndex((rate) => rate * schedule.earliest <= FASTEST_SNAPSHOT);
  return rates.map((rate, k) => ({ rate, isSnapshot: k <= last && (last - k) % Math.round(perDecade) === 0 }));
}

/** Solves (A + shift M) h = load. It lives within a scope. */
class ShiftedSolver {
  private readonly diagonal: Diagonal;
  private readonly solver: CircuitSolver;

  /** A parent, which has another shift, lends its multigrid hierarchy and shares its tally of the solves. */
  constructor(
    readonly problem: SemidiscreteProblem,
    readonly shift: number,
    parent?: ShiftedSolver,
    readonly tally: Pick<Trajectory, 'converged' | 'iterations'> = parent?.tally ?? { converged: true, iterations: 0 },
  ) {
    this.diagonal = { conductance: scaled(problem.storage, shift), head: problem.zero };
    this.solver = new CircuitSolver(problem.stores.condense(this.diagonal), parent?.solver);
  }

  solve(load: Float64Array, fixedHead: Float64Array, tolerance?: number): Float64Array {
    const { problem, diagonal } = this;
    const { head, converged, iterations } = this.solver.solve({
      load: problem.stores.condenseLoad(load, diagonal),
      fixedHead: problem.atNodes(fixedHead),
      guess: problem.atNodes(problem.zero),
      tolerance,
    });
    this.tally.converged &&= converged;
    this.tally.iterations += iterations;
    return problem.stores.backSubstitute(head, load, diagonal);
  }
}

/** An input of the reduced model is a forcing, or the release of an initial state that is not in equilibrium. */
interface Input extends Conditions {
  amplitude: Amplitude;
  isRelease?: boolean;
  lifting: Float64Array;
}

/** Gives the inputs with their liftings, and leaves out those that move nothing. */
function inputsOf(slowest: ShiftedSolver, start: InitialState, tolerance?: number): Input[] {
  const { problem } = slowest;
  const { before, patterns, amplitudes } = problem;
  const fixedHead = start.head.map((head, node) => (problem.isFree(node) ? 0 : before.fixedHead[node] - head));
  return [
    {
      ...before,
      load: start.residual,
      fixedHead,
      given: before.given.map(() => 0),
      amplitude: UNIT_STEP,
      isRelease: true,
    },
    ...patterns.map((pattern, k) => ({ ...pattern, amplitude: amplitudes[k] })),
  ]
    .filter((input) => norm1(input.load) + norm1(input.fixedHead) > 0 && norm1(input.amplitude.values) > 0)
    .map((input) => ({ ...input, lifting: slowest.solve(input.load, input.fixedHead, tolerance) }));
}

/**
 * A Dirichlet boundary's inflow is the residual, weighted by a test function that is 1 there and 0 on the other
 * Dirichlet boundaries. Any such function would close the water balance. These are solved at the fastest shift, so that
 * they fall off quickly, as the modes' errors would add up under a wide one.
 */
function boundaryTestFunctions(slowest: ShiftedSolver, tolerance: number): Map<number, Float64Array> {
  const { problem } = slowest;
  const { fixedBy } = problem.system.circuit;
  const boundaries = [...new Set(fixedBy)].filter((boundary) => boundary !== FREE);
  const solver = new ShiftedSolver(problem, shiftRange(problem.schedule).fastest, slowest);
  const oneOn = (boundary: number) => Float64Array.from(fixedBy, (by) => Number(by === boundary));
  return new Map(boundaries.map((boundary) => [boundary, solver.solve(problem.zero, oneOn(boundary), tolerance)]));
}

/** Solves for each input at each shift. That is its response if it grew as exp(shift t), and so it also gives the snapshots. */
function buildBasis(slowest: ShiftedSolver, inputs: Input[], functionals: OutputFunctionals, effort: Effort) {
  const { problem } = slowest;
  const { perDecade, tolerance } = EFFORT[effort];
  const basis = new KrylovBasis(problem.storage);
  const snapshots: Snapshot[] = [];
  const peaks = inputs.map(({ amplitude }) => Math.max(...rangeOf(amplitude.values).map(Math.abs)));
  let responses = inputs.map(({ lifting }) => lifting);
  // The adjoint's load comes from the first snapshot. The final pass refines nothing, and so needs none.
  let adjointLoad: Float64Array | null | undefined = effort === 'final' || effort === 'draft' ? null : undefined;
  for (const { rate, isSnapshot } of inputs.length > 0 ? shiftsOf(problem.schedule, perDecade) : []) {
    const slower = responses;
    const isNew = rate > slowest.shift;
    scoped(() => {
      const solver = isNew ? new ShiftedSolver(problem, rate, slowest) : slowest;
      if (isNew) responses = inputs.map(({ load, fixedHead }) => solver.solve(load, fixedHead, tolerance));
      if (!isSnapshot) return;
      const change = combined(responses, peaks, problem.system.circuit.size);
      if (adjointLoad === undefined) adjointLoad = functionals.adjointLoad(change);
      const adjoint = adjointLoad && problem.atNodes(solver.solve(adjointLoad, problem.zero, ADJOINT_TOLERANCE));
      snapshots.push({ rate, change, adjoint });
    });
    // The difference between two responses is 0 at the Dirichlet nodes, as a mode must be.
    if (isNew) for (const [k, response] of responses.entries()) basis.addDifference(response, slower[k]);
  }
  for (const [k, response] of responses.entries()) basis.addDifference(response, inputs[k].fixedHead);
  return { basis, snapshots };
}

/** Returns a function that gives the water balance of some heads, if dh/dt is `rate` times `rise`. */
function waterBalanceReader(problem: SemidiscreteProblem, testFunctions: Map<number, Float64Array>) {
  const { storage, stores, waterPerHead, before } = problem;
  const tests = [...testFunctions].map(([boundary, test]) => {
    return { boundary, test, timesStorage: product(storage, test), timesStiffness: stores.outflows(test) };
  });
  return (head: Float64Array, rise: Float64Array, rate: number, conditions?: Partial<Conditions>): number[] => {
    const balance = [...(conditions?.given ?? before.given.map(() => 0)), -rate * sumOfProducts(waterPerHead, rise)];
    for (const { boundary, test, timesStorage, timesStiffness } of tests) {
      balance[boundary] += sumOfProducts(timesStiffness, head) + rate * sumOfProducts(timesStorage, rise);
      if (conditions?.load) balance[boundary] -= sumOfProducts(test, conditions.load);
    }
    return balance;
  };
}

/**
 * With P w the projection of a lifting on the modes, dh/dt = shift a P w - the sum of rate z v + (da/dt) (w - P w). So the
 * readings have a vector for the initial state, for each amplitude, for each mode, and for each amplitude's slope.
 */
function modalReadings(
  problem: SemidiscreteProblem,
  start: InitialState,
  functionals: OutputFunctionals,
  reduced: Modes & { inputs: Input[]; shapes: Float64Array[]; testFunctions: Map<number, Float64Array> },
): Float64Array[] {
  const { unitHead, zero } = problem;
  const { inputs, shapes, rates, participation, shift, testFunctions } = reduced;
  const balanceOf = waterBalanceReader(problem, testFunctions);
  const projections = participation.map((factors) => combined(shapes, factors, zero.length));
  // A uniform head sends no water, and would only cost digits.
  const aboveLowest = addMultiple(start.head.slice(), unitHead, -rangeOf(problem.atNodes(start.head))[0]);
  const readings = [
    functionals.readings(start.head, balanceOf(aboveLowest, zero, 1, problem.before)),
    ...inputs.map(({ lifting, load, given, isRelease }, k) =>
      functionals.readings(lifting, balanceOf(lifting, projections[k], shift, isRelease ? {} : { load, given })),
    ),
    ...shapes.map((shape, k) => functionals.readings(shape, balanceOf(shape, shape, -rates[k]))),
    ...inputs.map(({ lifting }, k) =>
      functionals.readings(zero, balanceOf(zero, addMultiple(lifting.slice(), projections[k], -1), 1)),
    ),
  ];
  // A state that is not in equilibrium has its own balance at t = 0. The difference comes with its release, an instant later.
  if (inputs[0]?.isRelease) {
    const atStart = functionals.readings(start.head, initialBalance(problem, start));
    addMultiple(addMultiple(readings[1], readings[0], 1), atStart, -1);
    readings[0] = atStart;
  }
  return readings;
}

/** Builds the reduced model, which gives the whole run. Call it within a scope. */
export function integrateByModes(
  problem: SemidiscreteProblem,
  start: InitialState,
  functionals: OutputFunctionals,
  effort: Effort,
): Trajectory {
  const { stores, storage, unitHead, zero, schedule } = problem;
  const shift = shiftRange(schedule).slowest;
  const slowest = new ShiftedSolver(problem, shift);
  const inputs = inputsOf(slowest, start, EFFORT[effort].liftingTolerance);
  const testFunctions = scoped(() => boundaryTestFunctions(slowest, EFFORT[effort].tolerance));
  const { basis, snapshots } = buildBasis(slowest, inputs, functionals, effort);
  // The water balance closes exactly if the basis holds 1 minus the sum of the test functions. That vector is added
  // last, so that it does not mix into the others.
  const sumOfTests = [...testFunctions.values()].reduce((sum, test) => addMultiple(sum, test, 1), zero.slice());
  if (inputs.length > 0) basis.addDifference(unitHead, sumOfTests);

  const eigenpairs = symmetricEigenpairs(basis.project((vector) => stores.outflows(vector)));
  const shapes = eigenpairs.map(({ direction }) => basis.combined(direction));
  const rates = eigenpairs.map(({ value }) => Math.max(0, value));
  const participation = inputs
    .map(({ lifting }) => product(storage, lifting))
    .map((stored) => shapes.map((shape) => sumOfProducts(shape, stored)));
  const dynamics: Modes = { amplitudes: inputs.map(({ amplitude }) => amplitude), rates, participation, shift };

  const readings = modalReadings(problem, start, functionals, { ...dynamics, inputs, shapes, testFunctions });
  const heads = [start.head, ...inputs.map(({ lifting }) => lifting), ...shapes];
  return {
    dynamics,
    heads: { vectors: heads.map((head) => problem.atNodes(head).slice()) },
    finalHead: () => valuesAt({ dynamics }, { vectors: heads }, schedule.end),
    facetFlows: () => ({ vectors: heads.map((head) => functionals.facetFlows(head)) }),
    readings: { vectors: readings },
    // With modes, only the rivers have flows to report: pipes and drains need steps.
    plumbing: { vectors: functionals.reaches.length > 0 ? heads.map((head) => functionals.reachFlows(head)) : [] },
    snapshots,
    ...slowest.tally,
  };
}
