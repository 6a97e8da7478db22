// The fields of a stress, of a fracture's response to it, and of properties that vary from place to place.
import * as z from 'zod';
import { ANGLE, COORDINATE, DECADE, optional, required } from '../description';
import { because, between, choice, id, list, notNegative, point, positive, record, value } from '../fields';

const STRESS = {
  unit: 'stress',
  scale: 'proportional',
  range: { min: 0, max: 3e7, step: 1e5 },
  reach: DECADE,
  inSpace: true,
  menu: 'usual',
} as const;
const inPascals = (which: string) => `The ${which} effective stress, in Pa: a number, or an expression in x, y and z.`;

export const stress = record({
  azimuth: optional(between(-360, 360), 'The direction of the greatest horizontal stress, clockwise from north.', {
    ...ANGLE,
    label: 'direction',
    hint: 'Of the greatest horizontal stress, clockwise from north.',
    default: 0,
    menu: 'usual',
  }),
  maxHorizontal: required(value, inPascals('greatest horizontal'), {
    ...STRESS,
    label: 'greatest horizontal',
    hint: 'Compression is positive.',
  }),
  minHorizontal: required(value, inPascals('least horizontal'), {
    ...STRESS,
    label: 'least horizontal',
    hint: 'Square to the greatest.',
  }),
  vertical: optional(value, `${inPascals('vertical')} A map needs none.`, {
    ...STRESS,
    hint: 'The weight of the rock, less the water’s pressure.',
    needs: 'upright',
  }),
});

/** These suit a joint in hard rock. The stiffnesses are in Pa/m. */
export const CLOSURE_DEFAULTS = { stiffness: 2e10, residual: 0, friction: 0.6, shearStiffness: 2e9, dilation: 0 };

const STIFFNESS = { unit: 'stiffness', range: { min: 1e8, max: 1e13 }, reach: 2 * DECADE, needs: 'stress' } as const;

const closure = record({
  stiffness: optional(positive, 'Its normal stiffness under no stress, in Pa/m.', {
    ...STIFFNESS,
    label: 'normal stiffness',
    hint: 'How hard it is to press shut. It stiffens as it closes.',
    default: CLOSURE_DEFAULTS.stiffness,
  }),
  residual: optional(notNegative, 'The aperture that no stress can close, in m.', {
    label: 'residual aperture',
    hint: 'What no stress can close.',
    unit: 'length',
    needs: 'stress',
    default: CLOSURE_DEFAULTS.residual,
  }),
  friction: optional(between(0, 10), 'Its coefficient of friction.', {
    hint: 'It slips where the shear stress is over this times the normal.',
    unit: 'none',
    range: { min: 0, max: 1.2, step: 0.05 },
    needs: 'stress',
    default: CLOSURE_DEFAULTS.friction,
  }),
  shearStiffness: optional(positive, 'The shear stress beyond friction for each metre of slip, in Pa/m.', {
    ...STIFFNESS,
    hint: 'The stress beyond friction for each metre of slip.',
    default: CLOSURE_DEFAULTS.shearStiffness,
  }),
  dilation: optional(between(0, 60), 'The angle at which its walls ride apart as it slips, in degrees.', {
    label: 'dilation angle',
    hint: 'How steeply its walls ride apart as they slip. At 0 it only closes.',
    unit: 'angle',
    range: { min: 0, max: 20, step: 0.5 },
    needs: 'stress',
    default: CLOSURE_DEFAULTS.dilation,
  }),
});

export const closureField = optional(closure, 'Makes its aperture respond to the stress.', { keepsMesh: true });

/** A greater deviation would spread a conductivity over more decades than all real rock does. */
const MOST_SIGMA = 5;

const variation = record({
  factor: optional(value, 'A number, or an expression in x, y and z.', {
    unit: 'none',
    hint: 'It multiplies the value given.',
    inSpace: true,
    placeholder: 'none',
  }),
  sigma: optional(between(0, MOST_SIGMA), 'For a lognormal field of median 1: the deviation of its logarithm.', {
    label: 'unevenness σ',
    hint: 'The standard deviation of the natural logarithm.',
    unit: 'none',
    scale: 'proportional',
    range: { min: 0, max: 2, step: 0.05 },
    reach: DECADE,
  }),
  length: optional(
    z.union([positive, list(positive, 3)], because('notLengths')),
    "That field's correlation length, in m: one number, or one for each axis.",
    { label: 'correlation length', hint: 'About the size of a patch.', unit: 'length' },
  ),
  id: optional(id, "With the seed, it fixes the random field. Default: its owner's id.", {
    label: 'name of the field',
  }),
});

export const variationField = (of: string) =>
  optional(variation, `Multiplies the ${of} by an expression, a random field or both.`, { keepsMesh: true });

export const layerFields = {
  through: required(point, 'A point of its middle plane, in m.', { ...COORDINATE, label: 'middle' }),
  thickness: required(positive, 'Its true thickness, square to its faces, in m.', {
    hint: 'Measured square to the layer.',
    unit: 'length',
  }),
  dip: optional(between(0, 90), 'In degrees below the horizontal. Default: 0.', {
    ...ANGLE,
    range: { min: 0, max: 90, step: 1 },
  }),
  dipDirection: optional(between(0, 360), 'In degrees clockwise from north. A section takes 90 or 270. Default: 90.', {
    ...ANGLE,
    range: { min: 0, max: 360, step: 1 },
  }),
};

export const PATTERNS = ['dots', 'dashes', 'pebbles', 'bricks', 'crosses', 'none'] as const;

export const lookFields = {
  colour: optional(z.string().regex(/^#[\da-fA-F]{6}$/, because('notColour')), 'How it is drawn, as in #c8a24a.', {
    keepsMesh: true,
  }),
  pattern: optional(choice(PATTERNS), 'How it is drawn. Default: dashes if it is tighter than the matrix.', {
    keepsMesh: true,
  }),
};

export type Stress = z.infer<typeof stress>;
export type Closure = z.infer<typeof closure>;
export type Variation = z.infer<typeof variation>;
export type Pattern = (typeof PATTERNS)[number];
