import { DEFAULT_UNKNOWNS } from '../scenario/defaults';
import type { Scenario } from '../scenario/schema';
import { draftFitted, solveFitted } from './methods/fitted';
import { solveHexahedral } from './methods/hexahedral';
import { solveNetwork } from './methods/network';
import { solveSuperposed } from './methods/superposed';
import { solveTwoGrid } from './methods/twoGrid';
import { buildModel } from './model/build';
import type { Pass, Solution, Step } from './results/solution';
import { Stopwatch } from './stopwatch';

/** Solves on ever finer meshes. A method refuses what it cannot represent, with an InputError that says why. */
export function solveSteps(scenario: Scenario, isDraft = false): Iterable<Step> {
  const clock = new Stopwatch();
  const model = buildModel(scenario);
  const { method = { kind: 'fitted' }, mesh } = scenario;
  switch (method.kind) {
    case 'fitted':
      return isDraft
        ? [draftFitted(model, mesh?.unknowns ?? DEFAULT_UNKNOWNS, clock)]
        : solveFitted(model, method, mesh, clock);
    case 'superposed':
      return solveSuperposed(model, method, mesh, clock);
    case 'two-grid':
      return solveTwoGrid(model, method, mesh, clock);
    case 'network':
      return solveNetwork(model, mesh, clock);
    case 'hexahedral':
      return solveHexahedral(model, method, mesh, clock);
  }
}

export interface SolveOptions {
  withTransport?: boolean;
  onPass?: (unknowns: number) => void;
}

export function solve(scenario: Scenario, { withTransport, onPass }: SolveOptions = {}): Solution {
  let last: Pass | undefined;
  for (const step of solveSteps(scenario)) {
    if ('circuits' in step) continue;
    last = step.isFinal ? step : undefined;
    onPass?.(step.unknowns);
  }
  return last!.solution(withTransport);
}
