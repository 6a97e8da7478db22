import type { Borehole, Feeder, Solution } from '../core/results/solution';
import { distance, lerp, nearestOnSegment, toVec3, type Vec3 } from '../geometry/vector';
import { isSameFeeder } from '../state/pointed';
import type { Pixel, Projection } from './projection';

/** In pixels: across a screen, and along it to a fracture, which has no length of its own to point at. */
const [ACROSS, ALONG] = [8, 7];

/** Of stretches that each have a `gap` from the pointer, in pixels: a fracture within reach, or else the nearest. */
export function nearestStretch<Stretch extends { gap: number; isStep: boolean }>(all: Stretch[]): Stretch | undefined {
  const rank = ({ gap, isStep }: Stretch) => (isStep && gap < ALONG ? gap - ALONG : gap);
  return all.reduce<Stretch | undefined>((best, own) => (best && rank(best) <= rank(own) ? best : own), undefined);
}

/** The two ends of one of a hole's stretches. */
export const stretchEnds = ({ ends }: Borehole, { along, length }: Borehole['inflows'][number]): Vec3[] =>
  [along - length / 2, along + length / 2].map((far) => lerp(ends[0], ends[1], far / distance(ends[0], ends[1])));

/** In 3D, what feeds a borehole where the pointer is on its screen. A screen is drawn over all else, and so comes first. */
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
  const found = nearestStretch(
    near.flatMap((hole) =>
      hole.inflows.map((inflow) => ({
        hole,
        inflow,
        gap: gapTo(stretchEnds(hole, inflow)),
        isStep: inflow.inFracture,
      })),
    ),
  );
  if (!found || found.gap > 2 * ACROSS) return null;
  const feeder = result.boreholes[found.hole.id].feeders?.find((own) => isSameFeeder(own, found.inflow));
  return feeder ? { hole: found.hole.id, feeder } : null;
}
