import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import type { Scenario } from '../../scenario/schema';
import type { Model } from '../model/model';
import type { Budget } from './ledger';

const MOST_NAMED = 5;

export function nameSome(ids: string[]): string {
  const named = ids.slice(0, MOST_NAMED).map((id) => `"${id}"`);
  return named.join(', ') + (ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : '');
}

/** What the scenario holds that had no effect. `meshed` holds the scenario's indices of the fractures that had one. */
export function idleWarnings(
  model: Model,
  meshed: ReadonlySet<number>,
  { boundaries }: Budget,
  whyIdle = 'Off its side or covered by a later entry',
): string[] {
  const warnings: string[] = [];
  const lost = model.fractures.filter(({ index }) => !meshed.has(index));
  const tiny = lost.filter(({ span }) => span < 10 * model.tolerance).map(({ id }) => id);
  const outside = lost.filter(({ span }) => span >= 10 * model.tolerance).map(({ id }) => id);
  const idle = model.boundaries.filter(({ id }) => boundaries[id].meanHead === null).map(({ id }) => id);
  if (outside.length > 0) warnings.push(`Outside the domain, and so without effect: fracture ${nameSome(outside)}.`);
  if (tiny.length > 0) warnings.push(`Too small beside the domain to have an effect: fracture ${nameSome(tiny)}.`);
  if (idle.length > 0) warnings.push(`${whyIdle}, and so without effect: boundary ${nameSome(idle)}.`);
  return warnings;
}

export function overBudget(unknowns: number, mesh: Scenario['mesh']): string[] {
  const budget = mesh?.unknowns ?? DEFAULT_UNKNOWNS;
  if (mesh?.cells || unknowns <= budget) return [];
  return [
    `The geometry alone needs ${unknowns} unknowns, more than the budget of ${budget}. This is the coarsest mesh that holds it, so expect a rough answer; raise mesh.unknowns.`,
  ];
}

export const NOT_CONVERGED = 'The solver did not converge: do not trust these numbers.';
