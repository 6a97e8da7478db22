// How much rock lies behind each wall of a fracture. A point of rock belongs to the nearest fracture that brings tracer,
// so the depth at a wall is the radius of the largest ball that touches there and meets no other.
import { type Box, boxAround, distanceToPiece, type Piece } from '../../geometry/piece';
import { addScaled, type Vec3 } from '../../geometry/vector';
import type { ModelDomain } from '../model/model';

/** A tree of boxes. Only its leaves have pieces. */
interface Branch extends Box {
  pieces: Piece[];
  branches: Branch[];
}

const LEAF = 4;
/** As a share of the depth. */
const PRECISION = 1e-3;

function branchOf(pieces: Piece[]): Branch {
  const box = boxAround(pieces.flatMap(({ min, max }) => [min, max]));
  if (pieces.length <= LEAF) return { ...box, pieces, branches: [] };
  const middles = boxAround(pieces.map(({ min, max }) => addScaled(min, max, 1)));
  const extents = middles.max.map((high, axis) => high - middles.min[axis]);
  const axis = extents.indexOf(Math.max(...extents));
  const sorted = pieces.toSorted((a, b) => a.min[axis] + a.max[axis] - b.min[axis] - b.max[axis]);
  const half = sorted.length >> 1;
  return { ...box, pieces: [], branches: [branchOf(sorted.slice(0, half)), branchOf(sorted.slice(half))] };
}

export class Blocks {
  private readonly root: Branch | null;
  private foot: Vec3 = [0, 0, 0];
  private normal: Vec3 = [0, 0, 0];
  private radius = 0;

  constructor(
    private readonly domain: ModelDomain,
    pieces: Piece[],
  ) {
    this.root = pieces.length > 0 ? branchOf(pieces) : null;
  }

  /** The square of the distance from a box to the point this far along the normal. */
  private gapTo({ min, max }: Box, depth: number): number {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const centre = this.foot[axis] + depth * this.normal[axis];
      square += Math.max(0, min[axis] - centre, centre - max[axis]) ** 2;
    }
    return square;
  }

  private mayMeet(box: Box): boolean {
    return this.gapTo(box, this.radius) < this.radius * this.radius;
  }

  /** The room between ball and piece is convex in the radius, so secants from a small ball never overshoot. */
  private shrinkTo(piece: Piece): void {
    const roomAt = (radius: number) => distanceToPiece(piece, addScaled(this.foot, this.normal, radius)) - radius;
    if (roomAt(this.radius) >= -PRECISION * this.radius) return;
    let [before, roomBefore] = [0, roomAt(0)];
    if (roomBefore <= this.domain.tolerance) return;
    let radius = roomBefore / 2;
    for (let step = 0, room = roomAt(radius); step < 20 && room > PRECISION * radius && room < roomBefore; step++) {
      [before, roomBefore, radius] = [radius, room, radius + (room * (radius - before)) / (roomBefore - room)];
      room = roomAt(radius);
    }
    this.radius = Math.min(this.radius, radius);
  }

  private visit(branch: Branch): void {
    if (!this.mayMeet(branch)) return;
    for (const piece of branch.pieces) if (this.mayMeet(piece)) this.shrinkTo(piece);
    const [a, b] = branch.branches;
    if (!a) return;
    const isInOrder = this.gapTo(a, 0) <= this.gapTo(b, 0);
    this.visit(isInOrder ? a : b);
    this.visit(isInOrder ? b : a);
  }

  /** From a point on a fracture, along its unit normal. `most` if it is at least that. The domain's sides are closed. */
  depthAt(foot: Vec3, normal: Vec3, most: number): number {
    this.foot = foot;
    this.normal = normal;
    this.radius = most;
    if (this.root) this.visit(this.root);
    const isWithin = (depth: number) => this.domain.contains(addScaled(foot, normal, depth));
    if (isWithin(this.radius)) return this.radius;
    let [inside, outside] = [0, this.radius];
    while (outside - inside > Math.max(PRECISION * inside, this.domain.tolerance)) {
      const middle = (inside + outside) / 2;
      if (isWithin(middle)) inside = middle;
      else outside = middle;
    }
    return inside;
  }
}
