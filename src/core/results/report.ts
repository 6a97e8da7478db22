import type { Vec3 } from '../../geometry/vector';
import type { Material } from '../fem/material';
import type { Model } from '../model/model';
import type { Stopwatch } from '../stopwatch';
import type { Budget } from './budget';
import type { Result, Solution } from './solution';
import type { TransportField } from './transportField';
import { idleWarnings, overBudget } from './warnings';

/** What a method found on one mesh. */
export interface Findings
  extends Pick<Result, 'answer' | 'iterations' | 'converged' | 'error' | 'network' | 'warnings'>,
    Pick<Solution, 'rock' | 'fractures'> {
  budget: Budget;
  /** Of each facet. */
  materials: Material[];
  headAt(point: Vec3): number | null;
  transport(): TransportField;
}

interface Pass {
  unknowns: number;
  isFinal: boolean;
  /** The most that should have been used, if there was such a budget. */
  budget: number | null;
  withTransport: boolean;
}

/** The one place where a Result is put together. */
export function buildSolution(model: Model, findings: Findings, pass: Pass, clock: Stopwatch): Solution {
  const { answer, iterations, converged, budget, error, network, rock, fractures } = findings;
  const { unknowns, isFinal } = pass;
  const probes = Object.fromEntries(
    model.probes.map(({ id, points }) => [
      id,
      points.map((point) => (model.contains(point) ? findings.headAt(point) : null)),
    ]),
  );
  const warnings = [
    ...findings.warnings,
    ...idleWarnings(model, findings.materials, budget, network !== undefined),
    ...overBudget(unknowns, pass.budget),
    ...(converged ? [] : ['The solver did not converge: do not trust these numbers.']),
  ];
  const transport = pass.withTransport ? findings.transport() : undefined;
  const result = {
    answer,
    unknowns,
    iterations,
    converged,
    seconds: clock.read(),
    ...budget,
    error,
    probes,
    ...(network && { network }),
    warnings,
  };
  return {
    result,
    isFinal,
    origin: model.origin,
    size: model.size,
    tolerance: model.tolerance,
    rock,
    fractures,
    transport,
  };
}
