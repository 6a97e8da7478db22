import { type CircuitSolution, CircuitSolver, solveCircuit } from '../linear/circuitSolver';
import type { Stopwatch } from '../stopwatch';
import { scoped } from '../workspace';
import { assemble, type System } from './assemble';
import { centreHeads } from './closed';
import { isClosed } from './conditions';
import type { Discretisation } from './discretisation';
import { FractureLaws } from './forchheimer';
import { hasDrains, isTurbulent, settlePlumbing } from './plumbing/settle';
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

/** Solves a system, and whatever is not linear in it. Must be called within a scope, which keeps the solver. */
export function solveSystem(
  system: System,
  {
    tolerance,
    start,
    counts = () => true,
  }: { tolerance?: number; start?: Float64Array; counts?: (facet: number) => boolean },
): Pick<Outcome, 'solved' | 'solver'> {
  const { circuit, plumbing } = system;
  let [solver, solves]: [CircuitSolver | undefined, number] = [undefined, 0];
  const solveLinear = (guess = start): CircuitSolution => {
    // The first matrix of a nonlinear model is far from the rest, and a drain changes it too much to keep its hierarchy.
    if (hasDrains(plumbing) || (solves++ === 0 && system.laws.size > 0) || isTurbulent(plumbing))
      return solveCircuit(circuit, { guess, tolerance });
    if (solver) return scoped(() => new CircuitSolver(circuit, solver).solve({ guess, tolerance }));
    solver = new CircuitSolver(circuit);
    return solver.solve({ guess, tolerance });
  };
  const solved = new FractureLaws(system).settle<CircuitSolution>((last) => {
    // The fractures' laws have just rewritten the circuit.
    if (last) plumbing.apply(circuit);
    return settlePlumbing(plumbing, circuit, (inner = last) => solveLinear(inner?.head));
  });
  if (isClosed(system.space.discretisation.model)) centreHeads(system, solved, counts);
  return { solved, solver: solves === 1 && system.laws.size === 0 && !isTurbulent(plumbing) ? solver : undefined };
}

/** Must be called within a scope, which keeps the solver. */
export function solveAndKeep(space: Space, clock: Stopwatch, tolerance?: number): Outcome {
  const system = clock.time('assemble', () => assemble(space));
  const found = clock.time('solve', () => solveSystem(system, { tolerance }));
  return { discretisation: space.discretisation, system, unknowns: space.size, ...found };
}

export const solveSteady = (space: Space, clock: Stopwatch): Outcome => ({
  ...scoped(() => solveAndKeep(space, clock)),
  solver: undefined,
});
