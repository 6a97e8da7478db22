import type { Scenario } from '../scenario/schema';
import { solveFitted } from './methods/fitted';
import { buildModel } from './model/build';
import type { Solution } from './solution';
import { Stopwatch } from './stopwatch';

/** Solves on ever finer meshes. Each pass is a function, so that a caller pays only for the solutions it looks at. */
export function solvePasses(scenario: Scenario): Generator<() => Solution> {
  const clock = new Stopwatch();
  return solveFitted(buildModel(scenario), scenario, clock);
}

export function solve(scenario: Scenario, onPass?: (count: number) => void): Solution {
  let last: (() => Solution) | undefined;
  let count = 0;
  for (const pass of solvePasses(scenario)) {
    last = pass;
    onPass?.(++count);
  }
  return last!();
}
