// The page writes every number through this file, in the units that the user has chosen.
import { clamp } from '../geometry/vector';
import { DAY, HOUR, YEAR } from '../scenario/unitSizes';
import type { View } from '../scenario/view';
import { formatNumber } from './format';
import { storedUnit, unitFactor, type UnitKind } from './units';

const raised = (power: string): string =>
  power.replace(/./g, (mark) => '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'['-0123456789'.indexOf(mark)] ?? '');

/** Rewrites each 1.5e-6 in a text as 1.5 × 10⁻⁶, and each minus as a true one. Names in quotes are left as they are. */
export const typeset = (text: string): string =>
  text.replace(/"[^"]*"|(?<=[\d)])e([-+]?\d+)\b|(?<![\w)])-(?=\d)/g, (found, power?: string) =>
    found === '-' ? '−' : power ? `\u00a0×\u00a010${raised(power)}` : found,
  );

export const readable = (value: number, digits = 4): string => typeset(formatNumber(value, digits));

/**
 * Writes a head or a pressure to about a ten-thousandth of the spread of those around it, however far it is from its
 * datum.
 */
export function readableAmong(value: number, spread: number): string {
  if (!(spread > 1e-9 * Math.abs(value))) return readable(value, 7);
  const step = 10 ** Math.min(0, Math.round(Math.log10(spread)) - 4);
  return readable(Math.round(value / step) * step, 12);
}

export const DURATIONS = { years: YEAR, days: DAY, hours: HOUR, minutes: 60, seconds: 1 };

/** Makes a unit of time singular after a 1, as in "1 day". */
export const unitAfter = (figure: string, unit: string): string =>
  figure === '1' && Object.hasOwn(DURATIONS, unit) ? unit.slice(0, -1) : unit;

/** Gives the largest unit in which the value is not a small fraction, and that unit's size in kg/m³. */
export function concentrationUnit(value: number): [string, number] {
  const sizeOf = (name: string) => unitFactor(name, 'concentration')!;
  const fitting = ['kg/m³', 'mg/L', 'µg/L'].find((name) => value >= 0.5 * sizeOf(name));
  const name = fitting ?? (value > 0 ? 'ng/L' : 'kg/m³');
  return [name, sizeOf(name)];
}

export class Units {
  constructor(private readonly choice: NonNullable<View['units']> = {}) {}

  name(kind: UnitKind): string {
    const { flow = 'm3/s', conductivity = 'm/s', inflow = conductivity } = this.choice;
    if (kind === 'rate') return flow.replace('3', '³');
    if (kind === 'inflow') return inflow;
    if (kind === 'stress') return 'MPa';
    if (kind === 'stiffness') return 'GPa/m';
    if (kind === 'conductivity' || kind === 'speed') return conductivity;
    return kind === 'transmissivity' && conductivity === 'm/d' ? 'm²/d' : storedUnit(kind);
  }

  /** Gives the size of the unit that is shown, in the unit that is stored. */
  size(kind: UnitKind): number {
    return unitFactor(this.name(kind), kind) ?? 1;
  }

  number(value: number, kind: UnitKind, digits = 4): string {
    return readable(value / this.size(kind), digits);
  }

  /** Writes a range with enough digits to tell its ends apart. */
  range(low: number, high: number, kind: UnitKind): { text: string; digits: number } {
    const needed = Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low))) + 1;
    const digits = clamp(needed || 0, 3, 8);
    const ends = new Set([low, high].map((end) => this.number(end, kind, digits)));
    return { text: [...ends].join(' to '), digits };
  }

  amount(value: number, kind: UnitKind, digits = 4): string {
    return `${this.number(value, kind, digits)} ${this.name(kind)}`;
  }

  /** Gives the chosen unit of time, or else the largest that fits twice into this time, with its length in seconds. */
  timeUnit(seconds: number): [string, number] {
    const { time } = this.choice;
    const suits = ([name, length]: [string, number]) => (time ? name === time : seconds >= 2 * length);
    return Object.entries(DURATIONS).find(suits) ?? ['seconds', 1];
  }

  duration(seconds: number): string {
    const [unit, length] = this.timeUnit(seconds);
    const figure = readable(seconds / length, 3);
    return `${figure} ${unitAfter(figure, unit)}`;
  }
}
