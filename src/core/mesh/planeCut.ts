import type { Box } from '../../geometry/piece';
import { grown } from '../arrays';
import type { Plane } from '../../geometry/polygon';
import { clamp, distanceBetween, type Vec3 } from '../../geometry/vector';
import type { LabelledMesh } from './labelledMesh';

/** A vertex slides onto the plane, rather than have its edge split, when the plane is within this share of the edge. */
const SLIDE_SHARE = 0.4;
/** The share of each cell's volume that a slide must leave. */
const KEPT_VOLUME = 0.25;

export interface CutRules {
  /** Whether the edge, which crosses the plane at this point, is one that the cut may touch. */
  wants(a: number, b: number, crossing: Vec3): boolean;
  allowsMove?(vertex: number): boolean;
}

/** Brings part of a plane into the mesh, by sliding vertices onto it and splitting the edges that cross it. */
export class PlaneCut {
  private readonly plane = new Float64Array(4);
  /** `visited[vertex] === visit` marks the neighbours already met around one vertex. */
  private visited: Int32Array = new Int32Array(0);
  private visit = 0;

  constructor(private readonly cut: LabelledMesh) {}

  aim({ normal, offset }: Plane): void {
    this.plane.set([...normal, offset]);
  }

  height(vertex: number): number {
    const { points } = this.cut.mesh;
    const { plane } = this;
    return (
      plane[0] * points[3 * vertex] + plane[1] * points[3 * vertex + 1] + plane[2] * points[3 * vertex + 2] - plane[3]
    );
  }

  /** 1 above the plane, -1 below, and 0 within the tolerance of it. */
  sign(vertex: number): number {
    const height = this.height(vertex);
    return height > this.cut.tolerance ? 1 : height < -this.cut.tolerance ? -1 : 0;
  }

  /** The vertices near the box whose edges may meet the plane. */
  near(box: Box): number[] {
    return this.cut.verticesNear(box, (vertex) => Math.abs(this.height(vertex)) <= this.cut.reach[vertex]);
  }

  /** Where the plane crosses the edge, as a share of the way from a to b. */
  share(a: number, b: number): number {
    return this.height(a) / (this.height(a) - this.height(b));
  }

  crossing(a: number, b: number): Vec3 {
    const { points } = this.cut.mesh;
    const t = this.share(a, b);
    return [
      points[3 * a] + t * (points[3 * b] - points[3 * a]),
      points[3 * a + 1] + t * (points[3 * b + 1] - points[3 * a + 1]),
      points[3 * a + 2] + t * (points[3 * b + 2] - points[3 * a + 2]),
    ];
  }

  /** The vertex's neighbours on the far side of the plane. */
  neighboursAcross(vertex: number): number[] {
    const { cells, firstCorner, nextCorner, dimension, vertexCount } = this.cut.mesh;
    if (this.visited.length < vertexCount) this.visited = grown(this.visited, firstCorner.length);
    const { visited } = this;
    const visit = ++this.visit;
    const sign = this.sign(vertex);
    const across: number[] = [];
    for (let corner = firstCorner[vertex]; corner >= 0 && sign !== 0; corner = nextCorner[corner]) {
      for (let k = corner & ~3; k <= (corner & ~3) + dimension; k++) {
        const other = cells[k];
        if (visited[other] === visit) continue;
        visited[other] = visit;
        if (this.sign(other) === -sign) across.push(other);
      }
    }
    return across;
  }

  /** Slides vertices that are close to the plane onto it, nearest first. This is what keeps slivers rare. */
  slide(candidates: number[], rules: CutRules): void {
    const { cut } = this;
    const near = candidates
      .filter((vertex) => this.sign(vertex) !== 0 && Math.abs(this.height(vertex)) < SLIDE_SHARE * cut.reach[vertex])
      .map((vertex) => ({ vertex, nearness: Math.abs(this.height(vertex)) / cut.reach[vertex] }));
    for (const { vertex } of near.sort((a, b) => a.nearness - b.nearness)) {
      let shortest = Infinity;
      let toward = -1;
      for (const other of this.neighboursAcross(vertex)) {
        const share = this.share(vertex, other);
        const length = share * distanceBetween(cut.mesh.points, vertex, other);
        if (share > SLIDE_SHARE || length >= shortest || !cut.canSlide(vertex, other)) continue;
        if (!rules.wants(vertex, other, this.crossing(vertex, other))) continue;
        shortest = length;
        toward = other;
      }
      if (toward < 0) continue;
      // The nearer the plane, the thinner the cells that a split would make, and the more a slide may cost.
      const kept = clamp(2 * this.share(vertex, toward), 0.02, KEPT_VOLUME);
      cut.tryMove(vertex, this.crossing(vertex, toward), kept, () => rules.allowsMove?.(vertex) ?? true);
    }
  }

  /** Splits the wanted edges that cross the plane, and returns the new vertices. */
  split(candidates: number[], rules: CutRules): number[] {
    const edges: { a: number; b: number; length: number }[] = [];
    for (const a of candidates) {
      if (this.sign(a) >= 0) continue;
      for (const b of this.neighboursAcross(a)) {
        if (rules.wants(a, b, this.crossing(a, b)))
          edges.push({ a, b, length: distanceBetween(this.cut.mesh.points, a, b) });
      }
    }
    // Longest first, as in bisection, keeps the angles of the new cells open.
    return edges.sort((p, q) => q.length - p.length).map(({ a, b }) => this.cut.split(a, b, this.share(a, b)));
  }
}
