// The package's whole interface. Whatever is exported here must keep working, so it stays small.
import type { Result } from './core/results/solution';
import { solve as solveScenario } from './core/solve';
import { parseScenario } from './scenario/parse';
import type { Scenario, ScenarioInput } from './scenario/schema';

export { InputError } from './scenario/errors';
export type { Result, Scenario, ScenarioInput };
export { parseScenario };

/** The result that `fissure solve --json` prints. It blocks until done, and throws an InputError on bad input. */
export function solve(scenario: Scenario | ScenarioInput): Result {
  return solveScenario(parseScenario(scenario)).result;
}
