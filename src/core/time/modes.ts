// A linear model needs no steps in time. With outflows K and storage M, the vectors (K + s M)^-1 M v, for a dozen shifts s
// spread over the rates that matter, span nearly all that it can do (rational Krylov; Ruhe 1984, Druskin and others 2009).
// Within that span it falls apart into modes, which results/motion.ts follows exactly.
import { principalAxes } from '../../geometry/principalAxes';
import { rangeOf, sumOfProducts, sumOfSizes } from '../arrays';
import { FREE } from '../linear/circuit';
import { type CircuitSolution, CircuitSolver } from '../linear/circuitSolver';
import type { Modes } from '../results/motion';
import { valuesAt } from '../results/timeline';
import { scoped } from '../workspace';
import { SWITCHED_ON } from './channels';
import type { Conditions } from './conditions';
import type { Evolution, Snapshot } from './evolution';
import type { Gauges } from './gauges';
import type { Problem } from './problem';
import type { Schedule } from './schedule';
import { Span } from './Span';
import { type Start, watersAtStart } from './start';
import { addTimes, combined, product } from './vectors';

/** The shifts run from this many times over the run to this many times over its earliest moment. */
const [SLOWEST, QUICKEST] = [0.3, 3];
const PER_DECADE = 2.2;
/** Rates within this factor of the quickest. */
const BLURRED = 5;
/** A pass that only steers the mesh solves loosely, and only at the shifts that are sampled. */
const TOLERANCES = { final: 1e-4, steering: 3e-3, snapshot: 1e-2 };

/**
 * Modes are poorest just after a sudden change, where a drawdown's derivative would ripple by a tenth. It takes both
 * closer solves and two more shifts, so many steps past the quickest, to bring that to 1%.
 */
const AFTER_JUMPS = { tolerance: 1e-5, steps: [-0.5, 0.7] };

export const shiftRange = ({ end, earliest }: Schedule): number[] => [SLOWEST / end, QUICKEST / earliest];

/** Every other one is sampled, down from the last but one. */
function shiftsBetween(low: number, high: number, more: number[]): { rate: number; isSampled: boolean }[] {
  const count = Math.ceil(PER_DECADE * Math.log10(high / low));
  return [...Array(count + 1).keys(), ...more.map((steps) => count + steps)].map((k) => ({
    rate: low * (high / low) ** (k / count),
    isSampled: (count - k) % 2 === 1,
  }));
}

/** The channels that move anything. The first is the start itself, if the model is not at rest there. */
function drivesOf(problem: Problem, start: Start) {
  const { before, patterns, courses } = problem;
  const sudden = before.fixedHead.map((head, node) => (problem.isFree(node) ? 0 : head - start.head[node]));
  const still: Conditions = {
    load: new Float64Array(sudden.length),
    fixedHead: sudden,
    given: new Float64Array(before.given.length),
  };
  return [
    { pattern: still, force: start.excess, course: SWITCHED_ON, isStart: true },
    ...patterns.map((pattern, k) => ({ pattern, force: pattern.load, course: courses[k], isStart: false })),
  ].filter(
    ({ pattern, force, course }) =>
      sumOfSizes(force) + sumOfSizes(pattern.fixedHead) > 0 && sumOfSizes(course.values) > 0,
  );
}

/** Must be called within a scope. */
export function evolveByModes(problem: Problem, start: Start, gauges: Gauges, isFinal: boolean): Evolution {
  const { system, branches, storage, held, level, schedule, before } = problem;
  const { circuit } = system;
  const isSudden = isFinal && schedule.jumps.length > 0;
  const tolerance = isSudden ? AFTER_JUMPS.tolerance : TOLERANCES[isFinal ? 'final' : 'steering'];
  const [shift, quickest] = shiftRange(schedule);
  const { size } = branches;
  const nothing = new Float64Array(size);
  const atNodes = (values: Float64Array) => values.subarray(0, circuit.size);
  const solverAt = (rate: number, earlier?: { solver: CircuitSolver }) => {
    const diagonal = { conductance: addTimes(nothing.slice(), storage, rate), head: nothing };
    return { diagonal, solver: new CircuitSolver(branches.condense(diagonal), earlier?.solver) };
  };
  const solves: Pick<CircuitSolution, 'converged' | 'iterations'>[] = [];
  const solved = (
    { solver, diagonal }: ReturnType<typeof solverAt>,
    load: Float64Array,
    fixedHead: Float64Array,
    within?: number,
  ) => {
    const solution = solver.solve({
      load: branches.passOn(load, diagonal, load.slice(0, circuit.size)),
      fixedHead: atNodes(fixedHead),
      tolerance: within,
      guess: atNodes(nothing),
    });
    solves.push({ converged: solution.converged, iterations: solution.iterations });
    return branches.expand(solution, load, diagonal);
  };

  // What each channel drives at once, and for each boundary with a head, the share of water at any node that it answers for.
  const drives = drivesOf(problem, start);
  const slowest = solverAt(shift);
  const closely = isFinal ? undefined : 1e-4;
  const driven = drives.map(({ pattern, force }) => solved(slowest, force, pattern.fixedHead, closely).head);
  const holders = [...new Set(circuit.fixedBy)].filter((boundary) => boundary !== FREE);
  // Any shares would close the budget. These are thin, as the modes' small errors add up over a wide reach.
  const reaches = scoped(() => {
    const solver = solverAt(quickest, slowest);
    const heldBy = (boundary: number) => Float64Array.from(circuit.fixedBy, (by) => Number(by === boundary));
    return holders.map((boundary) => solved(solver, nothing, heldBy(boundary), tolerance).head);
  });

  const span = new Span(storage);
  // A snapshot is what all the channels would drive if they grew as exp(rate t). It is read from the modes, unless their
  // own error would blur it: in a loose pass, and at the quickest rates, where it is a small difference of large vectors.
  const shifts = drives.length > 0 ? shiftsBetween(shift, quickest, isSudden ? AFTER_JUMPS.steps : []) : [];
  const isBlurred = (rate: number) => !isFinal || rate > quickest / BLURRED;
  const snapshots: Snapshot[] = [];
  const peaks = drives.map(({ course }) => Math.max(...rangeOf(course.values).map(Math.abs)));
  const [forces, heights] = [drives.map(({ force }) => force), drives.map(({ pattern }) => pattern.fixedHead)].map(
    (vectors) => combined(vectors, peaks, size),
  );
  let latest = driven;
  for (const { rate, isSampled } of shifts) {
    if (!isFinal && !isSampled) continue;
    const answers = scoped(() => {
      const solver = rate === shift ? slowest : solverAt(rate, slowest);
      if (isSampled && isBlurred(rate))
        snapshots.push({ rate, change: atNodes(solved(solver, forces, heights, TOLERANCES.snapshot).head) });
      return latest.map((vector) => solved(solver, product(storage, vector), nothing, tolerance).head);
    });
    latest = answers.map((answer) => span.add(answer));
  }
  // With the share that no boundary answers for in the span, the budget closes exactly. Any earlier, it would mix into the rest.
  if (drives.length > 0)
    span.add(reaches.reduce<Float64Array>((rest, head) => addTimes(rest, head, -1), level.slice()));
  const axes = principalAxes(span.project((vector) => branches.outflows(vector)));
  const shapes = axes.map(({ direction }) => span.combined(direction));
  const motion: Modes = {
    courses: drives.map(({ course }) => course),
    rates: axes.map(({ value }) => Math.max(0, value)),
    shares: driven
      .map((head) => product(storage, head))
      .map((stored) => shapes.map((shape) => sumOfProducts(shape, stored))),
    shift,
  };

  const grownAt = (rate: number): Float64Array => {
    const amounts = motion.rates.map(
      (own, mode) =>
        (peaks.reduce((sum, peak, k) => sum + peak * motion.shares[k][mode], 0) * (shift - rate)) / (own + rate),
    );
    return combined([...driven, ...shapes], [...peaks, ...amounts], circuit.size);
  };
  for (const { rate, isSampled } of shifts)
    if (isSampled && !isBlurred(rate)) snapshots.push({ rate, change: grownAt(rate) });

  /** The budget of some heads, their rise in time and their conditions: each boundary's, the wells', the sources' and storage's. */
  const tests = reaches.map((reach) => ({ reach, stored: product(storage, reach), lost: branches.outflows(reach) }));
  const budget = (
    head: Float64Array,
    rise: Float64Array,
    { load, given }: Pick<Conditions, 'load' | 'given'>,
  ): number[] => {
    const waters = [...given, -sumOfProducts(held, rise)];
    for (const [k, { reach, stored, lost }] of tests.entries())
      waters[holders[k]] += sumOfProducts(lost, head) + sumOfProducts(stored, rise) - sumOfProducts(reach, load);
    return waters;
  };
  const idle = { load: nothing, given: new Float64Array(before.given.length) };
  const seen = motion.shares.map((shares) => combined(shapes, shares, size));
  // A level that is the same everywhere sends no water, and would only cost digits.
  const [lowest] = rangeOf(atNodes(start.head));
  const heads = [start.head, ...driven, ...shapes];
  const readings = [
    gauges.readings(start.head, budget(addTimes(start.head.slice(), level, -lowest), nothing, before)),
    ...driven.map((head, k) =>
      gauges.readings(head, budget(head, addTimes(nothing.slice(), seen[k], shift), drives[k].pattern)),
    ),
    ...shapes.map((shape, k) =>
      gauges.readings(shape, budget(shape, addTimes(nothing.slice(), shape, -motion.rates[k]), idle)),
    ),
    ...driven.map((head, k) => gauges.readings(nothing, budget(nothing, addTimes(head.slice(), seen[k], -1), idle))),
  ];

  // A start that is not at rest has a budget of its own, and the rest comes with its channel, an instant later.
  if (drives[0]?.isStart) {
    const own = gauges.readings(start.head, watersAtStart(problem, start));
    addTimes(addTimes(readings[1], readings[0], 1), own, -1);
    readings[0] = own;
  }

  return {
    motion,
    heads: { vectors: heads.map((head) => head.slice(0, circuit.size)) },
    last: valuesAt({ motion }, { vectors: heads }, schedule.end),
    facetFlows: () => ({ vectors: heads.map((head) => gauges.facetFlows(head)) }),
    readings: { vectors: readings },
    plumbing: { vectors: [] },
    snapshots,
    converged: solves.every(({ converged }) => converged),
    iterations: solves.reduce((sum, { iterations }) => sum + iterations, 0),
  };
}
