import { refuse } from '../scenario/errors';
import type { Material } from './fem/material';
import type { Model } from './model/model';

/** What a method can represent. */
export interface Capabilities {
  name: string;
  dimensions: number[];
  /** A jump in head from wall to wall. */
  barriers: boolean;
  /** Fractures with a given `exchange`. */
  conduits: boolean;
  /** Forchheimer flow and body forces. */
  inertia: boolean;
}

export function checkModel({ name, dimensions, conduits, inertia }: Capabilities, model: Model): void {
  if (!dimensions.includes(model.dimension))
    refuse('method.kind', `${name} is for ${dimensions[0]}D; in ${model.dimension}D use fitted`);
  for (const { path, exchange, forchheimer, bodyForce } of model.fractures) {
    if (!conduits && exchange !== null)
      refuse(`${path}.exchange`, `${name} gives a crack the rock's own head, so it has no exchange; use fitted`);
    if (!inertia && (forchheimer > 0 || bodyForce))
      refuse(
        `${path}.${forchheimer > 0 ? 'forchheimer' : 'bodyForce'}`,
        `${name} cannot take this; use the fitted method with order 1`,
      );
  }
}

/** Whether a fracture is a barrier depends on the rock beside it, and so is known only once it is meshed. */
export function checkMaterials({ name, barriers }: Capabilities, materials: Material[]): void {
  const blocking = barriers ? undefined : materials.find((material) => material.blocking > 0);
  if (!blocking) return;
  const { path, id } = blocking.fractures.reduce((a, b) => (a.across < b.across ? a : b));
  refuse(
    path,
    `"${id}" is a barrier, less conductive across than the rock; ${name} keeps the rock's head continuous and cannot hold its jump; use fitted`,
  );
}
