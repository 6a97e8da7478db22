import { hasRandomParts } from '../../scenario/geology/variation';
import { capitalised, ownersOf, type Parameter, parameterAt, parametersOf } from '../../scenario/parameters';
import type { Scenario } from '../../scenario/schema';

const MOST_LISTED = 12;

/** Lists the numbers of a model that can be asked for or drawn, each with its name and the heading of its group. */
export const numbersOf = (scenario: Scenario): [Parameter, string, string][] =>
  ownersOf(scenario, MOST_LISTED).flatMap(({ path, name }) =>
    parametersOf(scenario, path).map((own): [Parameter, string, string] => [own, capitalised(own.name), name]),
  );

/** A model with random parts can give each student another draw of them. */
export function seedOf(scenario: Scenario): [Parameter, string, string][] {
  const seed = hasRandomParts(scenario) && parameterAt(scenario, 'seed');
  return seed ? [[seed, 'Seed', 'Random parts']] : [];
}
