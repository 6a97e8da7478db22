import { leastBy } from '../core/lists';
import type { Borehole, Feeder, Solution } from '../core/results/solution';
import { distance, lerp, nearestOnSegment, toVec3, type Vec3 } from '../geometry/vector';
import { isSameFeeder } from '../state/pointed';
import type { Pixel, Projection } from './projection';

/** The pointer is on a well's screen within this many pixels of it. */
const ACROSS = 8;
/** A fracture has no length along the screen to point at, so it reaches this many pixels each way. */
const ALONG = 7;

/** Picks a fracture that is within reach of the pointer, or else the nearest stretch. Each `gap` is in pixels. */
export function nearestStretch<Stretch extends { gap: number; isStep: boolean }>(all: Stretch[]): Stretch | undefined {
  return leastBy(all, ({ gap, isStep }) => (isStep && gap < ALONG ? gap - ALONG : gap));
}

/** Gives the two ends of one of a hole's stretches. */
export const stretchEnds = ({ ends }: Borehole, { along, length }: Borehole['inflows'][number]): Vec3[] =>
  [along - length / 2, along + length / 2].map((far) => lerp(ends[0], ends[1], far / distance(ends[0], ends[1])));

/** Finds what feeds a 3D borehole where the pointer is on its screen. A screen is drawn over all else, so it is picked first. */
export function feederAt(
  projection: Projection,
  pixel: Pixel,
  { boreholes, result, origin, rock }: Solution,
): { hole: string; feeder: Feeder } | null {
  const pointer = toVec3(pixel);
  const gapTo = (ends: Vec3[]): number => {
    const [a, b] = ends.map((end) => toVec3(projection.localToPixel(origin, end)));
    return distance(pointer, nearestOnSegment(a, b, pointer));
  };
  const near = boreholes.filter(
    ({ ends }) => rock.dimension === 3 && distance(ends[0], ends[1]) > 0 && gapTo(ends) < ACROSS,
  );
  const stretchesOf = (hole: Borehole) =>
    hole.inflows.map((inflow) => ({ hole, inflow, gap: gapTo(stretchEnds(hole, inflow)), isStep: inflow.inFracture }));
  const found = nearestStretch(near.flatMap(stretchesOf));
  if (!found || found.gap > 2 * ACROSS) return null;
  const feeder = result.boreholes[found.hole.id].feeders?.find((own) => isSameFeeder(own, found.inflow));
  return feeder ? { hole: found.hole.id, feeder } : null;
}
