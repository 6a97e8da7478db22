// A variation may change the conductivity round a hole over far less than a cell. The well index stands for the resistance
// that the mesh misses there, so it takes a mean over rings, which water passes in series.
//
// The mesh carries the share W = 2 x^2 - x^4 of the water through the ring at x times the footprint's radius, and so has
// the share W^2 of that ring's resistance already. The mean is therefore harmonic, with the weight (1 - W^2) d(ln r).
import { addScaled } from '../../../geometry/vector';
import type { Footprint, Site } from './footprint';

/** Rings are at most this far apart in the logarithm of their radius, and each is sampled at so many points. */
const RINGS = { step: 0.25, points: 6 };

/** Both are multiples of the site's `K`. */
export interface RadialMean {
  effective: number;
  atWall: number;
}

/** Gives the geometric mean on one ring, or null if none of it is in the site's own medium. */
function meanOnRing({ point, across: [u, v], factorAt }: Site, radius: number, turn: number): number | null {
  let sum = 0;
  let count = 0;
  for (let k = 0; k < RINGS.points; k++) {
    const angle = (2 * Math.PI * (k + turn)) / RINGS.points;
    const factor = factorAt!(addScaled(addScaled(point, u, radius * Math.cos(angle)), v, radius * Math.sin(angle)));
    if (factor === null) continue;
    sum += Math.log(factor);
    count++;
  }
  return count > 0 ? Math.exp(sum / count) : null;
}

/** `hole` is the radius from which the water meets the rock. */
export function radialMeanOf(site: Site, { moments: [uu, vv] }: Footprint, hole: number): RadialMean {
  const rim = Math.max(Math.sqrt(3 * (uu + vv)), 2 * hole);
  const count = Math.ceil(Math.log(rim / hole) / RINGS.step);
  const atWall = meanOnRing(site, hole, 0) ?? 1;
  let factor = atWall;
  let weights = 0;
  let resistance = 0;
  for (let ring = 0; ring < count; ring++) {
    const radius = hole * (rim / hole) ** ((ring + 0.5) / count);
    const squared = (radius / rim) ** 2;
    const weight = 1 - (squared * (2 - squared)) ** 2;
    // Every other ring is turned, so that the points do not line up in rays.
    factor = meanOnRing(site, radius, (ring % 2) / 2) ?? factor;
    weights += weight;
    resistance += weight / factor;
  }
  return { effective: weights / resistance, atWall };
}
