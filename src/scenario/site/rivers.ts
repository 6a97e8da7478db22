import { distance, nearestOnSegment, toVec3, type Vec3 } from '../../geometry/vector';
import type { River } from '../schema';

/** Returns a function that gives how far a river's level has fallen at the point of it that is nearest to a place. */
export function fallAlong({ points, fall = 0 }: Pick<River, 'points' | 'fall'>): (place: Vec3) => number {
  if (fall === 0) return () => 0;
  const bends = points.map(toVec3);
  const distances = [0];
  for (let k = 1; k < bends.length; k++) distances.push(distances[k - 1] + distance(bends[k - 1], bends[k]));
  return (place) => {
    let [least, along] = [Infinity, 0];
    for (let k = 1; k < bends.length; k++) {
      if (distances[k] === distances[k - 1]) continue;
      const foot = nearestOnSegment(bends[k - 1], bends[k], place);
      const apart = distance(foot, place);
      if (apart < least) [least, along] = [apart, distances[k - 1] + distance(bends[k - 1], foot)];
    }
    return (fall * along) / distances.at(-1)!;
  };
}
