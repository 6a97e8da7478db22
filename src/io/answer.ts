// Writes an answer in words, with no more digits than its bounds allow.
import type { Answer, Result } from '../core/results/solution';
import { formatNumber } from './format';

export interface Bounded {
  value: number;
  low: number;
  high: number;
  /** A head's size depends on its datum, and so says nothing of how many digits it deserves. */
  quantity?: Answer['quantity'];
}

/** More digits than this say nothing to a reader, however tight the bounds. */
const MOST_DIGITS = 5;

export const unitOf = ({ quantity }: Answer): string => (quantity === 'flow' ? 'm³/s' : 'm');

/** Whether the headline is simply all the water that enters. */
export const answerIsFlow = ({ answer: { quantity, of, value }, flow, boreholes }: Result): boolean =>
  quantity === 'flow' && !(of !== null && Object.hasOwn(boreholes, of)) && Math.abs(value - flow) <= 1e-5 * flow;

/** A result has the matrix's leakage under the id `matrix`, and a zone's under its own. */
export const leakageName = (id: string): string => (id === 'matrix' ? 'leakage' : `leakage into ${id}`);

/** Lists the flows of a map's rivers and leakage. */
export const interiorFlows = ({ rivers = {}, leakage = {} }: Result) => [
  ...Object.entries(rivers).map(([id, flows]) => ({ kind: 'river', id, name: id, ...flows })),
  ...Object.entries(leakage).map(([id, flows]) => ({ kind: 'leakage', id, name: leakageName(id), ...flows })),
];

/** A boundary is named only if the flow is not simply all that enters. */
export function answerName(result: Result): string {
  const { quantity, of } = result.answer;
  const isBorehole = of !== null && Object.hasOwn(result.boreholes, of);
  if (isBorehole) return quantity === 'head' ? `Water level in ${of}` : `Inflow at ${of}`;
  // Where rain falls on dry ground, it is the water table beneath that counts.
  const rained = Object.keys(result.boundaries).filter((id) => result.boundaries[id].runoff !== undefined);
  if (quantity === 'head' && of !== null && rained.includes(of))
    return rained.length > 1 ? `Mean water table under ${of}` : 'Mean water table';
  if (quantity === 'head') return of === null ? 'Mean head' : `Mean head on ${of}`;
  if (of !== null && Object.hasOwn(result.rivers ?? {}, of)) return `Net inflow from ${of}`;
  if (of !== null && !Object.hasOwn(result.boundaries, of)) return `Net ${leakageName(of)}`;
  return answerIsFlow(result) ? 'Flow' : `Inflow at ${of}`;
}

/** Gives the drawdown in the answer's borehole, with bounds as wide as those on its level. A rise is negative. */
export function drawdownOf({ answer: { of, value, low, high }, boreholes }: Result): Bounded | null {
  const drawdown = of !== null && Object.hasOwn(boreholes, of) ? boreholes[of].drawdown : undefined;
  return drawdown === undefined
    ? null
    : { quantity: 'head', value: drawdown, low: drawdown - (high - value), high: drawdown + (value - low) };
}

/** Gives the net inflow of the wells that are not boreholes. */
export function pointWellRate({ wells, boreholes, flow }: Result): number {
  const rest = Object.values(boreholes).reduce((water, { rate }) => water - rate, wells);
  return Math.abs(rest) > 1e-12 * flow ? rest : 0;
}

const decadeOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)) + 1e-12);

/** Writes whole multiples of 10^place, down to that place. If they are far from 1, they share one exponent. */
function written(multiples: number[], place: number): { texts: string[]; exponent: number } {
  const decade = decadeOf(Math.max(...multiples.map(Math.abs), 1)) + place;
  const exponent = decade < -3 || decade > 4 || place > 0 ? decade : 0;
  return {
    texts: multiples.map((multiple) => (multiple * 10 ** (place - exponent)).toFixed(Math.min(20, exponent - place))),
    exponent,
  };
}

const withExponent = (text: string, exponent: number): string => (exponent === 0 ? text : `${text}e${exponent}`);

/** A head is written in whole metres at the least, unless it is absurd. */
const coarsestPlace = (quantity: Bounded['quantity'], error: number): number =>
  quantity === 'head' && error < 1e4 ? 0 : Infinity;

/** Gives the most that the value may be off, rounded up to one digit. */
export function errorEstimateOf({ value, low, high }: Bounded): number {
  const error = Math.max(value - low, high - value);
  return error > 0 ? Math.ceil(error / 10 ** decadeOf(error) - 1e-9) * 10 ** decadeOf(error) : 0;
}

/** Writes the two bounds, rounded outward to so many digits of their difference. They share the exponent at the end. */
export function formatBounds({ low, high, quantity }: Bounded, digits = 2): string {
  if (!(high > low)) return formatNumber(low, MOST_DIGITS);
  const usual = Math.min(decadeOf(high - low) + 1 - digits, coarsestPlace(quantity, high - low));
  // A flow that is known to pass should not read as if it might be none.
  const place = quantity === 'flow' && low > 0 && low < 10 ** usual ? usual - 1 : usual;
  const { texts, exponent } = written([Math.floor(low / 10 ** place), Math.ceil(high / 10 ** place)], place);
  return withExponent(exponent === 0 ? texts.join(' to ') : `(${texts.join(' to ')})`, exponent);
}

/**
 * A head ends at the first digit of its error. Anything else is true to one unit of its last digit; where that would leave
 * fewer than two digits, it gives the bounds instead.
 */
export function formatCertain(bounded: Bounded): string {
  const { value, low, high, quantity } = bounded;
  const isHead = quantity === 'head';
  const error = Math.max(value - low, high - value);
  const place = Math.min(
    isHead ? decadeOf(errorEstimateOf(bounded)) : Math.ceil(Math.log10(2 * error)),
    coarsestPlace(quantity, error),
  );
  const digits = decadeOf(value) - place + 1;
  const most = Math.max(MOST_DIGITS, decadeOf(value) + (isHead ? 4 : 3));
  if (error === 0) return formatNumber(value, isHead ? most : MOST_DIGITS);
  if (isHead ? digits > most : digits >= MOST_DIGITS) return formatNumber(value, Math.min(digits, most));
  if (digits < (isHead ? 1 : 2)) return formatBounds(bounded, 1);
  const { texts, exponent } = written([Math.round(value / 10 ** place)], place);
  return withExponent(texts[0], exponent);
}

/** The figure says nothing of the model's own assumptions, so it is named for the mesh. */
export const meshErrorWords = ({ guaranteed }: Answer, amount: string): string =>
  guaranteed ? `mesh error guaranteed within ${amount}` : `estimated mesh error ${amount}`;

/** Says in a few words how far to trust the answer. The share is rounded up, as it may be a guarantee. */
export function describeTrust({ answer, error }: Result): string {
  const percent = Math.max(1e-3, 100 * (error.flow ?? 0));
  const step = 10 ** (decadeOf(percent) - (percent < 1 ? 0 : 1));
  const share = `${formatNumber(Math.ceil(percent / step - 1e-9) * step, 2)}%`;
  return meshErrorWords(answer, share);
}

/**
 * Gives the ratio of two flows, or the difference of two heads. It gives null for different quantities, or flows with
 * no ratio.
 */
export function compareAnswers(now: Answer, before: Answer): Bounded | null {
  if (now.quantity !== before.quantity || now.of !== before.of) return null;
  if (now.quantity === 'head')
    return {
      quantity: 'head',
      value: now.value - before.value,
      low: now.low - before.high,
      high: now.high - before.low,
    };
  if (!(before.low > 0 && now.low >= 0)) return null;
  return { value: now.value / before.value, low: now.low / before.high, high: now.high / before.low };
}
