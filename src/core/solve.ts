// The engine's entry: a scenario goes in, and events come out as its method solves on ever finer meshes.
import { refuse } from '../scenario/errors';
import { LIMITS } from '../scenario/limits';
import { takes, traitsOf } from '../scenario/methods';
import type { Scenario } from '../scenario/schema';
import { networkDomain, rockDomain } from './adaptive/domain';
import { solveAdaptively } from './adaptive/driver';
import { steadyAnalysis, steadyDraft } from './adaptive/steady';
import { transientAnalysis } from './adaptive/transient';
import { checkMethodTakes } from './capabilities';
import { type Events, Job, meshFor, type Wait, type Wanted } from './job';
import { announcingLongSolve } from './longSolve';
import { solveHexahedral } from './methods/hexahedral';
import { withIsochrones } from './methods/isochrones';
import { solveSuperposed } from './methods/superposed';
import { withTracer } from './methods/tracer';
import { solveTwoGrid } from './methods/twoGrid';
import type { Solution } from './results/solution';
import { checkSize, checkSizeOfSample } from './sizeEstimate';
import { modelWith } from './time/conditions';
import { exceedsMemory } from './workspace';

/** Chooses the method. `fitted` and `network` share the adaptive loop, and differ only in their Domain. */
function* solveFlow(job: Job): Events {
  const { scenario, wanted, clock } = job;
  const { method, time } = scenario;
  const hasRock = takes(scenario, 'rock');
  const traits = traitsOf(scenario);
  const model = time ? modelWith(scenario) : job.model;
  checkMethodTakes(traits, model);
  if (traits.isAdaptive && hasRock && !time && wanted.kind === 'draft') {
    yield steadyDraft(job);
    return;
  }
  switch (method?.kind) {
    case 'superposed':
      return yield* solveSuperposed(job, method);
    case 'two-grid':
      return yield* solveTwoGrid(job, method);
    case 'hexahedral':
      return yield* solveHexahedral(job, method);
    default: {
      const domain = clock.time('mesh', () =>
        hasRock ? rockDomain(model, traits.order, job.cuts) : networkDomain(model, job.cuts),
      );
      yield* solveAdaptively(job, domain, time ? transientAnalysis(job, domain, time) : steadyAnalysis(job, domain));
    }
  }
}

/**
 * Solves, as a series of events. A model that is too large, or that its method cannot represent, is refused with an
 * InputError that says why.
 */
export function* solveEvents(scenario: Scenario, wanted: Wanted, withTransport = false): Events {
  try {
    checkSizeOfSample({ ...scenario, mesh: meshFor(scenario, wanted) });
    const job = new Job(scenario, wanted, withTransport);
    const size = checkSize(job.model, job.scenario);
    const flow = scenario.isochrones?.length ? withIsochrones(job, solveFlow(job)) : solveFlow(job);
    yield* announcingLongSolve(job, size, scenario.tracer ? withTracer(job, scenario.tracer, flow) : flow);
  } catch (error) {
    if (!exceedsMemory(error)) throw error;
    refuse('fractures', 'noRoomForMesh', { limit: LIMITS.unknowns });
  }
}

interface SolveOptions {
  withTransport?: boolean;
  onLong?: (wait: Wait) => void;
  onPass?: (unknowns: number, share?: number) => void;
}

/** Solves to the end on this thread, and returns only the final solution. */
export function solve(scenario: Scenario, { withTransport, onLong, onPass }: SolveOptions = {}): Solution {
  for (const event of solveEvents(scenario, { kind: 'final' }, withTransport)) {
    if (event.kind === 'solution') return event.solution;
    if (event.kind === 'long') onLong?.(event.wait);
    if (event.kind === 'progress') onPass?.(event.unknowns, event.share);
  }
  throw new Error('The method ended without a final pass.');
}
