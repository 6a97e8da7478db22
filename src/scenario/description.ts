// Each field of the scenario is described once, where the schema declares it. The JSON Schema, the labels of errors, the
// panel's fields, sweeps, fits and an exercise's controls all read these descriptions.
import * as z from 'zod';

/** The kinds of quantity. io/units.ts lists the units of each. */
export type UnitKind =
  | ('none' | 'length' | 'angle' | 'duration' | 'mass' | 'concentration' | 'perMetre' | 'perSecond')
  | ('conductivity' | 'transmissivity' | 'diffusivity' | 'speed' | 'inflow' | 'rate' | 'stress' | 'stiffness');

/** How a sweep, a fit or a slider changes a number. */
export type Scale =
  /** It changes by factors, as a conductivity does. This is the default. */
  | 'logarithmic'
  /** It has either sign, and the answer follows it in proportion, as it does a rate. */
  | 'proportional'
  /** Its zero is arbitrary, as a head's is. */
  | 'level'
  | 'angle'
  | 'coordinate'
  | 'whole';

export interface Range {
  min: number;
  max: number;
  /** Without a step, the range is logarithmic. */
  step?: number;
}

export interface Description {
  /** The page calls the field this within a sentence. The default is its key in words. `{size}` is "length" or "diameter". */
  label?: string;
  /** The panel shows this line of help below the field. */
  hint?: string;
  /** Every number of the model has one. */
  unit?: UnitKind;
  scale?: Scale;
  /** Its slider runs over this range. The schema itself says which values are allowed. */
  range?: Range;
  /** The JSON Schema states this as the field's default. */
  default?: unknown;
  /** This is a default that the JSON Schema cannot state, because a zone inherits the matrix's value instead. */
  fallback?: number;
  /** The panel shows this while the field is empty. */
  placeholder?: string;
  /** It may vary in space, as an expression in x, y and z. */
  inSpace?: boolean;
  /** These name the entries of a short list of numbers. The default is x, y and z. */
  parts?: string[];
  /** The number has no effect in a scenario without this. */
  needs?: 'time' | 'tracer' | 'stress' | '2D' | '3D' | 'upright' | 'unconfined map' | 'moving table';
  /** A menu lists the usual numbers first. It leaves out those that are settings, or that another number stands for. */
  menu?: 'usual' | 'unlisted';
  /** The field, and all that it holds, only changes coefficients, so the mesh of the last solve still serves. */
  keepsMesh?: boolean;
  /** A first guess may be off by so many of a fit's units (see adjustable.ts), if its scale's usual reach does not suit. */
  reach?: number;
  /** A fit warns of a value outside this range, which no real ground has. */
  possible?: [number, number];
}

/** `text` is the field's description in the JSON Schema. */
export const descriptions = z.registry<Description & { text: string }>();

export function required<Schema extends z.ZodType>(schema: Schema, text: string, about?: Description): Schema {
  const field = schema.clone();
  descriptions.add(field, { text, ...about });
  return field;
}

export function optional<Schema extends z.ZodType>(schema: Schema, text: string, about?: Description) {
  const field = schema.optional();
  descriptions.add(field, { text, ...about });
  return field;
}

/** A factor of ten is so many of a fit's units. */
export const DECADE = Math.LN10;

// These are shared by the fields that hold the same kind of number.
export const COEFFICIENT = { unit: 'none', keepsMesh: true } as const;
export const HEAD = { unit: 'length', scale: 'level', keepsMesh: true, menu: 'usual' } as const;
export const COORDINATE = { unit: 'length', scale: 'coordinate' } as const;
export const ANGLE = { unit: 'angle', scale: 'angle', range: { min: 0, max: 179, step: 1 } } as const;
export const DIP = { ...ANGLE, range: { min: 0, max: 90, step: 1 }, needs: '3D' } as const;
export const DIP_DIRECTION = { ...DIP, range: { min: 0, max: 360, step: 1 } } as const;
export const SETTING = { unit: 'none', scale: 'whole', menu: 'unlisted' } as const;
export const TIMES = { unit: 'duration', menu: 'unlisted' } as const;
export const CONDUCTANCE = { keepsMesh: true, reach: 3 * DECADE };
export const CONDUCTIVITY = { ...CONDUCTANCE, unit: 'conductivity', range: { min: 1e-14, max: 1e2 } } as const;
export const STORAGE = {
  hint: 'The water that a cubic metre gives as its head falls by a metre.',
  unit: 'perMetre',
  range: { min: 1e-8, max: 1e-1 },
  needs: 'time',
  reach: 3 * DECADE,
} as const;
