// Between a scenario and the model that a step of an exercise keeps of it.
import type { Step } from './exercise';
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

/** A step's model, with these words and this place among the steps. */
export function scenarioAt(
  { model }: Step,
  words: Pick<Scenario, 'title' | 'notes' | 'exercise'>,
  place: View,
): Scenario {
  const view = defined({ ...(model.view as View | undefined), ...place });
  return parseScenario(defined({ version: 1, ...model, ...words, view }));
}
