import { asExercise, LESSONS, stepScenario } from '../lessons';
import type { Lesson } from '../lessons/lesson';
import type { Scenario } from '../scenario/schema';
import { scenarioAt } from '../scenario/steps';
import { refuseWith } from '../scenario/errors';
import { visit } from './autosave';
import { openScenario, patched, useDocument, wholeScenario } from './document';
import { dismissNotice, setTool, showDialog } from './page';

export function openLesson(id: string, step: number): void {
  const lesson = LESSONS.find((candidate) => candidate.id === id);
  if (!lesson?.steps[step - 1])
    refuseWith('', `There is no step ${step} of a lesson "${id}". The Lessons button lists them all.`);
  const scenario = stepScenario(lesson, step);
  showDialog(null);
  dismissNotice();
  setTool('select');
  const view = patched(scenario.view ?? {}, { present: useDocument.getState().view.present });
  visit(() => openScenario({ ...scenario, view }));
}

export function lessonStart(id: string): Scenario | undefined {
  const lesson = LESSONS.find((candidate) => candidate.id === id);
  return lesson && stepScenario(lesson, 1);
}

export const openLessonAt = (address: URLSearchParams): void =>
  openLesson(address.get('lesson') ?? '', Number(address.get('step') ?? 1));

/** Opens a lesson as an exercise of the user's own, which they can change. */
export function copyLesson(lesson: Lesson, step: number): void {
  const exercise = asExercise(lesson);
  openScenario(scenarioAt(exercise.steps![step - 1], { title: lesson.title, exercise }, { step }));
}

/** Keeps the model as it is, now with the whole editor. */
export function leaveLesson(): void {
  const { exercise: _exercise, view = {}, ...scenario } = wholeScenario();
  visit(() => openScenario({ ...scenario, view: patched(view, { lesson: undefined, present: undefined }) }));
}
