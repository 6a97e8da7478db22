import { formatNumber } from '../io/format';

const SUPERSCRIPTS: Record<string, string> = {
  '-': '⁻',
  ...Object.fromEntries(Array.from('⁰¹²³⁴⁵⁶⁷⁸⁹', (digit, index) => [index, digit])),
};

/** 1.5e-6 as 1.5 × 10⁻⁶, for reading from a distance. */
export function typeset(text: string): string {
  const [mantissa, exponent] = text.split('e');
  return (
    mantissa.replaceAll('-', '−') + (exponent ? ` × 10${exponent.replace(/./g, (digit) => SUPERSCRIPTS[digit])}` : '')
  );
}

export const readable = (value: number, digits = 4): string => typeset(formatNumber(value, digits));

const DURATIONS: [string, number][] = [
  ['years', 31_557_600],
  ['days', 86_400],
  ['hours', 3600],
  ['minutes', 60],
  ['seconds', 1],
];

/** The largest unit of which the time is at least two. */
export const durationUnit = (seconds: number): [string, number] =>
  DURATIONS.find(([, length]) => seconds >= 2 * length) ?? DURATIONS[4];

export function readableDuration(seconds: number): string {
  const [unit, length] = durationUnit(seconds);
  return `${readable(seconds / length, 3)} ${unit}`;
}
