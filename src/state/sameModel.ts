// Tells which edits change the answer, and which change the mesh.
import { isEqual } from '../geometry/isEqual';
import { COEFFICIENTS } from '../scenario/fieldTree';
import type { Scenario } from '../scenario/schema';

const modelIn = ({
  title: _title,
  notes: _notes,
  exercise: _exercise,
  view: _view,
  georeference: _place,
  ...model
}: Scenario) => model;

export const isSameModel = (a: Scenario, b: Scenario): boolean => a === b || isEqual(modelIn(a), modelIn(b));

/** One mesh serves two models that differ only in their coefficients. */
export const isSameMesh = (a: Scenario, b: Scenario): boolean => isEqual(modelIn(a), modelIn(b), COEFFICIENTS);

/** This key changes exactly when the answer may. An edit can put a scenario's fields in another order, so they are sorted. */
export const modelKey = (scenario: Scenario): string =>
  JSON.stringify(Object.entries(modelIn(scenario)).sort(([a], [b]) => (a < b ? -1 : 1)));
