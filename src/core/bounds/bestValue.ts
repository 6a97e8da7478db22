// Chooses the one value that is reported between the bounds.
import { clamp } from '../../geometry/vector';
import type { Bracket, Estimates } from './bracket';

/** Between these ratios of the two estimates, the value passes from their arithmetic mean to a geometric one. */
const FAR_APART = { from: 1.5, to: 2 };

type Bounds = Pick<Bracket, 'low' | 'high'>;

/**
 * The midpoint, unless one bound has just moved far more than the other, as in strongly anisotropic rock. It is then
 * the farther from the truth, and the value leans toward where the two would meet.
 */
function between({ low, high }: Bounds, earlier: Bounds): number {
  const [rise, fall] = [low - earlier.low, earlier.high - high];
  const lean =
    rise > 0 && fall > 0 && high - low < 0.8 * (earlier.high - earlier.low) ? (rise - fall) / (rise + fall) : 0;
  return (low + high) / 2 + Math.sign(lean) * Math.max(0, 2 * Math.abs(lean) - 1) * ((high - low) / 2);
}

/** Where the two estimates would meet, if their logarithms went on closing as they have. Halfway if they have not. */
function geometricMean({ byHead, byFlux }: Estimates, coarsest?: Estimates): number {
  const apart = Math.log(byFlux / byHead);
  const headMoved = coarsest ? Math.log(byHead / coarsest.byHead) / apart : 0;
  const fluxMoved = coarsest ? Math.log(coarsest.byFlux / byFlux) / apart : 0;
  const share = headMoved > 0 && fluxMoved > 0 ? headMoved / (headMoved + fluxMoved) : 1 / 2;
  return byHead * Math.exp(share * apart);
}

/**
 * A gap or a contact far smaller than its cell puts one estimate out by decades, and the midpoint with it. The bounds
 * are those of the last mesh, and the estimates those of the first, if there was one.
 */
export function bestValue(bracket: Bracket, earlier?: Bounds, coarsest?: Estimates | null): number {
  const { low, high, estimates, isProven, hasBestFlux, goal } = bracket;
  const middle = isProven && hasBestFlux && earlier ? between(bracket, earlier) : (low + high) / 2;
  if (!estimates) return middle;
  const apart = Math.abs(Math.log(estimates.byFlux / estimates.byHead));
  const weight = clamp((Math.exp(apart) - FAR_APART.from) / (FAR_APART.to - FAR_APART.from), 0, 1);
  if (weight === 0) return middle;
  const mean = geometricMean(estimates, coarsest?.boundary === goal.boundary ? coarsest : undefined);
  return clamp(middle + weight * (estimates.datum + mean - middle), low, high);
}
