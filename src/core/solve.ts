import type { Scenario } from '../scenario/schema';
import { solveFitted } from './methods/fitted';
import { buildModel } from './model/build';
import type { Pass, Solution } from './solution';
import { Stopwatch } from './stopwatch';

/** Solves on ever finer meshes. */
export function solvePasses(scenario: Scenario): Generator<Pass> {
  const clock = new Stopwatch();
  return solveFitted(buildModel(scenario), scenario, clock);
}

export interface SolveOptions {
  withTransport?: boolean;
  onPass?: (count: number) => void;
}

export function solve(scenario: Scenario, { withTransport, onPass }: SolveOptions = {}): Solution {
  let last: Pass | undefined;
  let count = 0;
  for (const pass of solvePasses(scenario)) {
    last = pass;
    onPass?.(++count);
  }
  return last!.solution(withTransport);
}
