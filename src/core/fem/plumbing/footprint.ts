// The head on a line in rock is infinite, so a line cannot be tied to the cell that it is in. It is tied to a ball of cells
// about it instead. Water spread over that ball meets less resistance than water from the hole itself, by an amount that
// radial flow gives from the ball's width. That is the coupling's resistance, and so the answer does not depend on the mesh.
import { Simplex } from '../../../geometry/simplex';
import { conductivityToward, type Tensor, UNIT_TENSOR } from '../../../geometry/tensor';
import { addScaled, dot, subtract, type Vec3, vectorAt } from '../../../geometry/vector';
import { centroidOf } from '../../mesh/simplexMesh';

/** Cells or facets, and which of them water can pass straight between. */
export interface Medium {
  points: Float64Array;
  corners: Int32Array;
  slots: number;
  count: number;
  neighboursOf(element: number): number[];
}

export interface Footprint {
  elements: number[];
  /** They sum to 1. */
  shares: number[];
  /** About the line, along the two directions across it: uu, vv and uv. */
  moments: [number, number, number];
  /** The square of its centre's distance from the line, over its width's. A barrier or a side nearby makes it lean. */
  lean: number;
  /** The share of the hole's wall that it serves: a half on a side, on a barrier or between two rocks. */
  open: number;
}

/** Points all round a hole's wall. */
export function wallOf(centre: Vec3, [u, v]: Vec3[], radius: number): Vec3[] {
  const angles = Array.from({ length: 24 }, (_, k) => ((k + 0.5) * Math.PI) / 12);
  return angles.map((angle) => addScaled(addScaled(centre, u, radius * Math.cos(angle)), v, radius * Math.sin(angle)));
}

/** About the length of an element's edges. */
export function sizeOf({ points, corners, slots, count }: Medium, element: number, metric = UNIT_TENSOR): number {
  let sum = 0;
  for (let i = slots * element + 1; i < slots * element + count; i++)
    for (let j = slots * element; j < i; j++)
      sum += conductivityToward(metric, subtract(vectorAt(points, corners[i]), vectorAt(points, corners[j])));
  return Math.sqrt(sum / (count === 4 ? 10 : 4));
}

/** The ellipsoid, or the stretch of a cylinder, that a footprint fills. */
export interface Reach {
  radius: number;
  /** The tensor that measures squared distances. */
  metric: Tensor;
  /** For a cylinder: its direction, and half its length. */
  along?: { axis: Vec3; half: number };
}

/** The lowest and the highest of an element's corners, along an axis from a point. */
export function extentOf(
  { points, corners, slots, count }: Medium,
  element: number,
  from: Vec3,
  axis: Vec3,
): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let corner = slots * element; corner < slots * element + count; corner++) {
    const at = 3 * corners[corner];
    const height =
      (points[at] - from[0]) * axis[0] + (points[at + 1] - from[1]) * axis[1] + (points[at + 2] - from[2]) * axis[2];
    if (height < low) low = height;
    if (height > high) high = height;
  }
  return [low, high];
}

/** The elements about a point that can be reached from the one that holds it, weighted toward the point. */
export function footprintOf(
  medium: Medium,
  start: number,
  centre: Vec3,
  { radius, metric, along }: Reach,
  across: Vec3[],
  open: number,
): Footprint {
  const { points, corners, slots, count } = medium;
  const shape = new Simplex(count);
  const [u, v = [0, 0, 0]] = across;
  const shareWithin = (element: number): number => {
    if (!along) return 1;
    const [low, high] = extentOf(medium, element, centre, along.axis);
    return (Math.min(high, along.half) - Math.max(low, -along.half)) / (high - low);
  };
  const reached = new Set([start]);
  const parts: { element: number; weight: number; u: number; v: number; own: number[] }[] = [];
  for (const element of reached) {
    const within = shareWithin(element);
    if (within < 1e-6 && element !== start) continue;
    const centroid = centroidOf(points, corners, slots * element, count);
    const offset = subtract(centroid, centre);
    const nearness = Math.max(
      1 - conductivityToward(metric, offset) / radius ** 2,
      element === start ? 0.2 : -Infinity,
    );
    if (nearness > -0.3) for (const next of medium.neighboursOf(element)) reached.add(next);
    if (nearness <= 0) continue;
    const own = [0, 0, 0];
    shape.moveTo(points, corners, slots * element);
    for (let k = 0; k < count; k++) {
      const spoke = subtract(vectorAt(shape.corners, k), centroid);
      const [a, b] = [dot(spoke, u), dot(spoke, v)];
      for (const [entry, product] of [a * a, b * b, a * b].entries()) own[entry] += product / (count * (count + 1));
    }
    parts.push({
      element,
      weight: nearness * Math.max(within, 1e-6) * shape.measure,
      u: dot(offset, u),
      v: dot(offset, v),
      own,
    });
  }
  const meanOf = (value: (part: (typeof parts)[number]) => number) =>
    parts.reduce((sum, part) => sum + part.weight * value(part), 0) / parts.reduce((sum, part) => sum + part.weight, 0);
  const momentsNow = (): Footprint['moments'] => [
    meanOf((p) => p.u * p.u + p.own[0]),
    meanOf((p) => p.v * p.v + p.own[1]),
    open < 1 ? 0 : meanOf((p) => p.u * p.v + p.own[2]),
  ];
  const [uu, vv] = momentsNow();
  // On a side, its mirror image makes it whole and centres it.
  const [offU, offV] = open < 1 ? [0, 0] : [meanOf((p) => p.u), meanOf((p) => p.v)];
  const lean = (offU * offU + offV * offV) / (uu + vv);
  // Tilted to centre it on the line, or it would read the head a little to one side.
  for (const part of parts) part.weight *= Math.max(0.3, 1 - (offU * part.u) / uu - ((offV * part.v) / vv || 0));
  const total = parts.reduce((sum, part) => sum + part.weight, 0);
  return {
    elements: parts.map(({ element }) => element),
    shares: parts.map(({ weight }) => weight / total),
    moments: momentsNow(),
    lean,
    open,
  };
}
