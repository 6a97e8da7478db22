// The kinds of field that the schema is built from, each with a message that says what is allowed.
import * as z from 'zod';
import { optional, required, TIMES } from './description';
import { messageOf } from './errors';
import { compileExpression } from './expression';
import { LIMITS } from './limits';
import { clause, type Message, type Reason } from './messages';

// Without this zod probes for eval, which the page's security policy reports as a violation.
z.config({ jitless: true });

/** Zod carries an issue's reason as text, so a code and its values travel through it as JSON. */
export const because = (...reason: Reason): string => JSON.stringify(clause(...reason));
export const reasonIn = (text: string): Message =>
  text.startsWith('{') ? (JSON.parse(text) as Message) : clause('refusedByZod', { detail: text });

const TOO_LARGE = because('tooLarge', { limit: LIMITS.largest });

export const real = z.number(because('notNumber')).min(-LIMITS.largest, TOO_LARGE).max(LIMITS.largest, TOO_LARGE);

export const positive = z
  .number(because('notPositiveNumber'))
  .min(LIMITS.smallest, because('notPositive', { least: LIMITS.smallest }))
  .max(LIMITS.largest, TOO_LARGE);

export function between(low: number, high: number) {
  const message = because('notBetween', { low, high });
  return z.number(message).min(low, message).max(high, message);
}

export function whole(low: number, high: number) {
  const message = because('notWhole', { low, high });
  return z.int(message).min(low, message).max(high, message);
}

/** A number that is greater than `low`, and at most 1. */
export function fractionAbove(low: number) {
  const message = because('notAbove', { low, high: 1 });
  return z.number(message).gt(low, message).max(1, message);
}

export const fraction = fractionAbove(0);

export const flag = z.boolean(because('notFlag'));
export const toggle = (description: string, isOn = false) => optional(flag, description, { default: isOn });

const textUpTo = (most: number) => z.string(because('notText')).max(most, because('textTooLong', { most }));
export const text = textUpTo(LIMITS.textLength);
export const id = textUpTo(200).min(1, because('isEmpty'));
export const itemId = optional(id, 'A name, unique in its list. One is made up if it is missing.', { label: 'name' });

/** A scenario within a scenario. `parseScenario` checks it as one. */
export const innerModel = z.record(z.string(), z.unknown(), because('notModel'));

const POINT = because('notPoint');
export const point = z.array(real, POINT).min(2, POINT).max(3, POINT);

const expression = (clock?: { now: number }) =>
  z.string().superRefine((source, context) => {
    try {
      compileExpression(source, clock);
    } catch (error) {
      context.addIssue({ code: 'custom', message: because('badExpression', { detail: messageOf(error) }) });
    }
  });

export const value = z.union([real, expression()], because('notValue'));

export const notNegative = real.min(0, because('negative'));

/** A list in which each entry's time is after the last one's. */
export function inOrder<Item extends z.ZodType>(item: Item, timeOf: (entry: z.infer<Item>) => number) {
  return list(item, LIMITS.times)
    .min(1, because('isEmpty'))
    .superRefine((entries, context) => {
      const index = entries.findIndex((entry, k) => k > 0 && timeOf(entry) <= timeOf(entries[k - 1]));
      if (index > 0)
        context.addIssue({
          code: 'custom',
          path: [index],
          input: entries[index],
          message: because('notLater', { before: timeOf(entries[index - 1]) }),
        });
    });
}

export const times = inOrder(notNegative, (time) => time);
export const outputs = optional(
  times,
  'The times to report, in s, in rising order. Default: enough to draw every curve.',
  TIMES,
);

const steps = required(
  inOrder(list(real, 2).length(2, because('notStep')), ([time]) => time),
  'Pairs of a time in s and a value. Each value holds from its time on, and 0 before the first.',
);

export const signal = z.union([real, expression({ now: 0 }), record({ steps })], because('notSignal'));

export function choice<const Options extends readonly [string, ...string[]]>(options: Options) {
  return z.enum(options, because('notOneOf', { options: options.join(', ') }));
}

/** A sweep or a control names its number by a short name, or by its path without the item's index (see vary.ts). */
export function parameterName(shortNames: string[]) {
  const message = because('notParameter', { options: shortNames.join(', ') });
  const path = z.string().regex(/^[a-z]{1,20}(\.\w{1,40}(\[\d{1,7}\]){0,2}){1,3}$/, message);
  return z.union([z.enum(shortNames), path], message);
}

export const PARAMETER_TEXT =
  'What is varied. It may be the path of any number, such as matrix.conductivity or wells.rate.';
export const ownerId = optional(
  id,
  'The id of the fracture, set, zone, boundary, well, pipe or probe that it belongs to.',
);

export function list<Item extends z.ZodType>(item: Item, most: number = LIMITS.listEntries) {
  return z.array(item, because('notList')).max(most, because('listTooLong', { most }));
}

export function record<Shape extends z.ZodRawShape>(shape: Shape) {
  const fields = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: ({ code }) => because(code === 'unrecognized_keys' ? 'unknownField' : 'notObject', { fields }),
  });
}

export const polyline = (least: number) =>
  list(point, LIMITS.polygonVertices).min(least, because('tooFewPoints', { least }));
