// Warns of what a fit's residuals and values say against it: no signal, a pattern, another datum, or an impossible value.
import { rangeOf } from '../../core/arrays';
import type { Adjustable } from '../../scenario/adjustable';
import { clause, type Message, message } from '../../scenario/messages';
import { UNIT_OF_READING } from '../../scenario/observations';
import { type Comparison, rmsOf, sumOfSquares } from './comparison';
import { dampedStep, type Jacobian, type Minimum } from './levenbergMarquardt';
import { type Pairing, peakOf } from './pairings';
import { readingCount } from './uncertainty';

/** A change is significant if it is this many times the noise, the ripple or the mesh's error. */
const SIGNIFICANT = 3;
/** Below this F statistic, the curves explain no more than they would of noise. */
const LEAST_F = 5;
/** A misfit below this share of a curve's peak does not matter, whatever its pattern. */
const SLIGHT = 5e-3;
/** An offset explains a misfit if it leaves no more than this share of its squares. */
const LEFT_BY_OFFSET = 0.1;

const residualsOf = ({ model, measured }: Pairing): number[] => model.map((change, k) => change - measured[k]);

/** Says why the fit has found no signal, if it has not. Its values then mean nothing. */
export function noSignal(comparison: Comparison, count: number): Message | null {
  const { pairings, residuals } = comparison;
  const freedom = readingCount(comparison) - count;
  const all = sumOfSquares(pairings.flatMap(({ measured }) => measured));
  const left = sumOfSquares(residuals);
  // With few readings, the scatter is too unsure for the statistic alone to condemn a close fit.
  if (all === 0 || (left > all / 4 && (all - left) / count < (LEAST_F * left) / Math.max(freedom, 1)))
    return message('observations', 'noSignal');
  if (pairings.every(({ model, ripple }) => peakOf(model) < SIGNIFICANT * ripple))
    return message('observations', 'lostInRipple', { ripple: pairings[0].ripple });
  return null;
}

/**
 * Whether the residuals run in long swings, by the ratio of their second differences to their size (after von Neumann, 1941).
 * Independent ones give about 1, and fall below this limit less than once in a hundred times.
 */
export function hasPattern(series: number[][]): boolean {
  const secondDifferences = series.flatMap((own) =>
    own.slice(2).map((residual, k) => residual - 2 * own[k + 1] + own[k]),
  );
  return (
    secondDifferences.length >= 3 &&
    rmsOf(secondDifferences) ** 2 / 6 < Math.exp(-5 / Math.sqrt(secondDifferences.length)) * rmsOf(series.flat()) ** 2
  );
}

/** Gives the observations whose residuals have a pattern, and are larger than the mesh could explain. */
function patterned({ pairings }: Comparison): Pairing[] {
  const missed = pairings.filter(
    (pairing) => rmsOf(residualsOf(pairing)) > Math.max(pairing.meshError, SLIGHT * peakOf(pairing.measured)),
  );
  return hasPattern(missed.map(residualsOf)) ? missed : [];
}

/** Gives the constant by which each observation would best be shifted, if that explains nearly all of the misfit. */
function explainingOffsets(comparison: Comparison, jacobian: Jacobian): number[] {
  const { pairings, residuals } = comparison;
  if (residuals.length - jacobian.length < 3 * pairings.length + 1) return [];
  const shifts = pairings.map((own) =>
    Float64Array.from(pairings.flatMap((pairing) => pairing.times.map(() => Number(pairing === own)))),
  );
  const lengths = [...jacobian, ...shifts].map((column) => Math.sqrt(sumOfSquares(column)) || 1);
  const columns = [...jacobian, ...shifts].map((column, k) => column.map((entry) => entry / lengths[k]));
  const step = dampedStep(columns, residuals, 1e-6, Infinity);
  const left = residuals.map((residual, row) => step.reduce((sum, part, k) => sum + part * columns[k][row], residual));
  return sumOfSquares(left) < LEFT_BY_OFFSET * sumOfSquares(residuals)
    ? step.map((part, k) => part / lengths[k]).slice(jacobian.length)
    : [];
}

/** Heads far from the model's start are only a sign of a datum if the fit is `suspect`, as a test may be read only late. */
function datumWarnings(comparison: Comparison, jacobian: Jacobian, isSuspect: boolean) {
  const offsets = explainingOffsets(comparison, jacobian);
  const shifted = comparison.pairings.flatMap(({ of, kind, times, start, model, measured, meshError }, index) => {
    if (UNIT_OF_READING[kind] !== 'length' || times[0] === Infinity) return [];
    const [low, high] = rangeOf(measured);
    const isApart = start !== null && isSuspect && Math.max(low, -high) > 2 * (high - low);
    const offset = isApart ? measured[0] : (offsets[index] ?? 0);
    const noise = times[0] === 0 ? rmsOf(comparison.residuals.subarray(1)) : 0;
    const first = measured[0] - model[0];
    const atRest = times[0] === 0 && Math.abs(first) > SIGNIFICANT * noise ? first : 0;
    const least = Math.max(isApart ? 0 : SIGNIFICANT * meshError, 0.02 * (high - low));
    const found = [atRest, offset].find((own) => Math.abs(own) > least);
    return found === undefined ? [] : { of, found, start };
  });
  if (shifted.length === 0) return [];
  const [{ found, start }] = shifted;
  const advice =
    start === null ? clause('checkRestLevel') : clause('giveDrawdowns', { start: Number(start.toPrecision(5)) });
  return [
    message('observations', 'otherDatum', {
      ids: shifted.map(({ of }) => of),
      offset: Math.abs(found),
      direction: clause(found > 0 ? 'above' : 'below'),
      advice,
    }),
  ];
}

function impossibleValues(parameters: Adjustable[], values: number[]): Message[] {
  return parameters.flatMap(({ name, possible: [least, most] }, k) => {
    if (values[k] >= least && values[k] <= most) return [];
    const isLow = values[k] < least;
    const direction = clause(isLow ? 'below' : 'above');
    return message('', 'impossibleValue', { name, value: values[k], direction, limit: isLow ? least : most });
  });
}

export function faultsOf(
  parameters: Adjustable[],
  values: number[],
  { comparison, jacobian }: Minimum,
  hasSignal: boolean,
): Message[] {
  const impossible = hasSignal ? impossibleValues(parameters, values) : [];
  const missed = hasSignal ? patterned(comparison) : [];
  const isSuspect = !hasSignal || impossible.length + missed.length > 0;
  return [
    ...datumWarnings(comparison, jacobian, isSuspect),
    ...impossible,
    ...(missed.length > 0 ? [message('observations', 'patternInMisfit', { ids: missed.map(({ of }) => of) })] : []),
  ];
}
