// The rules for time and signals that span several fields.
import { DEFAULT_SAMPLES } from './defaults';
import { type Problem, problem } from './errors';
import { mentions } from './expression';
import { LIMITS } from './limits';
import type { Reason } from './messages';
import { takes } from './methods';
import type { Scenario } from './schema';
import { isSingle, sitesOf, varies } from './signals';

/** Counts the values that a history holds for each time that it reports. */
export const valuesPerTime = ({ probes, boundaries, wells, rivers }: Scenario): number =>
  probes.reduce(
    (sum, { points, samples }) => sum + (points?.length ?? samples ?? DEFAULT_SAMPLES),
    boundaries.length + rivers.length + 2 * wells.length,
  );

export function checkTime(scenario: Scenario): Problem[] {
  const { time, wells } = scenario;
  const problems: Problem[] = [];
  const fail = (path: string, ...reason: Reason) => problems.push(problem(path, ...reason));
  const sites = sitesOf(scenario);
  for (const site of sites) {
    const { path, signal } = site;
    if (!time && varies(signal)) fail(path, 'variesWithoutTime');
    if (isSingle(site) && typeof signal === 'string' && mentions(signal, 'x', 'y', 'z')) fail(path, 'variesInSpace');
  }
  for (const [index, { active }] of wells.entries()) {
    if (!active) continue;
    const path = `wells[${index}].active`;
    if (active[1] <= active[0]) fail(path, 'stopsBeforeStart', { start: active[0] });
    if (!time) fail(path, scenario.tracer ? 'activeWithTracer' : 'activeWithoutTime');
  }
  if (!time) return problems;

  const varying = sites.filter(({ signal }) => varies(signal));
  if (varying.length > LIMITS.signals) fail(varying[LIMITS.signals].path, 'tooManySignals', { limit: LIMITS.signals });
  if (!takes(scenario, 'time')) fail('method.kind', 'methodTakesNoTime');
  const { outputs = [], end } = time;
  const late = outputs.findIndex((output) => output > end);
  if (late >= 0) fail(`time.outputs[${late}]`, 'afterEnd', { end });
  const values = outputs.length * valuesPerTime(scenario);
  if (values > LIMITS.historyValues) fail('time.outputs', 'historyTooLong', { values, limit: LIMITS.historyValues });
  return problems;
}
