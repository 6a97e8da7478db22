// What a step needs to be homework: a number to find, things to hide, numbers for each student, and a hidden site.
import type * as z from 'zod';
import { optional, required } from '../description';
import {
  because,
  fraction,
  id,
  list,
  notNegative,
  ownerId,
  parameterName,
  positive,
  real,
  record,
  text,
  toggle,
  whole,
} from '../fields';
import { quantity } from '../view';

export const DEFAULT_TOLERANCE = 0.05;
export const MOST_BOREHOLES = 30;

const SHORT_NAMES =
  `orientation size aperture conductivity exchange forchheimer count seed rock storage diffusion boundary
  rate skin diameter sinkhole unknowns drag`.split(/\s+/);

/** A control, a draw and a question all name a number of the model in this way. */
export const parameter = parameterName(SHORT_NAMES);

export const numberQuestion = record({
  quantity: optional(quantity, 'A result of the model that is asked for. Its kind may not be answer.'),
  parameter: optional(parameter, 'Or else a number of the model that is asked for, such as matrix.conductivity.'),
  of: ownerId,
  unit: optional(text, 'The unit of the answer, such as L/s. Default: as the page shows it.'),
  tolerance: optional(fraction, 'An answer is right within this share of the right value.', {
    default: DEFAULT_TOLERANCE,
  }),
  within: optional(positive, 'Or else within this amount, in the unit that is stored. A head needs this.'),
})
  .refine((asked) => (asked.quantity === undefined) !== (asked.parameter === undefined), because('quantityOrParameter'))
  .refine((asked) => asked.quantity?.kind !== 'answer', { path: ['quantity', 'kind'], error: because('notAskable') })
  .refine((asked) => !['probe', 'well'].includes(asked.quantity?.kind ?? '') || asked.within !== undefined, {
    path: ['within'],
    error: because('headNeedsMargin'),
  });

export const hide = record({
  headline: toggle('Whether the headline is hidden, with any sweep.'),
  field: toggle('Whether the colours, contours and streamlines are hidden.'),
  chart: toggle('Whether the chart is hidden.'),
  readings: optional(list(id, 100), 'The probes whose heads are hidden.'),
  editor: toggle('Whether the way to the editor is closed.'),
});

export const draw = record({
  parameter: required(parameter, 'The number that each student draws.'),
  of: ownerId,
  min: required(real, 'The least that is drawn, in the unit that is stored.', { label: 'least' }),
  max: required(real, 'The most that is drawn.', { label: 'most' }),
}).refine(({ min, max }) => min < max, { path: ['max'], error: because('notGreater', { other: 'the least' }) });

const locate = record({
  of: required(id, 'The id of the fracture.'),
  within: required(positive, 'A line is right if its mean distance from the fracture is at most this, in m.'),
});

export const site = record({
  boreholes: required(whole(1, MOST_BOREHOLES), 'How many boreholes a student may drill.'),
  tests: required(whole(0, MOST_BOREHOLES), 'How many pumping tests a student may run.'),
  noise: required(notNegative, 'The standard deviation of the noise on each level, in m.'),
  drawdown: required(positive, 'A test holds its borehole this far below its level at rest, in m.'),
  locate: optional(locate, 'Asks where a fracture lies.'),
});

export type NumberQuestion = z.infer<typeof numberQuestion>;
export type Hide = z.infer<typeof hide>;
export type Draw = z.infer<typeof draw>;
export type Site = z.infer<typeof site>;
