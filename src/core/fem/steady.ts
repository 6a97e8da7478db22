import { type CircuitSolution, CircuitSolver } from '../linear/circuitSolver';
import type { Stopwatch } from '../stopwatch';
import { assemble, type System } from './assemble';
import type { Discretisation } from './discretisation';
import { FractureLaws } from './forchheimer';
import type { Space } from './space';

/** A solved system. */
export interface Outcome {
  discretisation: Discretisation;
  system: System;
  solved: CircuitSolution;
  /** What was solved for, which need not be the system's nodes. */
  unknowns: number;
  /** Kept for further solves on the same circuit. */
  solver?: CircuitSolver;
}

export function solveSteady(space: Space, clock: Stopwatch, tolerance?: number): Outcome {
  const system = clock.time('assemble', () => assemble(space));
  let solver: CircuitSolver | undefined;
  const solved = clock.time('solve', () =>
    new FractureLaws(system).settle<CircuitSolution>((last) => {
      solver = new CircuitSolver(system.circuit);
      return solver.solve({ guess: last?.head, tolerance });
    }),
  );
  return { discretisation: space.discretisation, system, solved, unknowns: space.size, solver };
}
