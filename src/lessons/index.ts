import type { Exercise } from '../scenario/exercise';
import type { Scenario } from '../scenario/schema';
import { modelOf, scenarioAt } from '../scenario/steps';
import { channelling } from './channelling';
import { cubicLaw } from './cubicLaw';
import { darcy } from './darcy';
import { hiddenSite } from './hiddenSite';
import { karst } from './karst';
import type { Lesson, LessonText } from './lesson';
import { matrixDiffusion } from './matrixDiffusion';
import { barriers, orientation } from './oneFracture';
import { percolation } from './percolation';
import { pumpingTest } from './pumpingTest';
import { recession } from './recession';
import { representativeVolume } from './representativeVolume';
import { springs } from './springs';
import { stress } from './stress';
import { trust } from './trust';
import { wells } from './wells';

function lessonOf({ steps, ...about }: LessonText): Lesson {
  const numbered = steps.map(({ choices, ...step }) => ({
    ...step,
    ...(choices && {
      choices: choices.map((choice) => ('isRight' in choice ? { text: choice.text } : choice)),
      answer: choices.findIndex((choice) => 'isRight' in choice),
    }),
  }));
  return { ...about, steps: numbered };
}

export const LESSONS: Lesson[] = [
  darcy,
  orientation,
  barriers,
  cubicLaw,
  stress,
  percolation,
  representativeVolume,
  springs,
  karst,
  wells,
  pumpingTest,
  recession,
  matrixDiffusion,
  channelling,
  trust,
  hiddenSite,
].map(lessonOf);

/** Steps count from 1. The scenario names its lesson rather than holding all the steps, so that its link stays short. */
export function stepScenario({ id, title, steps }: Lesson, number: number): Scenario {
  const step = steps[number - 1];
  return scenarioAt(
    step,
    { title, notes: undefined, exercise: { controls: step.controls } },
    { lesson: { id, step: number } },
  );
}

/** Gives the lesson as an exercise that a teacher might have written. */
export const asExercise = (lesson: Lesson): Exercise => ({
  controls: [],
  mathematics: true,
  steps: lesson.steps.map((step, index) => ({ ...step, model: modelOf(stepScenario(lesson, index + 1)) })),
});
