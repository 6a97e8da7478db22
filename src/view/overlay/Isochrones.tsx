// Draws the ground whose water reaches each well within a time. The shorter times lie on top, and so look deeper.
import type { ReactNode } from 'react';
import { leastBy } from '../../core/lists';
import type { IsochroneResult } from '../../core/results/solution';
import { distance, toVec3 } from '../../geometry/vector';
import type { Units } from '../../io/readable';
import type { Scenario } from '../../scenario/schema';
import { INK } from '../colours';
import { pixelsApart, type Projection } from '../projection';
import type { Label } from './Labels';

const MOST_TAGS = 6;

/** Each is labelled with its time, at its farthest point from the well. */
export function isochroneTags(
  projection: Projection,
  { wells }: Scenario,
  isochrones: IsochroneResult[],
  units: Units,
): Label[] {
  return isochrones.slice(0, MOST_TAGS).flatMap(({ of, time, outline }): Label | [] => {
    const well = wells.find(({ id }) => id === of);
    const farthest = well && leastBy(outline.flat(), (point) => -distance(toVec3(point), toVec3(well.at)));
    if (!farthest) return [];
    const [from, anchor] = [well.at, farthest].map((point) => projection.toPixel(point));
    const length = pixelsApart(from, anchor) || 1;
    const outward: Label['outward'] = [(anchor[0] - from[0]) / length, (anchor[1] - from[1]) / length];
    return { text: units.duration(time), anchor, outward, gap: 6, fill: INK.isochrone, isLineDotted: true };
  });
}

/** An edge is this many pixels wide, and wider by a step for each of the first few longer times. */
const EDGE = { width: 2.2, step: 1, mostSteps: 3 };

interface Props {
  projection: Projection;
  isochrones: IsochroneResult[];
  /** These lie over the fills and under the edges. In tight rock an isochrone is little but its edge along a fracture. */
  children: ReactNode;
}

export function Isochrones({ projection, isochrones, children }: Props) {
  const drawn = isochrones
    .toSorted((a, b) => b.time - a.time)
    .map(({ of, time, outline }, _, all) => ({
      name: `${of} ${time}`,
      d: projection.paths(outline, true),
      steps: Math.min(all.filter((other) => other.of === of && other.time > time).length, EDGE.mostSteps),
    }));
  return (
    <>
      {drawn.map(({ name, d }, index) => (
        <path
          key={index}
          data-isochrone={name}
          d={d}
          fill={INK.isochrone}
          fillOpacity={0.24}
          stroke={INK.casing}
          strokeWidth={4.5}
          strokeOpacity={0.8}
          strokeLinejoin="round"
        />
      ))}
      {children}
      {drawn.map(({ d, steps }, index) => (
        <path
          key={index}
          d={d}
          fill="none"
          stroke={INK.isochrone}
          strokeWidth={EDGE.width + steps * EDGE.step}
          strokeLinejoin="round"
          pointerEvents="none"
        />
      ))}
    </>
  );
}
