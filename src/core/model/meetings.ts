// Where a borehole or a pipe meets the fractures.
import { distanceToPiece, type Piece } from '../../geometry/piece';
import { heightAbove } from '../../geometry/polygon';
import { addScaled, clamp, distance, lerp, nearestOnSegment, shareAlong, type Vec3 } from '../../geometry/vector';

interface Line {
  points: Vec3[];
  distances: number[];
  radius: number;
}

interface Sheet {
  pieces: Piece[];
  aperture: number;
}

export interface Meeting<Fracture> {
  fracture: Fracture;
  piece: Piece;
  /** On the fracture. */
  point: Vec3;
  /** How far along the line it is, and on which of its segments. */
  along: number;
  segment: number;
  /** In 3D: whether the whole segment lies in the fracture's plane. The point is then its start. */
  liesIn: boolean;
}

/** In 2D, the nearest point of a piece. */
function nearestOn({ corners: [from, to] }: Piece, point: Vec3): Vec3 {
  return nearestOnSegment(from, to, point);
}

/** A fracture is met if the hole cuts into it. */
export function meetingsOf<Fracture extends Sheet>(
  { points, distances, radius }: Line,
  { fractures, dimension, tolerance }: { fractures: Fracture[]; dimension: number; tolerance: number },
): Meeting<Fracture>[] {
  const meetings: Meeting<Fracture>[] = [];
  for (let segment = 0; segment + 1 < points.length; segment++) {
    const [from, to] = [points[segment], points[segment + 1]];
    const length = distance(from, to);
    for (const fracture of fractures) {
      const reach = Math.max(radius + fracture.aperture / 2, tolerance);
      for (const piece of fracture.pieces) {
        if (
          from.some(
            (x, axis) =>
              Math.min(x, to[axis]) > piece.max[axis] + reach || Math.max(x, to[axis]) < piece.min[axis] - reach,
          )
        )
          continue;
        const [first, last] = [heightAbove(piece, from), heightAbove(piece, to)];
        const isAlong = Math.max(Math.abs(first), Math.abs(last)) <= reach && length > 4 * reach;
        const meet = (share: number, liesIn = false): void => {
          const onLine = lerp(from, to, share);
          if (!liesIn && distanceToPiece(piece, onLine) > reach) return;
          const point =
            dimension === 2 ? nearestOn(piece, onLine) : addScaled(onLine, piece.normal, -heightAbove(piece, onLine));
          meetings.push({ fracture, piece, point, along: distances[segment] + share * length, segment, liesIn });
        };
        if (!isAlong) meet(first === last ? 0.5 : clamp(first / (first - last), 0, 1));
        else if (dimension === 3) meet(0, true);
        // Side by side in 2D, they are joined where that starts and ends.
        else for (const end of piece.corners) meet(shareAlong(from, to, end));
      }
    }
  }
  return meetings;
}
