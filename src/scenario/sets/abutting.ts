// A younger joint grows from one point until it meets an older one, and stops there.
import { BoxTree } from '../../geometry/boxTree';
import { makePiece, type Piece } from '../../geometry/piece';
import { clipBelow, heightAbove, type Plane } from '../../geometry/polygon';
import { cross, dot, lerp, scale, type Vec3 } from '../../geometry/vector';
import type { Fracture } from '../schema';
import { outlineOf } from './draw';
import { clippedBy, crossingOf } from './Host';

/** Gives the stretch along a direction in which a convex polygon meets a plane, which is empty if it does not. */
function traceAlong({ corners }: Piece, plane: Plane, direction: Vec3): [number, number] {
  const places = clipBelow(corners, plane, 0)
    .filter((corner) => !corners.includes(corner))
    .map((corner) => dot(corner, direction));
  return [Math.min(...places), Math.max(...places)];
}

function intersect(a: Piece, b: Piece): boolean {
  const direction = cross(a.normal, b.normal);
  const [ofA, ofB] = [traceAlong(a, b, direction), traceAlong(b, a, direction)];
  return Math.max(ofA[0], ofB[0]) < Math.min(ofA[1], ofB[1]);
}

export class OlderFractures {
  private readonly tree: BoxTree<Piece>;

  constructor(fractures: Fracture[]) {
    this.tree = new BoxTree(fractures.map((fracture) => makePiece(outlineOf(fracture))));
  }

  /** Gives what is left of an outline that grows from the start. One that meets nothing comes back itself. */
  stop(outline: Vec3[], start: Vec3): Vec3[] | null {
    const near = this.tree.near(makePiece(outline), 0);
    if (outline.length === 2)
      return outline.map((tip) => {
        const met = near.map(({ corners }) => crossingOf([start, tip], corners)).filter((share) => share > 0);
        return met.length > 0 ? lerp(start, tip, Math.min(...met)) : tip;
      });
    // The nearest comes first, as it may shield those behind it. A polygon is cut along the whole of the older one's plane.
    const gapTo = (older: Piece) => Math.abs(heightAbove(older, start));
    let left: Vec3[] | null = outline;
    for (const older of near.sort((a, b) => gapTo(a) - gapTo(b))) {
      if (!left || !intersect(makePiece(left), older)) continue;
      const away = heightAbove(older, start) < 0 ? 1 : -1;
      left = clippedBy(left, [{ normal: scale(older.normal, away), offset: away * older.offset }]);
    }
    return left;
  }
}
