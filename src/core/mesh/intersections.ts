// Where the polygons of a 3D network meet.
import { DisjointSets } from '../arrays';
import type { Piece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { cross, dot, lerp, normalize, type Vec3 } from '../../geometry/vector';

/** A stretch of the line along which two pieces meet. */
export interface Trace {
  pieces: [number, number];
  direction: Vec3;
  /** Its ends as each piece has them. They differ by no more than rounding and the tolerance allow. */
  ends: [Vec3[], Vec3[]];
}

interface Chord {
  from: Vec3;
  to: Vec3;
  start: number;
  end: number;
}

function heightsOver(piece: Piece, other: Piece, tolerance: number): number[] {
  return piece.corners.map((corner) => {
    const height = heightAbove(other, corner);
    return Math.abs(height) <= tolerance ? 0 : height;
  });
}

/** The parts of a polygon at height zero. Corners at zero are counted first as above and then as below, to catch edges that lie there. */
function chordsOf({ corners }: Piece, heights: number[], direction: Vec3): Chord[] {
  const found = (heights.includes(0) ? [1, -1] : [1]).flatMap((sign) => {
    const crossings = corners.flatMap((corner, i) => {
      const j = (i + 1) % corners.length;
      if (sign * heights[i] >= 0 === sign * heights[j] >= 0) return [];
      const point = lerp(corner, corners[j], heights[i] / (heights[i] - heights[j]));
      return { point, at: dot(point, direction) };
    });
    crossings.sort((a, b) => a.at - b.at);
    return crossings.flatMap(({ point, at }, k) =>
      k % 2 === 1 ? { from: crossings[k - 1].point, to: point, start: crossings[k - 1].at, end: at } : [],
    );
  });
  const chords: Chord[] = [];
  for (const chord of found.sort((a, b) => a.start - b.start)) {
    const last = chords.at(-1);
    if (!last || chord.start > last.end) chords.push(chord);
    else if (chord.end > last.end) Object.assign(last, { to: chord.to, end: chord.end });
  }
  return chords;
}

/** The traces, and the groups of touching pieces that share a plane. */
export function findIntersections(pieces: Piece[], tolerance: number): { traces: Trace[]; coplanar: DisjointSets } {
  const traces: Trace[] = [];
  const coplanar = new DisjointSets(pieces.length);
  const order = [...pieces.keys()].sort((a, b) => pieces[a].min[0] - pieces[b].min[0]);
  const apart = (a: Piece, b: Piece, axis: number) =>
    a.min[axis] > b.max[axis] + tolerance || b.min[axis] > a.max[axis] + tolerance;
  for (const [rank, i] of order.entries()) {
    for (let later = rank + 1; later < order.length && !apart(pieces[i], pieces[order[later]], 0); later++) {
      const j = order[later];
      const [a, b] = [pieces[i], pieces[j]];
      if (apart(a, b, 1) || apart(a, b, 2)) continue;
      const heights = [heightsOver(a, b, tolerance), heightsOver(b, a, tolerance)];
      if (heights.some((all) => all.every((height) => height === 0))) {
        coplanar.join(i, j);
        continue;
      }
      const direction = normalize(cross(a.normal, b.normal));
      for (const first of chordsOf(a, heights[0], direction)) {
        for (const second of chordsOf(b, heights[1], direction)) {
          const shared = [Math.max(first.start, second.start), Math.min(first.end, second.end)];
          const endsOn = ({ from, to, start, end }: Chord) =>
            shared.map((at) => lerp(from, to, (at - start) / (end - start)));
          if (shared[1] - shared[0] > 8 * tolerance)
            traces.push({ pieces: [i, j], direction, ends: [endsOn(first), endsOn(second)] });
        }
      }
    }
  }
  return { traces, coplanar };
}
