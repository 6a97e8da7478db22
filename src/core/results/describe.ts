// From a solved discretisation to the Solution that every method returns.
import { readProbes } from './probes';
import type { Budget } from './ledger';
import { idleWarnings, NOT_CONVERGED } from './warnings';
import type { Vec3 } from '../../geometry/vector';
import type { CircuitSolution } from '../linear/circuitSolver';
import type { Pass, Result } from './solution';
import type { Stopwatch } from '../stopwatch';
import type { System } from '../fem/assemble';
import { type Surplus, waterBudget } from './budget';
import type { Discretisation } from '../fem/discretisation';
import { fractureField, rockField } from './fields';
import { type Sample, Sampler, valueAt } from '../fem/sampler';
import { buildTransport } from './balancedFlux';

export interface Outcome {
  discretisation: Discretisation;
  system: System;
  solved: CircuitSolution;
  /** What was solved for, which need not be the discretisation's nodes. */
  unknowns: number;
  surplus?: Surplus;
  /** The rock's head, where it is not linear between the nodes. */
  rockHeadAt?: (sample: Sample, point: Vec3) => number;
  warnings?: string[];
}

const budgetOf = ({ discretisation, system, solved, surplus }: Outcome): Budget =>
  waterBudget(discretisation, system, solved, surplus);

function headAt({ discretisation, solved, surplus, rockHeadAt }: Outcome, sample: Sample, point: Vec3): number {
  if (rockHeadAt && sample.facet < 0) return rockHeadAt(sample, point);
  const { nodes, weights, facet } = sample;
  const layers = facet < 0 ? 1 : nodes.length / discretisation.model.dimension;
  let head = valueAt(sample, solved.head);
  for (let i = 0; i < nodes.length && surplus; i++) {
    for (let j = i - (i % (nodes.length / layers)); j < i; j++)
      head += 4 * layers * weights[i] * weights[j] * surplus(nodes[i], nodes[j]);
  }
  return head;
}

/** Reads the head anywhere in the domain. On a fracture whose walls may differ, that is the fracture's own. */
export function headReader(outcome: Outcome): (point: Vec3) => number {
  const sampler = new Sampler(outcome.discretisation);
  return (point) =>
    headAt(
      outcome,
      sampler.at(point, (fill) => fill.splitsWalls),
      point,
    );
}

export function passOf(
  outcome: Outcome,
  isFinal: boolean,
  clock: Stopwatch,
  estimate: (budget: Budget) => Result['error'],
): Pass {
  const { discretisation, system, solved, unknowns } = outcome;
  const { model } = discretisation;
  return {
    unknowns,
    isFinal,
    solution(withTransport = false) {
      const water = budgetOf(outcome);
      const fills = [...new Set(discretisation.fractures.fills)];
      const meshed = new Set(fills.flatMap((fill) => fill.fractures.map(({ index }) => index)));
      const warnings = [
        ...idleWarnings(model, meshed, water),
        ...(outcome.warnings ?? []),
        ...(solved.converged ? [] : [NOT_CONVERGED]),
      ];
      const error = estimate(water);
      const probes = readProbes(model, headReader(outcome));
      const fields = {
        rock: rockField(discretisation, solved),
        fractures: fractureField(discretisation, system, solved),
      };
      const transport = withTransport ? buildTransport(discretisation, system, solved, fields, water) : undefined;
      const { iterations, converged } = solved;
      const result = { unknowns, iterations, converged, seconds: clock.read(), ...water, error, probes, warnings };
      return {
        result,
        isFinal,
        origin: model.origin,
        size: model.size,
        tolerance: model.tolerance,
        ...fields,
        transport,
      };
    },
  };
}

export const NO_ESTIMATE = (): Result['error'] => ({ flow: null, field: null });

export type Milestone = Pick<Result, 'unknowns' | 'boundaries'>;

export const milestoneOf = (outcome: Outcome): Milestone => ({
  unknowns: outcome.unknowns,
  boundaries: budgetOf(outcome).boundaries,
});

/** By Richardson's extrapolation from a coarser solve, for an error that falls as unknowns ^ -rate. */
export function extrapolated(
  coarser: Milestone | null,
  unknowns: number,
  rate: number,
): (budget: Budget) => Result['error'] {
  if (!coarser || coarser.unknowns > 0.8 * unknowns) return NO_ESTIMATE;
  return ({ boundaries, flow }) => {
    const before = coarser.boundaries;
    const heads = Object.values(boundaries).flatMap(({ meanHead }) => meanHead ?? []);
    const range = Math.max(...heads) - Math.min(...heads);
    const changes = Object.entries(boundaries).flatMap(([id, { inflow, meanHead }]) => [
      Math.abs(inflow - before[id].inflow) / flow || 0,
      range > 0 ? Math.abs((meanHead ?? 0) - (before[id].meanHead ?? meanHead ?? 0)) / range : 0,
    ]);
    return { flow: Math.max(...changes) / ((unknowns / coarser.unknowns) ** rate - 1), field: null };
  };
}
