import * as z from 'zod';
import { between, flag, fraction, id, notNegative, positive, record, whole } from '../fields';
import { LIMITS } from '../limits';
import { carrying } from '../tracer';

const fixed = record({ distribution: z.literal('fixed'), value: positive });
const lognormal = record({ distribution: z.literal('lognormal'), median: positive, sigma: between(0, 3) });
const powerLaw = record({
  distribution: z.literal('power-law'),
  min: positive,
  max: positive,
  exponent: between(0, 8),
}).refine(({ min, max }) => min < max, { path: ['max'], error: 'must be greater than min' });
const bySize = record({ distribution: z.literal('size'), factor: positive, exponent: between(0, 3) });

export const fractureSet = record({
  id: id.optional(),
  count: whole(0, LIMITS.fractures).optional(),
  intensity: positive.optional(),
  orientation: record({
    angle: between(-360, 360).optional(),
    dip: between(0, 90).optional(),
    dipDirection: between(0, 360).optional(),
    kappa: between(0, 1e6),
  }).optional(),
  size: z.discriminatedUnion(
    'distribution',
    [fixed, lognormal, powerLaw],
    'must have a distribution: fixed, lognormal or power-law',
  ),
  aperture: z.discriminatedUnion(
    'distribution',
    [fixed, lognormal, bySize],
    'must have a distribution: fixed, lognormal or size',
  ),
  conductivity: positive.optional(),
  specificStorage: notNegative.optional(),
  porosity: fraction.optional(),
  ...carrying,
  hidden: flag.optional(),
}).refine(
  ({ count, intensity }) => (count === undefined) !== (intensity === undefined),
  'must have either count or intensity, not both',
);

export type FractureSet = z.infer<typeof fractureSet> & { id: string };
