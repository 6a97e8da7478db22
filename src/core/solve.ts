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
import { type Forecast, forecastOf } from './forecast';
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

/** A solve that the fractures make longer than this is announced before it starts. */
const LONG_SECONDS = 30;

function* foretell(job: Job, method: Method): Events {
  const forecast = forecastOf(job.model, method, job);
  if (forecast.isTooLarge)
    refuse(
      job.model.fractures.length > 0 ? 'fractures' : 'zones',
      `need a mesh of about ${forecast.unknowns} unknowns, and the limit is ${LIMITS.unknowns}; ` +
        (forecast.suggestsNetwork ? 'use the network method, which leaves the rock out' : 'use fewer or smaller ones') +
        (job.cells ? ', or fewer mesh.cells' : ''),
    );
  if (forecast.seconds > LONG_SECONDS) yield { kind: 'long', forecast };
}

/** Solves on ever finer meshes. A method refuses what it cannot represent, with an InputError that says why. */
export function* solveEvents(scenario: Scenario, wanted: Wanted, withTransport = false): Events {
  try {
    const job = new Job(scenario, wanted, withTransport);
    const method = scenario.method ?? { kind: 'fitted' };
    yield* foretell(job, method);
    const events = runMethod(job, method);
    yield* scenario.tracer ? withTracer(job, scenario.tracer, events) : events;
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
  onLong?: (forecast: Forecast) => void;
  onPass?: (unknowns: number, share?: number) => void;
}

export function solve(scenario: Scenario, { withTransport, onLong, onPass }: SolveOptions = {}): Solution {
  for (const event of solveEvents(scenario, { kind: 'final' }, withTransport)) {
    if (event.kind === 'solution') return event.solution;
    if (event.kind === 'long') onLong?.(event.forecast);
    if (event.kind === 'progress') onPass?.(event.unknowns, event.share);
  }
  throw new Error('The method ended without a final pass.');
}
