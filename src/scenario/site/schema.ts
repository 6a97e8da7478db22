// The fields that a map of a real site has: rivers, leakage through an aquitard, isochrones, and its place on the globe.
import type * as z from 'zod';
import { CONDUCTANCE, COORDINATE, HEAD, optional, required } from '../description';
import {
  id,
  itemId,
  notNegative,
  point,
  polyline,
  positive,
  real,
  record,
  signal,
  text,
  toggle,
  value,
} from '../fields';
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
  time: required(positive, 'The travel time, in s.', { label: 'travel time', unit: 'duration' }),
});

// These place the model on the globe, and change no answer, so no menu offers them.
const UNLISTED = { unit: 'none', menu: 'unlisted' } as const;

export const georeference = record({
  system: optional(
    text,
    "The coordinate system of the GIS data, as a name such as EPSG:27700, or as a .prj file's text.",
  ),
  unit: optional(
    positive,
    "The metres in one unit of the data's coordinates, if the model keeps those. Default: 1.",
    UNLISTED,
  ),
  about: optional(
    point,
    'If the model is in metres on the ground instead, the longitude and latitude of its origin.',
    UNLISTED,
  ),
  near: optional(point, "With that, any point of the site in the data's own coordinates.", UNLISTED),
});

export type Georeference = z.infer<typeof georeference>;
export type Leakage = z.infer<typeof leakage>;
export type Isochrone = z.infer<typeof isochrone>;
