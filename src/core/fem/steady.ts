import { type CircuitSolution, CircuitSolver, solveCircuit } from '../linear/circuitSolver';
import type { Stopwatch } from '../stopwatch';
import { scoped } from '../workspace';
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
  /** For further solves on the same circuit, within the scope that made it. */
  solver?: CircuitSolver;
}

/** Must be called within a scope, which keeps the solver. */
export function solveAndKeep(space: Space, clock: Stopwatch, tolerance?: number): Outcome {
  const system = clock.time('assemble', () => assemble(space));
  let solver: CircuitSolver | undefined;
  const solved = clock.time('solve', () =>
    new FractureLaws(system).settle<CircuitSolution>((last) => {
      if (!last && system.laws.size > 0) return solveCircuit(system.circuit, { tolerance });
      // After the first of Newton's steps the matrix changes little, and its hierarchy serves the rest.
      if (solver)
        return scoped(() => new CircuitSolver(system.circuit, solver).solve({ guess: last?.head, tolerance }));
      solver = new CircuitSolver(system.circuit);
      return solver.solve({ guess: last?.head, tolerance });
    }),
  );
  return {
    discretisation: space.discretisation,
    system,
    solved,
    unknowns: space.size,
    solver: system.laws.size > 0 ? undefined : solver,
  };
}

export const solveSteady = (space: Space, clock: Stopwatch): Outcome => ({
  ...scoped(() => solveAndKeep(space, clock)),
  solver: undefined,
});
