// Questions for students, with the controls that they get. The lessons are written in this form too.
import * as z from 'zod';
import { optional, required } from './description';
import { because, innerModel, list, ownerId, PARAMETER_TEXT, real, record, text, toggle, whole } from './fields';
import { draw, hide, numberQuestion, parameter, site } from './homework/schema';

export const MOST_STEPS = 20;
export const MOST_CHOICES = 8;

const control = record({
  parameter: required(parameter, PARAMETER_TEXT),
  of: ownerId,
  min: optional(real, 'The least that students may set, in the unit that is stored.', { label: 'least' }),
  max: optional(real, 'The most that students may set.', { label: 'most' }),
}).refine(({ min = -Infinity, max = Infinity }) => min < max, {
  path: ['max'],
  error: because('notGreater', { other: 'the least' }),
});

const question = optional(text, 'What students are to predict or find out.');
const explanation = optional(text, 'Shown on request.');
const controls = required(list(control, 50), 'What students may change.');

const prediction = record({
  text: required(text, 'The prediction.'),
  reason: optional(text, 'Why it is right or wrong, shown to those who chose it.'),
});

const step = record({
  text: optional(text, 'What the step opens with.'),
  question,
  choices: optional(list(prediction, MOST_CHOICES), 'The predictions to choose from.'),
  answer: optional(whole(0, MOST_CHOICES - 1), 'The right choice, counted from 0. Without it no choice is marked.'),
  number: optional(numberQuestion, "Asks for a number, whose right value is read from the step's model."),
  hide: optional(hide, 'What students do not see until they have answered.'),
  draws: optional(list(draw, 20), 'In homework, the numbers that each student draws for themselves.'),
  site: optional(site, 'Conceals a steady 2D model, which students explore with boreholes and tests.'),
  task: optional(text, 'What to try.'),
  explanation,
  controls,
  model: required(innerModel, 'What the step starts from: a scenario without its version, title, notes and exercise.'),
})
  .refine(({ answer, choices = [] }) => answer === undefined || answer < choices.length, {
    path: ['answer'],
    error: because('notAChoice'),
  })
  .refine(
    (own) => [own.choices?.length, own.number, own.site?.locate].filter(Boolean).length <= 1,
    because('asksTwice'),
  );

export const exercise = record({
  question,
  explanation,
  controls,
  steps: optional(
    list(step, MOST_STEPS).min(1, because('noStep')),
    "In place of the exercise's own question, explanation and controls, several steps that each have theirs.",
  ),
  mathematics: toggle('Whether text between dollar signs is set as mathematics.'),
  homework: toggle('Whether students give their name, get their own numbers, and hand in a code.'),
});

export type Control = z.infer<typeof control>;
export type Step = z.infer<typeof step>;
export type Exercise = z.infer<typeof exercise>;
