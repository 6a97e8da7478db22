import { expose } from 'comlink';
import { calibrate, type Calibration } from '../experiments/calibrate';
import { measureWithNoise, realise } from '../experiments/measure';
import { upscale } from '../experiments/upscale';
import { adjustableAt } from '../scenario/adjustable';
import { InputError } from '../scenario/errors';
import type { Scenario } from '../scenario/schema';

/** One refused case among many, such as a crack that becomes a barrier under `superposed`, leaves a gap rather than ending the run. */
const orNull =
  <Args extends unknown[], Value>(work: (...args: Args) => Value) =>
  (...args: Args): Value | null => {
    try {
      return work(...args);
    } catch (error) {
      if (error instanceof InputError) return null;
      throw error;
    }
  };

function fit(
  scenario: Scenario,
  parameters: { path: string; name: string }[],
  onStep: (rms: number) => unknown,
): Calibration {
  const search = calibrate(
    scenario,
    parameters.map(({ path, name }) => ({ ...adjustableAt(scenario, path), name })),
  );
  let step = search.next();
  for (; !step.done; step = search.next()) onStep(step.value);
  return step.value;
}

const api = { measure: orNull(measureWithNoise), realise: orNull(realise), upscale, fit };

export type ExploreApi = typeof api;

expose(api);
