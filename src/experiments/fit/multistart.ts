// Far from the answer, a curve is flat at 0 or is all ripple, and no slope leads anywhere. So the search starts from several places.
import { type Comparison, peakOf, rmsOf, squares } from './comparison';
import { descend, type Search, type Trial } from './descent';

/** Values below this share of the largest measured count as they are, and larger ones by their logarithms. */
const SMALL = 0.05;
const MOST_STARTS = 2;
/** As a share of the measured changes: a rough fit that misses by less is in the right valley. */
const NEAR = 0.05;
/** For a few parameters, the places tried are a grid of so many along each. */
const LEVELS = [[], [0, -0.25, 0.25, -0.5, 0.5, -0.75, 0.75, -1, 1], [0, -0.5, 0.5, -1, 1]];
const PER_PARAMETER = 12;

const measuredOf = ({ pairings }: Comparison): number[] => pairings.flatMap(({ measured }) => measured);

/** What the curves miss by, as a share of the measured changes. */
export const shareMissed = (comparison: Comparison): number =>
  rmsOf(comparison.misses) / rmsOf(measuredOf(comparison)) || 0;

/** A curve that is ten times too large then misses by as much as one that is ten times too small. Ripple counts as no change. */
function logarithmicMisses(comparison: Comparison): Float64Array {
  const { pairings, ripple } = comparison;
  const small = SMALL * peakOf(measuredOf(comparison));
  const scaled = (change: number) => Math.asinh(change / small);
  const aboveRipple = (change: number) => Math.sign(change) * Math.max(0, Math.abs(change) - ripple);
  return Float64Array.from(
    pairings.flatMap(({ model, measured }) =>
      model.map((change, k) => scaled(aboveRipple(change)) - scaled(measured[k])),
    ),
  );
}

const isFelt = ({ pairings, ripple }: Comparison): boolean => pairings.some(({ model }) => peakOf(model) > 2 * ripple);

/** The first guess, and others spread over each parameter's reach: a grid, or for many, the additive sequence of the generalised golden ratio. */
function placesWithin(reaches: number[]): number[][] {
  const free = [...reaches.keys()].filter((k) => reaches[k] > 0);
  const origin = reaches.map(() => 0);
  if (free.length < LEVELS.length)
    return free.reduce(
      (places, k) => places.flatMap((place) => LEVELS[free.length].map((level) => place.with(k, level * reaches[k]))),
      [origin],
    );
  let ratio = 2;
  for (let round = 0; round < 30; round++) ratio = (1 + ratio) ** (1 / (free.length + 1));
  return Array.from({ length: PER_PARAMETER * free.length }, (_, count) =>
    reaches.map((reach, k) => reach * (2 * ((0.5 + count / ratio ** (free.indexOf(k) + 1)) % 1) - 1)),
  );
}

/** The best of a few rough descents: from the first guess, and then from the most promising of many places. Yields an rms now and then. */
export function* bestStart(reaches: number[], tried: Search['tried']): Generator<number, Trial | undefined> {
  const [guess, ...others] = placesWithin(reaches);
  let best: Trial | undefined;
  for (const places of [[guess], others]) {
    const trials: (Trial & { cost: number })[] = [];
    for (const place of places) {
      const comparison = tried(place);
      if (!comparison) continue;
      if (isFelt(comparison)) trials.push({ place, comparison, cost: squares(logarithmicMisses(comparison)) });
      yield rmsOf(comparison.misses);
    }
    for (const start of trials.sort((a, b) => a.cost - b.cost).slice(0, MOST_STARTS)) {
      const found = yield* descend(start, { tried, missesOf: logarithmicMisses, isRough: true });
      if (!best || shareMissed(found.comparison) < shareMissed(best.comparison)) best = found;
      if (shareMissed(best.comparison) < NEAR) return best;
    }
  }
  return best;
}
