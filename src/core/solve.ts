import { refuse } from '../scenario/errors';
import { LIMITS } from '../scenario/limits';
import type { Method, Scenario } from '../scenario/schema';
import { type Events, Job, type Wanted } from './job';
import { solveFitted } from './methods/fitted';
import { solveHexahedral } from './methods/hexahedral';
import { solveNetwork } from './methods/network';
import { solveSuperposed } from './methods/superposed';
import { solveTwoGrid } from './methods/twoGrid';
import type { Solution } from './results/solution';
import { TooLarge } from './workspace';

function runMethod(job: Job, method: Method): Events {
  switch (method.kind) {
    case 'fitted':
      return solveFitted(job, method);
    case 'superposed':
      return solveSuperposed(job, method);
    case 'two-grid':
      return solveTwoGrid(job, method);
    case 'network':
      return solveNetwork(job);
    case 'hexahedral':
      return solveHexahedral(job, method);
  }
}

/** Solves on ever finer meshes. A method refuses what it cannot represent, with an InputError that says why. */
export function* solveEvents(scenario: Scenario, wanted: Wanted, withTransport = false): Events {
  try {
    yield* runMethod(new Job(scenario, wanted, withTransport), scenario.method ?? { kind: 'fitted' });
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    refuse(
      'fractures',
      `need a mesh of more than the limit of ${LIMITS.unknowns} unknowns, or of more memory than there is`,
    );
  }
}

interface SolveOptions {
  withTransport?: boolean;
  onPass?: (unknowns: number) => void;
}

export function solve(scenario: Scenario, { withTransport, onPass }: SolveOptions = {}): Solution {
  for (const event of solveEvents(scenario, { kind: 'final' }, withTransport)) {
    if (event.kind === 'solution') return event.solution;
    if (event.kind === 'progress') onPass?.(event.unknowns);
  }
  throw new Error('The method ended without a final pass.');
}
