// Draws the ground whose water reaches each well within a time. The shorter times lie on top, and so look deeper.
import type { IsochroneResult } from '../../core/results/solution';
import { distance, toVec3 } from '../../geometry/vector';
import type { Units } from '../../io/readable';
import type { Scenario } from '../../scenario/schema';
import { INK } from '../colours';
import { leastBy } from '../nearest';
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
    return { text: units.duration(time), anchor, outward, gap: 6, fill: INK.isochrone };
  });
}

export function Isochrones({ projection, isochrones }: { projection: Projection; isochrones: IsochroneResult[] }) {
  return isochrones
    .toSorted((a, b) => b.time - a.time)
    .map(({ of, time, outline }, index) => {
      const d = projection.paths(outline, true);
      return (
        <g key={index} data-isochrone={`${of} ${time}`} strokeLinejoin="round">
          <path
            d={d}
            fill={INK.isochrone}
            fillOpacity={0.24}
            stroke={INK.casing}
            strokeWidth={4.5}
            strokeOpacity={0.8}
          />
          <path d={d} fill="none" stroke={INK.isochrone} strokeWidth={2.2} />
        </g>
      );
    });
}
