// A transient model on one mesh:   storage x dh/dt + outflows(h) = load(t),   with some heads given.
import type { System } from '../fem/assemble';
import { FractureLaws } from '../fem/forchheimer';
import { settlePlumbing } from '../fem/plumbing/settle';
import { type CircuitData, FREE } from '../linear/circuit';
import { type CircuitSolution, solveCircuit } from '../linear/circuitSolver';
import { type Course, courseAt } from '../results/motion';
import { type Conditions, plus } from './conditions';
import type { Schedule } from './schedule';

export class Problem {
  private readonly laws: FractureLaws;

  constructor(
    readonly system: System,
    readonly schedule: Schedule,
    readonly storage: Float64Array,
    /** The conditions before the start, and what each channel adds as it follows its course. */
    readonly before: Conditions,
    readonly patterns: Conditions[],
    readonly courses: Course[],
  ) {
    this.laws = new FractureLaws(system);
  }

  /** A pipe may turn turbulent at any time. */
  get isLinear(): boolean {
    const { plumbing, space } = this.system;
    const hasInertia = space.discretisation.model.fractures.some(
      ({ forchheimer, bodyForce }) => forchheimer > 0 || bodyForce,
    );
    return !hasInertia && plumbing.runs.size === 0 && !plumbing.passages.some(({ isDrain }) => isDrain);
  }

  conditionsAt(time: number): Conditions {
    return plus(
      this.before,
      this.patterns,
      this.courses.map((course) => courseAt(course, time)),
    );
  }

  /** Solves for the heads under these conditions, with whatever is not linear. `diagonal` is the storage over a step. */
  settle(
    { load, fixedHead }: Conditions,
    diagonal: CircuitData['diagonal'],
    guess?: Float64Array,
    tolerance?: number,
  ): CircuitSolution {
    const { circuit, plumbing } = this.system;
    circuit.diagonal = diagonal;
    circuit.fixedHead.set(fixedHead);
    for (const [k, node] of plumbing.nodes.entries())
      [node.supply, node.head] = [load[plumbing.firstNode + k], fixedHead[plumbing.firstNode + k]];
    this.laws.reload(load);
    const solved = this.laws.settle<CircuitSolution>((last) => {
      plumbing.apply(circuit);
      return settlePlumbing(plumbing, circuit, (inner = last) =>
        solveCircuit(circuit, { guess: inner?.head ?? guess, tolerance }),
      );
    });
    circuit.diagonal = null;
    return solved;
  }

  /** Each boundary's inflow, from the water that is given and that which the fixed nodes take in. */
  inflows(given: Float64Array, reaction: Float64Array): Float64Array {
    const inflows = given.slice();
    const { fixedBy } = this.system.circuit;
    for (let node = 0; node < fixedBy.length; node++)
      if (fixedBy[node] !== FREE) inflows[fixedBy[node]] += reaction[node];
    return inflows;
  }
}
