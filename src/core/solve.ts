import { refuse } from '../scenario/errors';
import { LIMITS } from '../scenario/limits';
import type { Method, Scenario } from '../scenario/schema';
import { type Events, Job, type Wanted } from './job';
import { solveFitted } from './methods/fitted';
import { solveHexahedral } from './methods/hexahedral';
import { solveNetwork } from './methods/network';
import { solveSuperposed } from './methods/superposed';
import { solveInTime } from './methods/transient';
import { withTracer } from './methods/tracer';
import { solveTwoGrid } from './methods/twoGrid';
import type { Wait } from './forecast';
import { foretold, refuseAtSight } from './foretell';
import { isOutOfMemory } from './outOfMemory';
import type { Solution } from './results/solution';
import { TooLarge } from './workspace';

function runMethod(job: Job, method: Method): Events {
  const { time } = job.scenario;
  if (time) return solveInTime(job, time, method.kind === 'network');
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
    const method = scenario.method ?? { kind: 'fitted' };
    refuseAtSight(scenario, method, wanted);
    const job = new Job(scenario, wanted, withTransport);
    const events = foretold(job, method, runMethod(job, method));
    yield* scenario.tracer ? withTracer(job, scenario.tracer, events) : events;
  } catch (error) {
    if (!(error instanceof TooLarge || isOutOfMemory(error))) throw error;
    refuse(
      'fractures',
      `need a mesh of more than the limit of ${LIMITS.unknowns} unknowns, or of more memory than there is`,
    );
  }
}

interface SolveOptions {
  withTransport?: boolean;
  onLong?: (wait: Wait) => void;
  onPass?: (unknowns: number, share?: number) => void;
}

export function solve(scenario: Scenario, { withTransport, onLong, onPass }: SolveOptions = {}): Solution {
  for (const event of solveEvents(scenario, { kind: 'final' }, withTransport)) {
    if (event.kind === 'solution') return event.solution;
    if (event.kind === 'long') onLong?.(event.wait);
    if (event.kind === 'progress') onPass?.(event.unknowns, event.share);
  }
  throw new Error('The method ended without a final pass.');
}
