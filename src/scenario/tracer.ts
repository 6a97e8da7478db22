// The fields that describe a tracer, and how rock and fractures carry it.
import * as z from 'zod';
import { between, inOrder, list, notNegative, point, positive, record, whole } from './fields';
import { LIMITS } from './limits';

const DISPERSIVITY = 'must be a length of 0 or more, or two: [along, across]';

const dispersivity = z
  .union([notNegative, list(notNegative, 2).length(2, DISPERSIVITY)], DISPERSIVITY)
  .refine((given) => typeof given === 'number' || !(given[1] > given[0]), 'must be no greater across than along');

/** On the matrix, a zone, a fracture or a set. */
export const carrying = {
  dispersivity: dispersivity.optional(),
  diffusion: notNegative.optional(),
  retardation: between(1, 1e9).optional(),
};

const release = record({ at: point, mass: positive, time: notNegative.optional() });

export const tracer = record({
  end: positive,
  outputs: inOrder(notNegative, (time) => time).optional(),
  halfLife: positive.optional(),
  releases: list(release, LIMITS.releases).optional(),
  particles: whole(100, LIMITS.particles).optional(),
});

export type Tracer = z.infer<typeof tracer>;
export type Release = z.infer<typeof release>;
export type Carrying = z.infer<z.ZodObject<typeof carrying>>;
