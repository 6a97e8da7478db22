import type { Control, ScenarioInput } from '../scenario/schema';

export type Setting = Omit<ScenarioInput, 'version'>;

/** Text may hold mathematics between dollar signs. Every claim in it is checked by test/verification/lessons.test.ts. */
export interface Step {
  text: string;
  question: string;
  choices: string[];
  /** The index of the right choice. */
  answer: number;
  task: string;
  why: string;
  scenario: Setting;
  controls: Control[];
}

export interface Lesson {
  id: string;
  title: string;
  summary: string;
  steps: Step[];
}
