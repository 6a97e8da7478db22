import type { Vec3 } from '../../geometry/vector';
import { Locator } from '../mesh/locator';
import { atShares, findInlets, placeIn } from './inlets';
import type { Flow } from './particle';
import { type Journey, ParticleTracker } from './tracker';

/** The middle of each of so many equal shares. */
export const evenShares = (count: number): number[] => Array.from({ length: count }, (_, k) => (k + 0.5) / count);

/** Particles from wherever water enters, each standing for the same share of it. */
export function releaseFromInflow(flow: Flow, count: number, keepsPaths: boolean): Journey[] {
  const tracker = new ParticleTracker(flow);
  return atShares(findInlets(flow), evenShares(count)).map(({ inlet, share }, particle) =>
    tracker.follow(inlet.node ?? placeIn(inlet, flow, share, particle), particle, keepsPaths),
  );
}

export function releaseAt(flow: Flow, points: Vec3[], tolerance: number): Journey[] {
  if (flow.rock.cells.length === 0 || points.length === 0) return [];
  const locator = new Locator(flow.rock, tolerance);
  const tracker = new ParticleTracker(flow, true);
  return points.flatMap((point, particle) => {
    const element = locator.find(point);
    return locator.gap > tolerance
      ? []
      : tracker.follow({ inFracture: false, element, weights: locator.weights(point) }, particle, true);
  });
}

/** The travel times of those that arrive, in rising order. */
export function travelTimes(flow: Flow, count: number): Float64Array {
  const arrived = releaseFromInflow(flow, count, false).filter((journey) => journey.arrived);
  return Float64Array.from(arrived, ({ seconds }) => seconds).sort();
}

export const median = (sorted: ArrayLike<number>): number | null =>
  sorted.length > 0 ? sorted[sorted.length >> 1] : null;
