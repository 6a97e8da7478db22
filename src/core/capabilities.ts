// Refuses a model that its method cannot represent, by the table in scenario/methods.ts.
import { refuse } from '../scenario/errors';
import type { MethodTraits } from '../scenario/methods';
import { isClosed, usesPlumbing } from './fem/conditions';
import type { Material } from './fem/material';
import { hasVariation, type Model } from './model/model';

export function checkMethodTakes({ name, takes }: MethodTraits, model: Model): void {
  if (!takes.includes(`${model.dimension}D`))
    refuse('method.kind', 'methodDimension', { name, takes: takes[0], dimension: model.dimension });
  if (!takes.includes('plumbing')) {
    for (const { path, boundary } of model.lines)
      refuse(path, boundary < 0 ? 'methodTakesNoPipes' : 'methodTakesNoBoreholes', { name });
    for (const boundary of model.boundaries.filter(usesPlumbing))
      refuse(boundary.path, 'methodTakesNoRivers', { name });
    if (isClosed(model)) refuse('boundaries', 'methodNeedsHead');
  }
  if (model.aquifer !== 'confined' && isClosed(model) && !model.isTransient)
    refuse('boundaries', 'waterTableUndetermined');
  if (!takes.includes('variation') && hasVariation(model)) refuse('method.kind', 'methodTakesNoVariation', { name });
  for (const { path, exchange, forchheimer, bodyForce } of model.fractures) {
    if (!takes.includes('conduits') && exchange !== null) refuse(`${path}.exchange`, 'methodTakesNoExchange', { name });
    if (takes.includes('inertia')) continue;
    if (forchheimer > 0) refuse(`${path}.forchheimer`, 'methodTakesNoInertia', { name });
    if (bodyForce) refuse(`${path}.bodyForce`, 'methodTakesNoForce', { name });
  }
}

/** Whether a fracture is a barrier depends on the rock beside it, and so is known only once it is meshed. */
export function checkMaterials({ name, takes }: MethodTraits, materials: Material[]): void {
  const blocking = takes.includes('barriers') ? undefined : materials.find((material) => material.blocking > 0);
  if (!blocking) return;
  const { path, id } = blocking.fractures.reduce((a, b) => (a.across < b.across ? a : b));
  refuse(path, 'methodTakesNoBarriers', { id, name });
}
