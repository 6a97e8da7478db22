import { expose } from 'comlink';
import { blockConductivities } from '../experiments/blockSizes';
import { calibrate, type FitProgress } from '../experiments/calibrate';
import { measureWithNoise, realise } from '../experiments/measure';
import { rightAnswer } from '../experiments/rightAnswer';
import { drill, pump } from '../experiments/survey';
import { upscale } from '../experiments/upscale';
import { adjustableAt } from '../scenario/adjustable';
import { InputError, unlessRefused } from '../scenario/errors';
import type { Scenario } from '../scenario/schema';

/** Errors lose their class on the way out of a worker, so a refusal is returned as a value. */
function fit(
  scenario: Scenario,
  parameters: { path: string; name: string }[],
  onStep: (progress: FitProgress) => unknown,
) {
  try {
    const adjustables = parameters.map(({ path, name }) => ({ ...adjustableAt(scenario, path), name }));
    return calibrate(scenario, adjustables, onStep);
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

// One refused case among many, such as a crack that becomes a barrier under `superposed`, leaves a gap rather than ending the run.
const api = {
  measure: (...args: Parameters<typeof measureWithNoise>) => unlessRefused(() => measureWithNoise(...args)),
  realise: (...args: Parameters<typeof realise>) => unlessRefused(() => realise(...args)),
  rightAnswer: (...args: Parameters<typeof rightAnswer>) => unlessRefused(() => rightAnswer(...args)),
  drill: (...args: Parameters<typeof drill>) => unlessRefused(() => drill(...args)),
  pump: (...args: Parameters<typeof pump>) => unlessRefused(() => pump(...args)),
  upscale,
  blockConductivities,
  fit,
};

export type ExploreApi = typeof api;

expose(api);
