// Reads numbers as people type them: 2e-13, 1,5 and 0.3 mm.
import { GRAVITY, KINEMATIC_VISCOSITY } from '../scenario/defaults';
import type { UnitKind } from '../scenario/description';
import { DAY, MM_A_YEAR, YEAR } from '../scenario/unitSizes';

/** Conductivity in m/s for a permeability of 1 m², and of one darcy. */
export const PER_SQUARE_METRE = GRAVITY / KINEMATIC_VISCOSITY;
export const PER_DARCY = 9.869233e-13 * PER_SQUARE_METRE;

const SPEEDS = {
  'm/s': 1,
  'cm/s': 0.01,
  'mm/s': 1e-3,
  'm/d': 1 / DAY,
  'm/day': 1 / DAY,
  'mm/d': 1e-3 / DAY,
  'm/yr': 1 / YEAR,
  'mm/yr': MM_A_YEAR,
  'ft/d': 0.3048 / DAY,
};

/** The first unit of each kind is the one that is stored, and assumed. */
export const UNITS = {
  none: { '': 1, '%': 0.01 },
  length: { m: 1, km: 1e3, cm: 0.01, mm: 1e-3, µm: 1e-6, um: 1e-6, ft: 0.3048, in: 0.0254 },
  mass: { kg: 1, t: 1e3, g: 1e-3, mg: 1e-6, µg: 1e-9, ug: 1e-9, lb: 0.45359237 },
  diffusivity: { 'm²/s': 1, 'cm²/s': 1e-4, 'm²/d': 1 / DAY, 'm²/yr': 1 / YEAR },
  angle: { '°': 1, deg: 1, rad: 180 / Math.PI },
  conductivity: { ...SPEEDS, 'm²': PER_SQUARE_METRE, darcy: PER_DARCY, D: PER_DARCY, mD: PER_DARCY / 1000 },
  transmissivity: { 'm²/s': 1, 'm²/d': 1 / DAY, 'm²/day': 1 / DAY, 'ft²/d': 0.3048 ** 2 / DAY },
  speed: SPEEDS,
  inflow: SPEEDS,
  rate: { 'm³/s': 1, 'L/s': 1e-3, 'L/min': 1e-3 / 60, 'm³/h': 1 / 3600, 'm³/d': 1 / DAY, 'm³/day': 1 / DAY },
  perMetre: { '1/m': 1, '1/ft': 1 / 0.3048 },
  duration: { s: 1, min: 60, h: 3600, d: DAY, week: 7 * DAY, month: YEAR / 12, yr: YEAR },
  concentration: {
    'kg/m³': 1,
    'g/L': 1,
    'mg/mL': 1,
    'g/m³': 1e-3,
    'mg/L': 1e-3,
    'µg/mL': 1e-3,
    ppm: 1e-3,
    'mg/m³': 1e-6,
    'µg/L': 1e-6,
    'ug/L': 1e-6,
    'ng/mL': 1e-6,
    ppb: 1e-6,
    'ng/L': 1e-9,
  },
  perSecond: { '1/s': 1, '1/d': 1 / DAY },
  stress: { Pa: 1, kPa: 1e3, MPa: 1e6, GPa: 1e9, bar: 1e5, psi: 6894.757 },
  stiffness: { 'Pa/m': 1, 'MPa/m': 1e6, 'GPa/m': 1e9, 'MPa/mm': 1e9 },
} satisfies Record<UnitKind, Record<string, number>>;

export type { UnitKind };

export const storedUnit = (kind: UnitKind): string => Object.keys(UNITS[kind])[0];

const plain = (unit: string): string => unit.normalize('NFKC').toLowerCase().replace(/[\s^]/g, '');

const SPELLED_OUT: [RegExp, string][] = [
  [/^met(re|er)s?$/, 'm'],
  [/^millimet(re|er)s?$/, 'mm'],
  [/^microns?$/, 'um'],
  [/^f(ee|oo)t$/, 'ft'],
  [/^(degrees?|o)$/, 'deg'],
  [/^radians?$/, 'rad'],
  [/^sec(ond)?s?$/, 's'],
  [/^min(ute)?s?$/, 'min'],
  [/^h(ou)?rs?$/, 'h'],
  [/^days?$/, 'd'],
  [/^w(ee)?ks?$/, 'week'],
  [/^mo(nths?)?$/, 'month'],
  [/^(y(ea)?rs?|y|a|annum)$/, 'yr'],
  [/^inch(es)?$/, 'in'],
  [/^lit(re|er)s?$/, 'l'],
];

const shortened = (unit: string): string => SPELLED_OUT.find(([long]) => long.test(unit))?.[1] ?? unit;

function factorAmong(units: Record<string, number>, unit: string): number | undefined {
  return Object.entries(units).find(([name]) => plain(name) === shortened(unit))?.[1];
}

/** Any of these may be divided by any unit of time. */
const NUMERATORS: Partial<Record<UnitKind, Record<string, number>>> = {
  conductivity: UNITS.length,
  speed: UNITS.length,
  inflow: UNITS.length,
  transmissivity: { 'm²': 1, 'ft²': 0.3048 ** 2 },
  diffusivity: { 'm²': 1, 'cm²': 1e-4 },
  rate: { 'm³': 1, L: 1e-3, 'ft³': 0.3048 ** 3 },
  perSecond: { 1: 1 },
};

/** Gives a unit's size in the stored unit, or undefined if it is not one of this kind. */
export function unitFactor(unit: string, kind: UnitKind): number | undefined {
  const listed = factorAmong(UNITS[kind], plain(unit));
  const parts = unit.split(/\/|\sper\s/i).map(plain);
  if (listed !== undefined || parts.length !== 2) return listed;
  const [amount, time] = [factorAmong(NUMERATORS[kind] ?? {}, parts[0]), factorAmong(UNITS.duration, parts[1])];
  return amount && time && amount / time;
}

/** Takes 2 × 10⁻³, as the page writes it, and 2*10^-3 for 2e-3. */
const withPlainPower = (text: string): string =>
  text
    .replace(/\s*[×x*·]\s*10(?:\^|(?=[⁻⁰¹²³⁴-⁹]))([-−⁻+]?[\d⁰¹²³⁴-⁹]+)/, (_, power) => `e${power.normalize('NFKC')}`)
    .replaceAll('−', '-');

/** A bare number is in the unit whose size is `assumed`. Throws an Error that says what is wrong. */
export function parseQuantity(text: string, kind: UnitKind, assumed = 1): number {
  const match = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:[eEdD]([+-]?\d+))?\s*(.*)$/.exec(withPlainPower(text.trim()));
  if (!match) throw new Error('Type a number, such as 0.5 or 2e-13.');
  const [, digits, exponent = '0', unit] = match;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    throw new Error(`${digits} could be ${digits.replace(',', '')} or ${digits.replace(',', '.')}: type one of those.`);
  }
  const units = Object.entries(UNITS[kind]);
  const factor = unit === '' ? assumed : unitFactor(unit, kind);
  if (factor === undefined)
    throw new Error(
      `"${unit}" is not a unit for this. Use ${units.map(([name]) => name || 'a plain number').join(', ')}.`,
    );
  const value = Number(`${digits.replace(',', '.')}e${exponent}`);
  if (!Number.isFinite(value)) throw new Error('That number is too large.');
  return factor === 1 ? value : Number((value * factor).toPrecision(12));
}
