// The rules for a tracer that span several fields.
import { dimensionOf } from './defaults';
import { type Problem, problem } from './errors';
import { mentions } from './expression';
import { LIMITS } from './limits';
import type { Reason } from './messages';
import { takes } from './methods';
import type { Scenario } from './schema';

export function checkTracer(scenario: Scenario): Problem[] {
  const { tracer, time, domain, boundaries, wells, zones } = scenario;
  const problems: Problem[] = [];
  const fail = (path: string, ...reason: Reason) => problems.push(problem(path, ...reason));
  for (const list of ['boundaries', 'rivers', 'wells'] as const)
    for (const [index, { concentration = 0 }] of scenario[list].entries()) {
      const path = `${list}[${index}].concentration`;
      if (typeof concentration === 'string') {
        if (list === 'wells' && mentions(concentration, 'x', 'y', 'z')) fail(path, 'variesInSpace');
      } else if (typeof concentration === 'number' ? concentration < 0 : concentration.steps.some(([, c]) => c < 0))
        fail(path, 'negative');
    }
  if (!tracer) return problems;

  if (time) fail('tracer', 'tracerWithTime');
  if (!takes(scenario, 'tracer')) fail('method.kind', 'methodTakesNoTracer');
  const { outputs = [], releases = [], end } = tracer;
  const late = outputs.findIndex((output) => output > end);
  if (late >= 0) fail(`tracer.outputs[${late}]`, 'afterEnd', { end });
  const values = outputs.length * (boundaries.length + wells.length + zones.length + scenario.fractures.length);
  if (values > LIMITS.historyValues) fail('tracer.outputs', 'tracerTooLong', { values, limit: LIMITS.historyValues });
  const dimension = dimensionOf(domain);
  for (const [index, release] of releases.entries()) {
    const path = `tracer.releases[${index}]`;
    if (release.at.length !== dimension) fail(`${path}.at`, 'coordinateCount', { dimension });
    if ((release.time ?? 0) > end) fail(`${path}.time`, 'afterEnd', { end });
  }
  return problems;
}
