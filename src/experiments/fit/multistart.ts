// A multistart search. Far from the answer a curve is flat at 0 or is all ripple, and its gradient leads nowhere, so rough
// Levenberg-Marquardt searches are made from several starts. The choice of starts is our own heuristic.
import { type Comparison, rmsOf, sumOfSquares } from './comparison';
import { peakOf } from './pairings';
import { levenbergMarquardt, type Evaluate, type Trial } from './levenbergMarquardt';

/** Values below this share of the largest measured count as they are, and larger ones by their logarithms. */
const SMALL = 0.05;
const MOST_STARTS = 2;
/** A rough fit whose relative misfit is below this is near the right minimum. */
const NEAR = 0.05;
/** With one parameter or two, the starts are a grid of these shares of each one's reach. */
const LEVELS = [[], [0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1, 1], [0, -0.5, 0.5, -1, 1]];
const PER_PARAMETER = 12;

const measuredOf = ({ pairings }: Comparison): number[] => pairings.flatMap(({ measured }) => measured);

/** Gives the rms of the residuals, as a share of the rms of the measured changes. */
export const relativeMisfit = (comparison: Comparison): number =>
  rmsOf(comparison.residuals) / rmsOf(measuredOf(comparison)) || 0;

/** With these, a curve that is ten times too large is as far off as one that is ten times too small. Ripple counts as no change. */
function logarithmicResiduals(comparison: Comparison): Float64Array {
  const small = SMALL * peakOf(measuredOf(comparison));
  const scaled = (change: number) => Math.asinh(change / small);
  return Float64Array.from(
    comparison.pairings.flatMap(({ model, measured, ripple }) =>
      model.map(
        (change, k) => scaled(Math.sign(change) * Math.max(0, Math.abs(change) - ripple)) - scaled(measured[k]),
      ),
    ),
  );
}

const risesAboveRipple = ({ pairings }: Comparison): boolean =>
  pairings.some(({ model, ripple }) => peakOf(model) > 2 * ripple);

/**
 * Gives the first guess, and other starts spread over each parameter's reach. For three parameters or more they come from a
 * low-discrepancy sequence: the additive recurrence of the generalised golden ratio.
 */
function startsWithin(reaches: number[]): number[][] {
  const free = [...reaches.keys()].filter((k) => reaches[k] > 0);
  const origin = reaches.map(() => 0);
  if (free.length < LEVELS.length)
    return free.reduce(
      (starts, k) => starts.flatMap((x) => LEVELS[free.length].map((level) => x.with(k, level * reaches[k]))),
      [origin],
    );
  let ratio = 2;
  for (let round = 0; round < 30; round++) ratio = (1 + ratio) ** (1 / (free.length + 1));
  return Array.from({ length: PER_PARAMETER * free.length }, (_, count) =>
    reaches.map((reach, k) => reach * (2 * ((0.5 + count / ratio ** (free.indexOf(k) + 1)) % 1) - 1)),
  );
}

/** Gives the best of a few rough searches: from the first guess, and then from the most promising starts. */
export function bestStart(reaches: number[], evaluate: Evaluate): Trial | undefined {
  const [guess, ...others] = startsWithin(reaches);
  let best: Trial | undefined;
  for (const starts of [[guess], others]) {
    const trials: (Trial & { cost: number })[] = [];
    for (const x of starts) {
      const comparison = evaluate(x);
      if (!comparison) continue;
      if (risesAboveRipple(comparison))
        trials.push({ x, comparison, cost: sumOfSquares(logarithmicResiduals(comparison)) });
    }
    for (const start of trials.sort((a, b) => a.cost - b.cost).slice(0, MOST_STARTS)) {
      const found = levenbergMarquardt(start, { evaluate, residualsOf: logarithmicResiduals, isRough: true });
      if (!best || relativeMisfit(found.comparison) < relativeMisfit(best.comparison)) best = found;
      if (relativeMisfit(best.comparison) < NEAR) return best;
    }
  }
  return best;
}
