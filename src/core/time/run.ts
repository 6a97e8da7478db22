// A run is all of a transient scenario that is the same on every mesh: its forcings, its initial heads and its times.
import { LIMITS } from '../../scenario/limits';
import type { Scenario, Time } from '../../scenario/schema';
import { valuesPerTime } from '../../scenario/timeChecks';
import { toFormula } from '../model/formulas';
import type { Model } from '../model/model';
import { modelWith } from './conditions';
import { type Forcing, heldWellAmplitudes, UNIT_STEP } from './forcings';
import { scheduleOf } from './schedule';

export type Run = ReturnType<typeof planRun>;

/** Keeps every n-th time, counting back from the last, where n is `factor` rounded up. */
export function thinned(times: number[], factor: number): number[] {
  const stride = Math.ceil(factor) || 1;
  return times.filter((_, k) => (times.length - 1 - k) % stride === 0);
}

/** Gathers what every mesh shares. `model` has every forcing at 0. */
export function planRun(scenario: Scenario, time: Time, model: Model, forcings: Forcing[]) {
  const initial = time.initial === undefined ? undefined : toFormula(time.initial, 'time.initial', model);
  const schedule = scheduleOf(scenario, time, [
    ...forcings.map(({ amplitude }) => amplitude),
    ...heldWellAmplitudes(scenario, time.end),
    // Given initial heads may differ from the boundaries', which is a sudden change at t = 0, as a slug is.
    ...(initial || scenario.wells.some(({ slug }) => slug) ? [UNIT_STEP] : []),
  ]);
  const { times } = schedule;
  const outputs = time.outputs ?? thinned(times, (times.length * valuesPerTime(scenario)) / LIMITS.historyValues);
  // Each of these has one forcing at 1, and the others at 0.
  const unitModels = forcings.map((forcing) => modelWith(scenario, forcing));
  return { scenario, forcings, unitModels, initial, schedule, outputs };
}
