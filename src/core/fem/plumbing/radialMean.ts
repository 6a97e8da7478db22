// A variation may change the conductivity round a hole over far less than a cell. The well index stands for the resistance
// that the mesh misses there, so it takes a mean over rings, which water passes in series.
//
// The mesh carries the share W = 2 x^2 - x^4 of the water through the ring at x times the footprint's radius, and so has
// the share W^2 of that ring's resistance already. The mean is therefore harmonic, with the weight (1 - W^2) d(ln r).
// A head that is read at a point lacks the share 1 - W of each ring beyond it.
//
// In anisotropic rock the rings are the contours of head, which are round only at the wall. A ring's radius is then a multiple
// of the hole's, as measured in rock that is stretched to be isotropic.
import { addScaled, dot, type Vec3 } from '../../../geometry/vector';
import { entriesAcross, type Footprint, type Site } from './footprint';

/** Rings are at most this far apart in the logarithm of their radius, and each is sampled at so many points. */
const RINGS = { step: 0.25, points: 6 };
/** Rings that differ by more than this ratio get one between them, up to so many times. That finds the edge of a mud cake. */
const JUMP = { ratio: 2, halvings: 10 };

interface Ring {
  radius: number;
  /** These are the geometric and the arithmetic mean round it. */
  factor: number;
  arithmetic: number;
}

/** All are multiples of the site's `K`. */
export interface RadialMean {
  effective: number;
  atWall: number;
  /** This is what `effective` would be if the ground round the hole conducted in parallel, as wedges do. */
  inParallel: number;
  /** Gives the mean that sets the head at this offset from the line. */
  beyond: (offset: Vec3) => number;
}

/** Gives the ring of this radius, or null if none of it is in the site's own medium. */
type RingAt = (radius: number, turn: number) => Ring | null;

/** Gives the entries uu, vv and uv of the conductivity across the line, scaled to a determinant of 1. */
function anisotropyOf(site: Site): number[] {
  const [uu, vv, uv] = entriesAcross(site);
  return [uu, vv, uv].map((entry) => entry / Math.sqrt(uu * vv - uv * uv));
}

function ringsRound({ point, across: [u, v], factorAt }: Site, hole: number, [kuu, kvv, kuv]: number[]): RingAt {
  return (radius, turn) => {
    const [round, drawnOut] = [1, -1].map((sign) => (radius + (sign * hole ** 2) / radius) / 2);
    let logarithms = 0;
    let sum = 0;
    let count = 0;
    for (let k = 0; k < RINGS.points; k++) {
      const angle = (2 * Math.PI * (k + turn)) / RINGS.points;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const alongU = round * cos + drawnOut * (kuu * cos + kuv * sin);
      const alongV = round * sin + drawnOut * (kuv * cos + kvv * sin);
      const factor = factorAt!(addScaled(addScaled(point, u, alongU), v, alongV));
      if (factor === null) continue;
      logarithms += Math.log(factor);
      sum += factor;
      count++;
    }
    return count > 0 ? { radius, factor: Math.exp(logarithms / count), arithmetic: sum / count } : null;
  };
}

/** Gives the rings after `inner`, as far as `outer`. */
function ringsUpTo(ringAt: RingAt, inner: Ring, outer: Ring, halvings: number): Ring[] {
  if (Math.abs(Math.log(outer.factor / inner.factor)) <= Math.log(JUMP.ratio)) return [outer];
  // The last gap takes the more open side, so that shut rock which ends at the wall does not seal the hole.
  if (halvings === 0) {
    const [shut, open] = inner.factor < outer.factor ? [inner, outer] : [outer, inner];
    return [{ ...open, radius: shut.radius }, outer];
  }
  const radius = Math.sqrt(inner.radius * outer.radius);
  const middle = ringAt(radius, 0) ?? { ...inner, radius };
  return [...ringsUpTo(ringAt, inner, middle, halvings - 1), ...ringsUpTo(ringAt, middle, outer, halvings - 1)];
}

/** `hole` is the radius from which the water meets the rock. */
export function radialMeanOf(site: Site, { moments }: Footprint, hole: number): RadialMean {
  const [kuu, kvv, kuv] = anisotropyOf(site);
  const ringAt = ringsRound(site, hole, [kuu, kvv, kuv]);
  const radiusOf = (uu: number, vv: number, uv: number) =>
    2 * Math.sqrt((kvv * uu + kuu * vv - 2 * kuv * uv) / (kuu + kvv + 2));
  const rim = Math.max(Math.sqrt(3) * radiusOf(...moments), 2 * hole);
  const count = Math.ceil(Math.log(rim / hole) / RINGS.step);
  const rings = [ringAt(hole, 0) ?? { radius: hole, factor: 1, arithmetic: 1 }];
  for (let ring = 1; ring <= count; ring++) {
    const radius = hole * (rim / hole) ** (ring / count);
    const inner = rings.at(-1)!;
    // Every other ring is turned, so that the points do not line up in rays.
    const outer = ringAt(radius, (ring % 2) / 2) ?? { ...inner, radius };
    rings.push(...ringsUpTo(ringAt, inner, outer, JUMP.halvings));
  }

  /** The weight of a ring is 1 - W^power. */
  const meanFrom = (from: number, power: number, mean: 'factor' | 'arithmetic' = 'factor'): number => {
    let weights = 0;
    let resistance = 0;
    for (let k = 1; k < rings.length; k++) {
      const [inner, outer] = [rings[k - 1], rings[k]];
      const start = Math.max(inner.radius, from);
      if (outer.radius <= start) continue;
      const squared = (start * outer.radius) / rim ** 2;
      const weight = (1 - (squared * (2 - squared)) ** power) * Math.log(outer.radius / start);
      weights += weight;
      resistance += (weight * (1 / inner[mean] + 1 / outer[mean])) / 2;
    }
    return weights / resistance || rings.at(-1)![mean];
  };
  const beyond = (offset: Vec3): number => {
    const [u, v] = site.across.map((direction) => dot(offset, direction));
    return meanFrom(radiusOf(u * u, v * v, u * v), 1);
  };
  return { effective: meanFrom(hole, 2), atWall: rings[0].factor, inParallel: meanFrom(hole, 2, 'arithmetic'), beyond };
}
