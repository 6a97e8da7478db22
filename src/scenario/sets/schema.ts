// The fields of a set of random fractures.
import * as z from 'zod';
import { DEFAULT_STORAGE } from '../defaults';
import {
  ANGLE,
  COEFFICIENT,
  CONDUCTIVITY,
  DECADE,
  DIP,
  DIP_DIRECTION,
  optional,
  required,
  STORAGE,
} from '../description';
import {
  because,
  between,
  choice,
  fraction,
  id,
  itemId,
  list,
  notNegative,
  positive,
  record,
  toggle,
  whole,
} from '../fields';
import { closureField, variationField } from '../geology/schema';
import { LIMITS } from '../limits';
import { carrying } from '../tracer';

export const DIP_TEXT = 'In degrees below the horizontal.';
export const DIP_DIRECTION_TEXT = 'In degrees clockwise from north, which is +y.';
export const FILL_TEXT = "Along the fracture, in m/s. Default: an open crack's, by the cubic law.";

/** A set and a single fracture each have these. */
export const fillFields = {
  specificStorage: optional(notNegative, 'In 1/m, for a model with time. Default: 5e-6, about that of water.', {
    ...STORAGE,
    default: DEFAULT_STORAGE.fracture,
    possible: [0, 1],
  }),
  porosity: optional(fraction, 'The open share of its aperture, for travel times.', {
    ...COEFFICIENT,
    hint: 'The open share of the fill; it sets travel times.',
    default: 1,
  }),
  closure: closureField,
  variation: variationField('aperture'),
  ...carrying,
  hidden: toggle('Keeps it in the list, but out of the model.'),
};

const named = <const Name extends string>(name: Name) => required(z.literal(name), 'How the values are drawn.');
/** A menu offers the set's whole size or aperture in place of this number (see parameters.ts). */
const SCALE = { unit: 'length', menu: 'unlisted' } as const;
const SHAPE = { unit: 'none', scale: 'proportional', reach: DECADE } as const;
const EXPONENT = { ...SHAPE, hint: 'The power of the size in the law.' };

const fixed = (label: string) =>
  record({ distribution: named('fixed'), value: required(positive, 'The one value, in m.', { ...SCALE, label }) });

const lognormal = (label: string) =>
  record({
    distribution: named('lognormal'),
    median: required(positive, 'In m.', { ...SCALE, label: `median ${label}`, hint: 'Half are smaller.' }),
    sigma: required(between(0, 3), 'The standard deviation of the natural logarithm.', {
      ...SHAPE,
      label: `${label} spread σ`,
      hint: 'The standard deviation of the logarithm.',
    }),
  });

const powerLaw = record({
  distribution: named('power-law'),
  min: required(positive, 'The least size, in m.', { ...SCALE, label: 'least {size}', reach: 3 }),
  max: required(positive, 'The greatest size, in m.', { unit: 'length', label: 'greatest {size}', reach: 3 }),
  exponent: required(between(0, 8), 'The density falls as the size to this power.', {
    ...EXPONENT,
    label: '{size} exponent',
  }),
}).refine(({ min, max }) => min < max, { path: ['max'], error: because('notGreater', { other: 'min' }) });

const bySize = record({
  distribution: named('size'),
  factor: required(positive, 'The aperture is this times the size to the exponent.', {
    label: 'aperture factor',
    hint: 'Aperture = factor × size ^ exponent, in metres.',
    unit: 'none',
    menu: 'unlisted',
  }),
  exponent: required(between(0, 3), 'The power of the size.', { ...EXPONENT, label: 'aperture exponent' }),
});

const size = z.discriminatedUnion(
  'distribution',
  [fixed('{size}'), lognormal('{size}'), powerLaw],
  because('notDistribution', { third: 'power-law' }),
);
const aperture = z.discriminatedUnion(
  'distribution',
  [fixed('aperture'), lognormal('aperture'), bySize],
  because('notDistribution', { third: 'size' }),
);

const orientation = record({
  angle: optional(between(-360, 360), 'In 2D, in degrees anticlockwise from +x.', {
    ...ANGLE,
    label: 'mean angle',
    hint: 'Counter-clockwise from the x axis.',
    default: 0,
    menu: 'unlisted',
  }),
  dip: optional(between(0, 90), DIP_TEXT, { ...DIP, label: 'mean dip' }),
  dipDirection: optional(between(0, 360), DIP_DIRECTION_TEXT, { ...DIP_DIRECTION, label: 'mean dip direction' }),
  kappa: required(
    between(0, 1e6),
    "The concentration about the mean: von Mises's in 2D, Fisher's in 3D. 0 is uniform.",
    {
      label: 'concentration κ',
      hint: 'How closely they keep to the mean; 0 is any way at all.',
      unit: 'none',
      range: { min: 0.1, max: 1000 },
    },
  ),
});

export const fractureSet = record({
  id: itemId,
  count: optional(
    whole(0, LIMITS.fractures),
    'How many fractures are centred in the box or the zone; if stationary, on average. Give this or intensity.',
    {
      hint: 'How many fractures have their centres in the model.',
      unit: 'none',
      scale: 'whole',
      menu: 'usual',
    },
  ),
  intensity: optional(positive, 'Length per area (P21), or area per volume (P32), in 1/m. Give this or count.', {
    ...SHAPE,
    unit: 'perMetre',
    menu: 'usual',
  }),
  placement: optional(
    choice(['inside', 'stationary', 'regular']),
    "Centres inside the domain's box, a window on an endless network, or even spacing.",
    { default: 'inside' },
  ),
  zone: optional(id, 'The id of the zone that its fractures stay within.'),
  abuts: optional(list(id, 100), 'The ids of earlier sets that its fractures stop at.', { label: 'sets to stop at' }),
  orientation: optional(orientation, 'The mean orientation and its spread. Default: uniform.'),
  size: required(size, 'The length or the diameter, in m.', { label: '{size}' }),
  aperture: required(aperture, 'The width, in m.', { keepsMesh: true }),
  conductivity: optional(positive, FILL_TEXT, {
    ...CONDUCTIVITY,
    hint: 'Of the fill. Empty: open cracks, by the cubic law.',
    placeholder: 'open',
    menu: 'usual',
  }),
  ...fillFields,
}).refine(({ count, intensity }) => (count === undefined) !== (intensity === undefined), because('countOrIntensity'));

export type FractureSet = z.infer<typeof fractureSet> & { id: string };
