// The *host* of a set is the rock that its fractures stay within: one zone, or else all of it.
import { boundsOf, boxAround, sidePlanes } from '../../geometry/piece';
import { clipBelow, heightAbove, outlineContains, type Plane, withoutRepeats } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { distance, dot, lerp, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import { dimensionOf, regionBounds } from '../defaults';
import { layerPlanes, zoneBounds } from '../geology/layers';
import type { Domain, Point, ZoneRegion } from '../schema';
import { type Bounds, volumeOf } from './draw';

/** A zone's volume is found from this many evenly spread points. */
const VOLUME_SAMPLES = 20_000;
/** Steps by these shares of each axis spread points evenly. They are the powers of 1 / x, where x^4 = x + 1. */
const EVEN_STEPS = [0.8191725133961645, 0.6710436067037893, 0.5497004779019703];

/** Gives how far along the first segment, from 0 to 1, the second crosses it. It is NaN if they miss. */
export function crossingOf([from, to]: Vec3[], [start, end]: Vec3[]): number {
  const [along, other, apart] = [subtract(to, from), subtract(end, start), subtract(start, from)];
  const turn = (a: Vec3, b: Vec3) => a[0] * b[1] - a[1] * b[0];
  const onFirst = turn(apart, other) / turn(along, other);
  const onSecond = turn(apart, along) / turn(along, other);
  return onFirst >= 0 && onFirst <= 1 && onSecond >= 0 && onSecond <= 1 ? onFirst : Number.NaN;
}

/** Gives how far along a segment its line crosses a circle. */
function crossingsOfCircle([from, to]: Vec3[], centre: Vec3, radius: number): number[] {
  const [along, arm] = [subtract(to, from), subtract(from, centre)];
  const nearest = -dot(arm, along) / dot(along, along);
  const halfChord = Math.sqrt(nearest * nearest - (dot(arm, arm) - radius * radius) / dot(along, along));
  return [nearest - halfChord, nearest + halfChord];
}

export class Host {
  /** This is the box round the part of it that is within the domain's box. */
  readonly bounds: Bounds;
  /** A box or a layer lies below all of these. */
  private readonly planes: Plane[] = [];

  constructor(
    domain: Domain,
    private readonly region?: ZoneRegion,
  ) {
    const whole = regionBounds(domain);
    const own = region ? zoneBounds(region, domain) : whole;
    this.bounds = {
      min: whole.min.map((low, axis) => Math.max(low, own.min[axis])),
      max: whole.max.map((high, axis) => Math.min(high, own.max[axis])),
    };
    if (region?.shape === 'layer') this.planes = layerPlanes(region, domain);
    if (region?.shape === 'box') {
      const box = boxAround([region.min, region.max].map(toVec3));
      this.planes = [0, 1, 2].slice(0, dimensionOf(domain)).flatMap((axis) => sidePlanes(box, axis));
    }
  }

  contains(point: Point): boolean {
    const { region } = this;
    if (region?.shape === 'disc') return distance(toVec3(point), toVec3(region.center)) <= region.radius;
    if (region?.shape === 'polygon') return outlineContains(region.points.flat(), point[0], point[1]);
    return this.planes.every((plane) => heightAbove(plane, toVec3(point)) <= 0);
  }

  /** Gives its area or volume within the domain's box. */
  volume(): number {
    const { min, max } = this.bounds;
    if (!this.region || this.region.shape === 'box') return volumeOf(this.bounds);
    let inside = 0;
    for (let k = 0; k < VOLUME_SAMPLES; k++)
      if (this.contains(min.map((low, axis) => low + (max[axis] - low) * ((0.5 + k * EVEN_STEPS[axis]) % 1)))) inside++;
    return (volumeOf(this.bounds) * inside) / VOLUME_SAMPLES;
  }

  /** Gives the parts of a segment or a convex polygon that lie within it. One that is wholly within comes back itself. */
  partsOf(outline: Vec3[]): Vec3[][] {
    const { region } = this;
    if (region?.shape === 'disc')
      return this.stretches(outline, crossingsOfCircle(outline, toVec3(region.center), region.radius));
    if (region?.shape === 'polygon') {
      const edges = segmentsOf(region.points.map(toVec3), true);
      return this.stretches(
        outline,
        edges.map((edge) => crossingOf(outline, edge)),
      );
    }
    if (outline.every((corner) => this.contains(corner))) return [outline];
    const part = clippedBy(outline, this.planes);
    return part ? [part] : [];
  }

  private stretches([from, to]: Vec3[], crossings: number[]): Vec3[][] {
    const shares = [0, ...crossings.filter((share) => share > 0 && share < 1).sort((a, b) => a - b), 1];
    return segmentsOf(
      shares.map((share) => lerp(from, to, share)),
      false,
    ).filter(([a, b]) => distance(a, b) > SLIGHTEST * distance(from, to) && this.contains(lerp(a, b, 0.5)));
  }
}

/** Corners that are closer than this share of a fracture's size are one. */
const SLIGHTEST = 1e-9;

/** Gives the part of a segment or a convex polygon that lies below all the planes, or null if there is none. */
export function clippedBy(outline: Vec3[], planes: Plane[]): Vec3[] | null {
  const needed = Math.min(outline.length, 3);
  const { min, max } = boundsOf(outline);
  const slack = SLIGHTEST * distance(toVec3(min), toVec3(max));
  let corners = outline;
  for (const plane of planes) {
    corners = withoutRepeats(clipBelow(corners, plane, slack), slack, needed === 3);
    if (corners.length < needed) return null;
  }
  return corners;
}
