// Refuses a model that is too large before any mesh is made, and announces a long solve before the time is spent.
import { DEFAULT_UNKNOWNS } from '../scenario/defaults';
import { refuse } from '../scenario/errors';
import { LIMITS } from '../scenario/limits';
import type { Method, Scenario } from '../scenario/schema';
import { Duration } from './duration';
import { type Forecast, forecastOf, type Wait } from './forecast';
import { type Events, type Job, meshFor, type SolveEvent, type Wanted } from './job';
import { GROWTH } from './mesh/adapt';
import type { Model } from './model/model';
import { standInFor } from './model/standIn';

const LONG_SECONDS = 30;
/** About this long may be spent on learning whether refining will stop early. */
const TRIAL_SECONDS = 2;

function checkedForecast(model: Model, method: Method, mesh: Scenario['mesh'] = {}): Forecast {
  const { unknowns: budget = DEFAULT_UNKNOWNS, cells } = mesh;
  const forecast = forecastOf(model, method, { budget, cells });
  if (forecast.unavoidable > LIMITS.unknowns)
    refuse(
      model.fractures.length > 0 ? 'fractures' : 'zones',
      `need a mesh of about ${forecast.unknowns} unknowns, and the limit is ${LIMITS.unknowns}; ` +
        (forecast.suggestsNetwork ? 'use the network method, which leaves the rock out' : 'use fewer or smaller ones') +
        (cells ? ', or fewer mesh.cells' : ''),
    );
  return forecast;
}

/** Refuses a vast model that is past a limit, without building all of its fractures. */
export function refuseAtSight(scenario: Scenario, method: Method, wanted: Wanted): void {
  const standIn = standInFor(scenario);
  if (standIn) checkedForecast(standIn, method, meshFor(scenario, wanted));
}

/** The long wait that is still to come after an event, once that can be told. */
function waitAfter(event: SolveEvent, job: Job, duration: Duration): Wait | null {
  const isPass = event.kind === 'progress' && event.share === undefined;
  const isEarlyPicture = event.kind === 'solution' && !event.solution.isFinal;
  if (!isPass && !isEarlyPicture) return null;
  if (job.tolerance === 0) return duration.on(duration.most);
  const { unknowns } = event.kind === 'solution' ? event.solution.result : event;
  const spent = duration.flowSeconds(unknowns);
  // The first passes say little of how fast the error will fall. Later it falls as the square of the cells' size.
  if (spent < TRIAL_SECONDS / 2) return null;
  const growth = (job.doubt / job.tolerance) ** (job.model.dimension / 2);
  const passes = Math.ceil(Math.log(growth) / Math.log(GROWTH));
  const wait = duration.on(Math.min(unknowns * GROWTH ** passes, duration.most));
  return wait.seconds - spent > LONG_SECONDS ? wait : null;
}

/** A method's events, with a `long` one among them if it will be. */
export function* foretold(job: Job, method: Method, events: Events): Events {
  const least = checkedForecast(job.model, method, job.scenario.mesh);
  const duration = new Duration(job, method, least);
  const whole = duration.on(duration.most);
  if (whole.seconds <= LONG_SECONDS) return yield* events;
  // Refining stops short of the budget if a pass is exact, or meets the tolerance.
  const refines = !job.cells && (method.kind === 'fitted' || method.kind === 'network');
  const mayStopEarly = refines && (job.tolerance > 0 || !job.scenario.time);
  if (!mayStopEarly || duration.on(least.unknowns).seconds > TRIAL_SECONDS) {
    yield { kind: 'long', wait: whole };
    return yield* events;
  }
  let wait: Wait | null = null;
  for (const event of events) {
    if (!wait && (wait = waitAfter(event, job, duration))) yield { kind: 'long', wait };
    yield event;
  }
}
