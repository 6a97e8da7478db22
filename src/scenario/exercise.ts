// Questions for students, with the controls that they get. The lessons are written in this form too.
import * as z from 'zod';
import { choice, flag, id, list, real, record, text, whole } from './fields';

export const MOST_STEPS = 20;
export const MOST_CHOICES = 8;

const control = record({
  parameter: choice([
    'orientation',
    'size',
    'aperture',
    'conductivity',
    'exchange',
    'forchheimer',
    'count',
    'seed',
    'rock',
    'storage',
    'diffusion',
    'boundary',
    'rate',
    'skin',
    'diameter',
    'sinkhole',
    'unknowns',
    'drag',
  ]),
  /** The id of the fracture, set, boundary or well, for a parameter that belongs to one. */
  of: id.optional(),
  min: real.optional(),
  max: real.optional(),
}).refine(({ min = -Infinity, max = Infinity }) => min < max, {
  path: ['max'],
  error: 'must be greater than the least',
});

const step = record({
  text: text.optional(),
  question: text.optional(),
  choices: list(record({ text, reason: text.optional() }), MOST_CHOICES).optional(),
  /** The right choice, from 0. */
  answer: whole(0, MOST_CHOICES - 1).optional(),
  task: text.optional(),
  explanation: text.optional(),
  controls: list(control, 50),
  /** A scenario, less its version, words and exercise. It is checked as one by `parseScenario`. */
  model: z.record(z.string(), z.unknown(), 'must be an object with the fields of a scenario'),
}).refine(({ answer, choices = [] }) => answer === undefined || answer < choices.length, {
  path: ['answer'],
  error: 'must be one of the choices, counted from 0',
});

export const exercise = record({
  /** These three are an exercise of one step, on the scenario itself. They count only without `steps`. */
  question: text.optional(),
  explanation: text.optional(),
  controls: list(control, 50),
  steps: list(step, MOST_STEPS).min(1, 'must have a step').optional(),
  mathematics: flag.optional(),
});

export type Control = z.infer<typeof control>;
export type Step = z.infer<typeof step>;
export type Exercise = z.infer<typeof exercise>;
