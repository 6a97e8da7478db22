// Brings part of a plane into the mesh, by sliding vertices onto it and splitting the edges that cross it.
import { F64, List, make, newList, sortedByValue } from '../memory';
import { canSlide, split, tryMove } from './labelledMesh';
import { cells, dimension, firstCorner, nextCorner, pointBetween, pointOf, squaredLength, vertexCount } from './mesh';
import { reach, Test, tolerance } from './vertexTree';

/** A vertex slides onto the plane, rather than have its edge split, when the plane is within this share of the edge. */
const SLIDE_SHARE = 0.4;
/** The share of each cell's volume that a slide must leave. */
const KEPT_VOLUME = 0.25;

const crossingPoint = changetype<F64>(memory.data(24, 8));

/** Whether the edge, which crosses the plane at this point, is one that the cut may touch. */
type Wants = (a: i32, b: i32, crossing: F64) => bool;

/** Marks on vertices that can all be wiped at once. */
@unmanaged
export class Marks {
  private stamps: List<i32>;
  private stamp: i32;

  static create(): Marks {
    const marks = make<Marks>();
    marks.stamps = newList<i32>(vertexCount);
    return marks;
  }

  wipe(): void {
    while (this.stamps.length < vertexCount) this.stamps.push(0);
    this.stamp++;
  }

  @inline
  has(vertex: i32): bool {
    return this.stamps[vertex] === this.stamp;
  }

  /** Returns whether the vertex had no mark yet. */
  @inline
  add(vertex: i32): bool {
    const isNew = !this.has(vertex);
    this.stamps.items[vertex] = this.stamp;
    return isNew;
  }
}

@unmanaged
export class PlaneCut {
  private x: f64;
  private y: f64;
  private z: f64;
  private offset: f64;
  private met: Marks;
  private across: List<i32>;
  /** Vertices or the ends of edges, with what they are to be sorted by. */
  private queue: List<i32>;
  private keys: List<f64>;
  private order: List<i32>;

  static create(): PlaneCut {
    const cut = make<PlaneCut>();
    cut.met = Marks.create();
    cut.across = newList<i32>();
    cut.queue = newList<i32>();
    cut.keys = newList<f64>();
    cut.order = newList<i32>();
    return cut;
  }

  aim(x: f64, y: f64, z: f64, offset: f64): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.offset = offset;
  }

  @inline
  height(vertex: i32): f64 {
    const point = pointOf(vertex);
    return this.x * point[0] + this.y * point[1] + this.z * point[2] - this.offset;
  }

  /** 1 above the plane, -1 below, and 0 within the tolerance of it. */
  @inline
  sign(vertex: i32): i32 {
    const height = this.height(vertex);
    return i32(height > tolerance) - i32(height < -tolerance);
  }

  /** Whether an edge of the vertex may meet the plane. */
  isNear(vertex: i32): bool {
    return abs(this.height(vertex)) <= reach[vertex];
  }

  /** Where the plane crosses the edge, as a share of the way from a to b. */
  share(a: i32, b: i32): f64 {
    return this.height(a) / (this.height(a) - this.height(b));
  }

  private crossing(a: i32, b: i32): F64 {
    return pointBetween(a, b, this.share(a, b), crossingPoint);
  }

  /** The vertex's neighbours on the far side of the plane. */
  private neighboursAcross(vertex: i32): List<i32> {
    const sign = this.sign(vertex);
    const met = this.met;
    met.wipe();
    this.across.length = 0;
    for (let corner = firstCorner[vertex]; corner >= 0 && sign !== 0; corner = nextCorner[corner]) {
      for (let k = corner & ~3; k <= (corner & ~3) + dimension; k++)
        if (met.add(cells[k]) && this.sign(cells[k]) === -sign) this.across.push(cells[k]);
    }
    return this.across;
  }

  private slideVertex(vertex: i32, wants: Wants, allowsMove: Test): void {
    const across = this.neighboursAcross(vertex);
    let shortest = Infinity;
    let toward = -1;
    for (let k = 0; k < across.length; k++) {
      const other = across[k];
      const share = this.share(vertex, other);
      if (share > SLIDE_SHARE) continue;
      const length = share * sqrt(squaredLength(vertex, other));
      if (length >= shortest || !canSlide(vertex, other) || !wants(vertex, other, this.crossing(vertex, other)))
        continue;
      shortest = length;
      toward = other;
    }
    if (toward < 0) return;
    // The nearer the plane, the thinner the cells that a split would make, and the more a slide may cost.
    const kept = min(max(2 * this.share(vertex, toward), 0.02), KEPT_VOLUME);
    tryMove(vertex, this.crossing(vertex, toward), kept, allowsMove);
  }

  /** Slides vertices that are close to the plane onto it, nearest first. This is what keeps slivers rare. */
  slide(candidates: List<i32>, wants: Wants, allowsMove: Test): void {
    this.queue.length = this.keys.length = 0;
    for (let k = 0; k < candidates.length; k++) {
      const vertex = candidates[k];
      const gap = abs(this.height(vertex));
      if (gap <= tolerance || gap >= SLIDE_SHARE * reach[vertex]) continue;
      this.queue.push(vertex);
      this.keys.push(gap / reach[vertex]);
    }
    const order = sortedByValue(this.keys, this.order);
    for (let k = 0; k < order.length; k++) this.slideVertex(this.queue[order[k]], wants, allowsMove);
  }

  /** Splits the wanted edges that cross the plane. */
  split(candidates: List<i32>, wants: Wants): void {
    const ends = this.queue;
    ends.length = this.keys.length = 0;
    for (let i = 0; i < candidates.length; i++) {
      const a = candidates[i];
      if (this.sign(a) >= 0) continue;
      const across = this.neighboursAcross(a);
      for (let k = 0; k < across.length; k++) {
        if (!wants(a, across[k], this.crossing(a, across[k]))) continue;
        ends.push(a);
        ends.push(across[k]);
        this.keys.push(-sqrt(squaredLength(a, across[k])));
      }
    }
    // Longest first, as in bisection, keeps the angles of the new cells open.
    const order = sortedByValue(this.keys, this.order);
    for (let k = 0; k < order.length; k++) {
      const a = ends[2 * order[k]];
      const b = ends[2 * order[k] + 1];
      split(a, b, this.share(a, b));
    }
  }
}
