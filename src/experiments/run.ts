// One run for a script: a solve with the options that the command and the package share.
import type { Result as FlowResult, Solution } from '../core/results/solution';
import { solve } from '../core/solve';
import { InputError, refuse } from '../scenario/errors';
import { clause, inWords } from '../scenario/messages';
import { parseScenario } from '../scenario/parse';
import type { Scenario } from '../scenario/schema';
import { type TravelTimes, travelTimesOf } from './travelTimes';

export interface Result extends FlowResult {
  /** These are given on request. They are null if no water passes through the model, or the solve did not converge. */
  travelTimes?: TravelTimes | null;
}

export interface SolveOptions {
  /** Adds `travelTimes` to the result. The flow must be steady. */
  travelTimes?: boolean;
}

export interface RunOptions extends SolveOptions {
  /** This budget replaces the scenario's own, or its grid. */
  unknowns?: number;
}

/** One run among many gives its result, or else says why it has none. */
export type Outcome = { result: Result; error?: undefined } | { error: string; result?: undefined };

export function checkOptions({ time }: Scenario, { travelTimes }: RunOptions): void {
  if (travelTimes && time) refuse('time', 'travelTimesNeedSteadyFlow');
}

function withBudget(scenario: Scenario, unknowns: number): Scenario {
  const { cells: _cells, ...mesh } = scenario.mesh ?? {};
  return parseScenario({ ...scenario, mesh: { ...mesh, unknowns } });
}

export function solveRun(
  given: Scenario,
  options: RunOptions,
  listeners?: Parameters<typeof solve>[1],
): Solution & { result: Result } {
  checkOptions(given, options);
  const scenario = options.unknowns ? withBudget(given, options.unknowns) : given;
  const solution = solve(scenario, { ...listeners, withTransport: options.travelTimes || listeners?.withTransport });
  if (!options.travelTimes) return solution;
  const { result } = solution;
  const travelTimes = travelTimesOf(scenario, solution);
  const doubt = travelTimes ? !travelTimes.error && clause('travelTimesUnchecked') : clause('noTravelTimes');
  const warnings = doubt && result.converged ? [...result.warnings, inWords(doubt)] : result.warnings;
  return { ...solution, result: { ...result, warnings, travelTimes } };
}

/** A refusal, of the scenario or of its solve, becomes the outcome. A fault is thrown. */
export function outcomeOf(read: () => Scenario, options: RunOptions): Outcome {
  try {
    return { result: solveRun(read(), options).result };
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
}
