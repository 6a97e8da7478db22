// The fields that a map of a real site has: rivers, leakage through an aquitard, and isochrones.
import type * as z from 'zod';
import { CONDUCTANCE, COORDINATE, HEAD, optional, required } from '../description';
import { id, itemId, notNegative, polyline, positive, real, record, signal, toggle, value } from '../fields';
import { concentration } from '../tracer';

export const river = record({
  id: itemId,
  points: required(polyline(2), 'A polyline, from its upstream end, in m.', COORDINATE),
  head: required(signal, 'Its level, in m: a number, an expression in x, y and t, or steps.', {
    ...HEAD,
    label: 'level',
    hint: 'The level of its water, at its first point.',
    inSpace: true,
  }),
  fall: optional(real, 'Its level falls evenly along it, by this much from its first point to its last, in m.', {
    ...HEAD,
    hint: 'How much lower its level is at its last point.',
    default: 0,
  }),
  conductance: optional(
    positive,
    "Each metre of it gives this times its level less the rock's head, in m/s. Default: a bed with no resistance.",
    {
      ...CONDUCTANCE,
      label: 'bed conductance',
      hint: 'The bed’s conductivity, times its width, over its thickness.',
      unit: 'conductivity',
      range: { min: 1e-10, max: 1e-1 },
      placeholder: 'no bed',
      menu: 'usual',
    },
  ),
  drain: toggle('Whether water may only leave by it, as by a ditch or a tunnel.'),
  concentration,
});

const leakage = record({
  head: required(value, 'The head beyond the aquitard, in m: a number or an expression.', {
    ...HEAD,
    label: 'head beyond the aquitard',
    inSpace: true,
  }),
  leakance: required(notNegative, "The aquitard's vertical conductivity over its thickness, in 1/s. 0 seals it.", {
    ...CONDUCTANCE,
    hint: 'The aquitard’s vertical conductivity over its thickness.',
    unit: 'perSecond',
    range: { min: 1e-14, max: 1e-4 },
    menu: 'usual',
  }),
});

export const leakageField = (otherwise: string) =>
  optional(leakage, `In a map, each area gains leakance times (this head less the rock's). Default: ${otherwise}.`);

export const isochrone = record({
  of: required(id, 'The id of a well that pumps.', { label: 'well' }),
  time: required(positive, 'The travel time, in s.', { label: 'travel time', unit: 'duration', keepsMesh: true }),
});

export type Leakage = z.infer<typeof leakage>;
export type Isochrone = z.infer<typeof isochrone>;
