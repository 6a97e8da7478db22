// Converts between a scenario and the model that a step of an exercise keeps of it.
import type { Control, Exercise, Step } from './exercise';
import { compact, parseScenario } from './parse';
import type { Scenario } from './schema';
import type { View } from './view';

const defined = (fields: object) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));

export function modelOf(scenario: Scenario): Step['model'] {
  const view = defined({ ...scenario.view, present: undefined, step: undefined, lesson: undefined });
  const words = { $schema: undefined, version: undefined, title: undefined, notes: undefined, exercise: undefined };
  return defined({ ...compact(scenario), ...words, view: Object.keys(view).length > 0 ? view : undefined });
}

/** Gives a step's model as a scenario, with these words and this place among the steps. */
export function scenarioAt(
  { model }: Step,
  words: Pick<Scenario, 'title' | 'notes' | 'exercise'>,
  place: View,
): Scenario {
  const view = defined({ ...(model.view as View | undefined), ...place });
  return parseScenario(defined({ version: 1, ...model, ...words, view }));
}

/** A scenario and its view, whether the view is within it or beside it. */
type Shown = { exercise?: Exercise; view?: View };

/** Without an exercise to restrict it, a presentation keeps the handles. */
export const UNRESTRICTED: Control[] = [{ parameter: 'drag' }];

/** Steps are numbered from 1. */
export const openStep = ({ exercise, view }: Shown): number => Math.min(view?.step ?? 1, exercise?.steps?.length ?? 1);

/** Whether it is an exercise as students meet it, and not as the editor shows it. */
export const isForStudents = ({ exercise, view }: Shown): boolean => Boolean(exercise && view?.present && !view.lesson);

/** An exercise without steps is one step, on the scenario itself. */
export function stepsOf(scenario: Scenario): Step[] {
  const { steps, question, explanation, controls } = scenario.exercise ?? { controls: UNRESTRICTED };
  return steps ?? [{ ...defined({ question, explanation }), controls, model: modelOf(scenario) }];
}

/** In the editor the scenario itself is the open step's model. For a student it is only what they have tried. */
export function stepsAsWritten(scenario: Scenario): Step[] {
  const steps = stepsOf(scenario);
  const index = openStep(scenario) - 1;
  return isForStudents(scenario) ? steps : steps.with(index, { ...steps[index], model: modelOf(scenario) });
}

export const exerciseOf = (steps: Step[], { mathematics, homework }: Partial<Exercise> = {}): Exercise => ({
  controls: [],
  steps,
  ...defined({ mathematics, homework }),
});

/** Gives the exercise at the start of its first step, as students meet it. */
export function forStudents(scenario: Scenario): Scenario {
  const { title, notes, exercise } = scenario;
  const steps = stepsAsWritten(scenario);
  return scenarioAt(steps[0], { title, notes, exercise: exerciseOf(steps, exercise) }, { present: true });
}

/** An exercise without steps is given one, or what a student tries would become its start. */
export const withStart = (scenario: Scenario): Scenario =>
  isForStudents(scenario) && !scenario.exercise?.steps ? forStudents(scenario) : scenario;
