// A regularised line source. The head on a line in rock, or at a point in a sheet, is infinite, so a line that is tied
// only to the element that holds it never converges. Its water is spread over a ball of elements instead, with the weight
//
//   w(r) = 1 - r^2 / radius^2.
//
// The *footprint* is the support of that kernel. nearField.ts finds the well index from the footprint's second moments.
// The kernel, and the way that it is centred, are our own choices.
import { Simplex } from '../../../geometry/simplex';
import { conductivityToward, darcyFlux, type Tensor, UNIT_TENSOR } from '../../../geometry/tensor';
import { addScaled, dot, subtract, type Vec3, vectorAt } from '../../../geometry/vector';
import { centroidOf } from '../../mesh/simplexMesh';
import type { Medium } from './media';

/** A place on a line that is to become a station, and the rock or the fracture that it draws on. */
export interface Site {
  medium: Medium;
  /** The cell or facet that holds the point. */
  element: number;
  /** The distance from the start of the line. */
  along: number;
  point: Vec3;
  /** The directions that water converges along: two for radial flow, and one for parallel flow from both sides. */
  across: Vec3[];
  /** The line's direction, if the station has a length. */
  axis?: Vec3;
  /** The sheet's normal, if the station is in one. */
  normal?: Vec3;
  /** The rock's conductivity, or the sheet's transmissivity. */
  K: Tensor;
  /** Where that varies, this gives it at a point as a multiple of `K`, or null beyond the site's own rock or sheet. */
  factorAt?: (point: Vec3) => number | null;
  /** In a map, the leakance of an aquitard over the site, divided by the model's thickness. */
  leakance?: number;
  /** The length of line that it stands for, or 0 where the line passes through a sheet. */
  length: number;
  holeRadius: number;
  /** The distances to the line's two ends. An end that the flow does not go round is very far off. */
  toEnds: number[];
  /** The share of the hole's wall that it serves: a half on a side, on a barrier or between two rocks. */
  wallShare: number;
}

/** The ellipsoid, or the stretch of a cylinder, that a footprint fills. */
export interface Support {
  radius: number;
  /** The tensor that measures squared distances. */
  metric: Tensor;
  /** A cylinder runs along the site's axis, for the site's length. */
  isCylinder?: boolean;
}

export interface Footprint {
  elements: number[];
  /** Each element takes this share of the water. The shares sum to 1. */
  shares: number[];
  /** The second moments uu, vv and uv about the line, where u and v are the directions across it. */
  moments: [number, number, number];
  /** The centroid's distance from the line over the footprint's width, squared. A barrier or a side nearby raises it. */
  eccentricity: number;
}

/** One element of a footprint, with its centroid at (u, v) from the line. */
interface Part {
  element: number;
  weight: number;
  u: number;
  v: number;
  /** Its second moments about its own centroid. */
  moments: number[];
}

/** Gives the entries uu, vv and uv of a radial site's conductivity, in the two directions across its line. */
export function entriesAcross({ K, across }: Site): [number, number, number] {
  const entry = (i: number, j: number) => -dot(darcyFlux(K, across[i]), across[j]);
  return [entry(0, 0), entry(1, 1), entry(0, 1)];
}

/** Gives evenly spaced points round a hole's wall. */
export function wallOf(centre: Vec3, [u, v]: Vec3[], radius: number): Vec3[] {
  const angles = Array.from({ length: 24 }, (_, k) => ((k + 0.5) * Math.PI) / 12);
  return angles.map((angle) => addScaled(addScaled(centre, u, radius * Math.cos(angle)), v, radius * Math.sin(angle)));
}

/** Gives about the length of an element's edges. */
export function sizeOf({ points, corners, slots, count }: Medium, element: number, metric = UNIT_TENSOR): number {
  let sum = 0;
  for (let i = slots * element + 1; i < slots * element + count; i++)
    for (let j = slots * element; j < i; j++)
      sum += conductivityToward(metric, subtract(vectorAt(points, corners[i]), vectorAt(points, corners[j])));
  return Math.sqrt(sum / (count === 4 ? 10 : 4));
}

/** Gives the lowest and the highest of an element's corners, measured along an axis from a point. */
export function extentOf({ points, corners, slots, count }: Medium, element: number, from: Vec3, axis: Vec3): number[] {
  let low = Infinity;
  let high = -Infinity;
  for (let corner = slots * element; corner < slots * element + count; corner++) {
    const at = 3 * corners[corner];
    const height =
      (points[at] - from[0]) * axis[0] + (points[at + 1] - from[1]) * axis[1] + (points[at + 2] - from[2]) * axis[2];
    if (height < low) low = height;
    if (height > high) high = height;
  }
  return [low, high];
}

/** Searches outward from the site's own element, so that a footprint never jumps a barrier. */
function partsWithin({ radius, metric, isCylinder }: Support, site: Site): Part[] {
  const { points, corners, slots, count } = site.medium;
  const shape = new Simplex(count);
  const [u, v = [0, 0, 0]] = site.across;
  const shareInCylinder = (element: number): number => {
    const [low, high] = extentOf(site.medium, element, site.point, site.axis!);
    return (Math.min(high, site.length / 2) - Math.max(low, -site.length / 2)) / (high - low);
  };
  const reached = new Set([site.element]);
  const parts: Part[] = [];
  for (const element of reached) {
    const within = isCylinder ? shareInCylinder(element) : 1;
    if (within < 1e-6 && element !== site.element) continue;
    const centroid = centroidOf(points, corners, slots * element, count);
    const offset = subtract(centroid, site.point);
    const least = element === site.element ? 0.2 : -Infinity;
    const kernel = Math.max(1 - conductivityToward(metric, offset) / radius ** 2, least);
    // An element that is just outside may have neighbours that are inside.
    if (kernel > -0.3) for (const next of site.medium.neighboursOf(element)) reached.add(next);
    if (kernel <= 0) continue;
    const moments = [0, 0, 0];
    shape.moveTo(points, corners, slots * element);
    for (let k = 0; k < count; k++) {
      const spoke = subtract(vectorAt(shape.corners, k), centroid);
      const [a, b] = [dot(spoke, u), dot(spoke, v)];
      for (const [entry, product] of [a * a, b * b, a * b].entries()) moments[entry] += product / (count * (count + 1));
    }
    const weight = kernel * Math.max(within, 1e-6) * shape.measure;
    parts.push({ element, weight, u: dot(offset, u), v: dot(offset, v), moments });
  }
  return parts;
}

export function footprintOf(site: Site, support: Support): Footprint {
  const parts = partsWithin(support, site);
  const integral = (value: (part: Part) => number) => parts.reduce((sum, part) => sum + part.weight * value(part), 0);
  const meanOf = (value: (part: Part) => number) => integral(value) / integral(() => 1);
  // A footprint that serves part of the wall is completed by its mirror image, which also centres it.
  const isMirrored = site.wallShare < 1;
  const secondMoments = (): Footprint['moments'] => [
    meanOf(({ u, moments }) => u * u + moments[0]),
    meanOf(({ v, moments }) => v * v + moments[1]),
    isMirrored ? 0 : meanOf(({ u, v, moments }) => u * v + moments[2]),
  ];
  const [uu, vv] = secondMoments();
  const [meanU, meanV] = isMirrored ? [0, 0] : [meanOf(({ u }) => u), meanOf(({ v }) => v)];
  // The weights are tilted to centre the footprint on the line, or it would read the head a little to one side.
  for (const part of parts) part.weight *= Math.max(0.3, 1 - (meanU * part.u) / uu - ((meanV * part.v) / vv || 0));
  const total = integral(() => 1);
  return {
    elements: parts.map(({ element }) => element),
    shares: parts.map(({ weight }) => weight / total),
    moments: secondMoments(),
    eccentricity: (meanU * meanU + meanV * meanV) / (uu + vv),
  };
}
