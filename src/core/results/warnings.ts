import type { Scenario } from '../../scenario/schema';
import type { Material } from '../fem/material';
import { isBorehole, type Model } from '../model/model';
import type { Budget } from './budget';

const MOST_NAMED = 5;

export function nameSome(ids: string[]): string {
  const named = ids.slice(0, MOST_NAMED).map((id) => `"${id}"`);
  return named.join(', ') + (ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : '');
}

/** What the scenario holds that had no effect. */
export function idleWarnings(
  model: Model,
  materials: Material[],
  { boundaries }: Pick<Budget, 'boundaries'>,
  isNetwork: boolean,
): string[] {
  const warnings: string[] = [];
  const whyIdle = isNetwork ? 'Reached by no connected fracture' : 'Off its side or covered by a later entry';
  const present = new Set([...new Set(materials)].flatMap(({ fractures }) => fractures.map(({ index }) => index)));
  const lost = model.fractures.filter(({ index }) => !present.has(index));
  const tiny = lost.filter(({ span }) => span < 10 * model.tolerance).map(({ id }) => id);
  const outside = lost.filter(({ span }) => span >= 10 * model.tolerance).map(({ id }) => id);
  const idle = model.boundaries
    .filter((boundary) => !isBorehole(boundary) && boundaries[boundary.id].meanHead === null)
    .map(({ id }) => id);
  if (outside.length > 0) warnings.push(`Outside the domain, and so without effect: fracture ${nameSome(outside)}.`);
  if (tiny.length > 0) warnings.push(`Too small beside the domain to have an effect: fracture ${nameSome(tiny)}.`);
  if (idle.length > 0) warnings.push(`${whyIdle}, and so without effect: boundary ${nameSome(idle)}.`);
  const screens = model.wells.filter(({ to }) => to).map(({ path }) => path);
  if (screens.length > 0)
    warnings.push(
      `This method has no boreholes. The screen of ${screens.slice(0, MOST_NAMED).join(', ')} shares out its rate by transmissivity, and has no common level; use fitted with order 1.`,
    );
  return warnings;
}

/** Concentrations that nothing carries. */
export function unusedConcentrations({ tracer, boundaries, wells }: Scenario): string[] {
  const ids = [...boundaries, ...wells].flatMap(({ id, concentration }) => (concentration && !tracer ? id : []));
  return ids.length > 0 ? [`There is no tracer, so the concentration of ${nameSome(ids)} has no effect.`] : [];
}

export function overBudget(unknowns: number, budget: number | null): string[] {
  if (budget === null || unknowns <= budget) return [];
  return [
    `The geometry alone needs ${unknowns} unknowns, more than the budget of ${budget}. This is the coarsest mesh that holds it, so expect a rough answer; raise mesh.unknowns.`,
  ];
}
