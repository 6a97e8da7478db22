import type { Step } from '../scenario/exercise';
import type { ScenarioInput } from '../scenario/schema';

export type Setting = Omit<ScenarioInput, 'version'>;

/**
 * An exercise that ships with the app. Its text may hold mathematics between dollar signs, and every claim in it is
 * checked by test/verification/lessons.test.ts.
 */
export interface Lesson {
  id: string;
  title: string;
  summary: string;
  steps: (Required<Step> & { model: Setting })[];
}

export const LITRES = { flow: 'L/s' } as const;

export const tex = String.raw;
