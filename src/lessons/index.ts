import type { Exercise } from '../scenario/exercise';
import type { Scenario } from '../scenario/schema';
import { modelOf, scenarioAt } from '../scenario/steps';
import { cubicLaw } from './cubicLaw';
import { darcy } from './darcy';
import { karst } from './karst';
import type { Lesson } from './lesson';
import { matrixDiffusion } from './matrixDiffusion';
import { barriers, orientation } from './oneFracture';
import { percolation } from './percolation';
import { pumpingTest } from './pumpingTest';
import { recession } from './recession';
import { trust } from './trust';
import { wells } from './wells';

export const LESSONS: Lesson[] = [
  darcy,
  orientation,
  barriers,
  cubicLaw,
  percolation,
  karst,
  wells,
  pumpingTest,
  recession,
  matrixDiffusion,
  trust,
];

/** Steps count from 1. It names its lesson rather than holding all the steps, so that its link stays short. */
export function stepScenario({ id, title, steps }: Lesson, number: number): Scenario {
  const step = steps[number - 1];
  return scenarioAt(
    step,
    { title, notes: undefined, exercise: { controls: step.controls } },
    { lesson: { id, step: number } },
  );
}

/** As a teacher would have written it. */
export const asExercise = (lesson: Lesson): Exercise => ({
  controls: [],
  mathematics: true,
  steps: lesson.steps.map((step, index) => ({ ...step, model: modelOf(stepScenario(lesson, index + 1)) })),
});
