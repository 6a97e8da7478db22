import type { Vec3 } from '../../geometry/vector';
import type { Material } from '../fem/material';
import { isInHole } from '../model/lines';
import type { Model } from '../model/model';
import type { Stopwatch } from '../stopwatch';
import type { Budget } from './budget';
import { geometryWarnings } from './geometryWarnings';
import type { Ground } from './ground';
import { withFeeders } from './lines';
import type { Result, Solution } from './solution';
import type { TransportField } from './transportField';
import { idleWarnings, overBudget } from './warnings';

/** What a method found on one mesh. */
export interface Findings
  extends Pick<Result, 'answer' | 'iterations' | 'converged' | 'error' | 'network' | 'warnings'>,
    Pick<Solution, 'rock' | 'fractures' | 'pipes' | 'boreholes' | 'springs'> {
  pipeResults: Result['pipes'];
  budget: Budget;
  /** Of each facet. */
  materials: Material[];
  headAt(point: Vec3): number | null;
  /** What to add to that close to a borehole or a pipe. */
  nearField(point: Vec3): number;
  transport(): TransportField;
  ground(): Ground;
}

interface Pass {
  unknowns: number;
  isFinal: boolean;
  /** The most that should have been used, if there was such a budget. */
  budget: number | null;
  withTransport: boolean;
}

/** From one metre of a 2D model to the whole of it. */
function thickened({ answer, budget }: Findings, thickness: number): Pick<Findings, 'answer' | 'budget'> {
  const each = <Entry>(entries: Record<string, Entry>, scaled: (entry: Entry) => Entry) =>
    Object.fromEntries(Object.entries(entries).map(([id, entry]) => [id, scaled(entry)]));
  const factor = answer.quantity === 'flow' ? thickness : 1;
  return {
    answer: { ...answer, value: factor * answer.value, low: factor * answer.low, high: factor * answer.high },
    budget: {
      ...budget,
      boundaries: each(budget.boundaries, (entry) => ({ ...entry, inflow: thickness * entry.inflow })),
      boreholes: each(budget.boreholes, (entry) => ({ ...entry, rate: thickness * entry.rate })),
      wells: thickness * budget.wells,
      sources: thickness * budget.sources,
      flow: thickness * budget.flow,
    },
  };
}

/** The one place where a Result is put together. */
export function buildSolution(model: Model, findings: Findings, pass: Pass, clock: Stopwatch): Solution {
  const { iterations, error, network, rock, fractures, pipes, boreholes, springs } = findings;
  const { answer, budget } = thickened(findings, model.thickness);
  const converged = findings.converged && Number.isFinite(answer.value);
  const headAt = (point: Vec3): number | null => {
    const hole = model.lines.find((line) => line.boundary >= 0 && isInHole(line, point));
    if (hole) return budget.boreholes[hole.id].head;
    const head = model.contains(point) ? findings.headAt(point) : null;
    return head === null ? null : head + findings.nearField(point);
  };
  const { unknowns, isFinal } = pass;
  const probes = Object.fromEntries(model.probes.map(({ id, points }) => [id, points.map(headAt)]));
  const warnings = [
    ...findings.warnings,
    ...geometryWarnings(model),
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
    boreholes: withFeeders(budget.boreholes, boreholes),
    pipes: findings.pipeResults,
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
    thickness: model.thickness,
    rock,
    fractures,
    pipes,
    boreholes,
    springs,
    transport,
  };
}
