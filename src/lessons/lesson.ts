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
  steps: (Step & Required<Pick<Step, 'text' | 'question' | 'task' | 'explanation'>> & { model: Setting })[];
}

/** A wrong choice says why it is wrong. The step's explanation serves the right one. */
type Choice = { text: string; reason: string } | { text: string; isRight: true };

/** A lesson is written with its right choices marked, so that nobody has to count them. */
export interface LessonText extends Omit<Lesson, 'steps'> {
  steps: (Omit<Lesson['steps'][number], 'choices' | 'answer'> & { choices?: Choice[] })[];
}

/** Gives the two points of a straight fracture. */
export const between = (from: number[], to: number[]): number[][] => [from, to];

export const LITRES = { flow: 'L/s' } as const;

export const tex = String.raw;
