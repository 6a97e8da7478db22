// From a solved discretisation to its findings.
import type { Vec3 } from '../../geometry/vector';
import { Sampler } from '../fem/sampler';
import type { Outcome } from '../fem/steady';
import { buildTransport } from './balancedFlux';
import { waterBudget } from './budget';
import { fractureField, rockField } from './fields';
import type { Budget } from './ledger';
import type { Findings } from './report';
import type { Result } from './solution';

/** Reads the head anywhere in the domain. On a fracture whose walls may differ, that is the fracture's own. */
export function headReader({ discretisation, system, solved }: Outcome): (point: Vec3) => number {
  const sampler = new Sampler(discretisation);
  return (point) =>
    system.space.headAt(
      sampler.at(point, (material) => material.splitsWalls),
      point,
      solved.head,
    );
}

export type Estimate = (budget: Budget) => Result['error'];

export const NO_ESTIMATE: Estimate = () => ({ flow: null, field: null });

export function findingsOf(outcome: Outcome, estimate = NO_ESTIMATE, warnings: string[] = []): Findings {
  const { discretisation, system, solved } = outcome;
  const budget = waterBudget(outcome);
  const fields = { rock: rockField(discretisation, solved), fractures: fractureField(discretisation, system, solved) };
  return {
    iterations: solved.iterations,
    converged: solved.converged,
    budget,
    error: estimate(budget),
    materials: discretisation.fractures.materials,
    warnings,
    headAt: headReader(outcome),
    ...fields,
    transport: () => buildTransport(discretisation, system, solved, fields, budget),
  };
}

/** What is kept of one solve, to judge the next by. */
export type Summary = Pick<Result, 'unknowns' | 'boundaries'>;

export const summaryOf = (outcome: Outcome): Summary => ({
  unknowns: outcome.unknowns,
  boundaries: waterBudget(outcome).boundaries,
});

/** By Richardson's extrapolation from a coarser solve, for an error that falls as unknowns ^ -rate. */
export function extrapolated(coarser: Summary | null, unknowns: number, rate: number): Estimate {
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
