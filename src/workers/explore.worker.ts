import { expose } from 'comlink';
import { measure, realise } from '../experiments/measure';
import { upscale } from '../experiments/upscale';
import { InputError } from '../scenario/errors';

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

const api = { measure: orNull(measure), realise: orNull(realise), upscale };

export type ExploreApi = typeof api;

expose(api);
