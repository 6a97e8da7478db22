import { leastBy } from '../core/lists';
import { distance, nearestOnSegment, type Vec3 } from '../geometry/vector';

export function nearestPoint(points: Vec3[], to: Vec3, reach = Infinity): Vec3 | undefined {
  const nearest = leastBy(points, (point) => distance(point, to));
  return nearest && distance(nearest, to) < reach ? nearest : undefined;
}

/** Drops a foot from the point onto each segment. */
export const feetOn = (segments: Vec3[][], point: Vec3): Vec3[] =>
  segments.map(([a, b]) => nearestOnSegment(a, b, point));
