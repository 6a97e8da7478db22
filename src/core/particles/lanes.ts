// In 2D, water that keeps its place across a fracture's width, as it does where nothing mixes. Its paths are then the
// contours of the stream function, and never cross. A *lane* is the share of a facet's flow that passes on its left,
// looking from the facet's first corner to its second.
import { DisjointSets } from '../arrays';
import { facetCorner, facetOf, slotInFacet } from '../mesh/slots';
import { junctionCode, OUTSIDE } from '../results/transportField';
import type { Flow } from './particle';

/** A junction that loses or gains more than this share has a well or a boundary on it, and mixes its water. */
const BALANCED = 1e-3;

const fromClockwise = (half: number, share: number): number => (slotInFacet(half) === 0 ? share : 1 - share);

export class Lanes {
  /** The half-ridges that carry water at one point are a ring: this is the next of each. */
  private readonly nextAtPoint: Int32Array;

  constructor(private readonly flow: Flow) {
    const { ridgeFlow, ridgeTarget, routeStart, routeTarget } = flow.transport;
    const count = routeStart.length - 1;
    const points = new DisjointSets(count);
    for (let junction = 0; junction < count; junction++)
      for (let route = routeStart[junction]; route < routeStart[junction + 1]; route++)
        if (routeTarget[route] < OUTSIDE) points.join(junction, junctionCode(routeTarget[route]));
    const firstAt = new Int32Array(count).fill(-1);
    const next = (this.nextAtPoint = new Int32Array(ridgeFlow.length));
    for (let half = 0; half < ridgeFlow.length; half++) {
      if (ridgeFlow[half] === 0) continue;
      const point = points.find(junctionCode(ridgeTarget[half]));
      if (firstAt[point] < 0) firstAt[point] = next[half] = half;
      next[half] = next[firstAt[point]];
      next[firstAt[point]] = half;
    }
  }

  /** The rock's face on a facet's left (0) or right (1), or OUTSIDE. */
  wallOf(facet: number, side: number): number {
    const { rock, fractures, transport } = this.flow;
    const { points } = rock;
    const near = transport.wallFaces[2 * facet];
    if (near < 0) return OUTSIDE;
    const start = 3 * fractures.corners[facetCorner(facet)];
    const end = 3 * fractures.corners[facetCorner(facet, 1)];
    const apex = 3 * rock.cells[near];
    const isNearOnLeft =
      (points[end] - points[start]) * (points[apex + 1] - points[start + 1]) >
      (points[end + 1] - points[start + 1]) * (points[apex] - points[start]);
    return transport.wallFaces[2 * facet + (isNearOnLeft ? side : 1 - side)];
  }

  /** Whether it lies along the boundary. Its sink is then the flow through its outer wall. */
  isOnOutline(facet: number): boolean {
    const { wallFaces } = this.flow.transport;
    return wallFaces[2 * facet] >= 0 && wallFaces[2 * facet + 1] < 0;
  }

  /** What a facet takes in through the wall on that side. */
  gainOf(facet: number, side: number): number {
    const { faceFlow, facetSink } = this.flow.transport;
    const face = this.wallOf(facet, side);
    return face >= 0 ? faceFlow[face] : this.isOnOutline(facet) ? -facetSink[facet] : 0;
  }

  private bearingOf(half: number): number {
    const { rock, fractures } = this.flow;
    const [to, from] = [half, facetCorner(facetOf(half), 1 - slotInFacet(half))].map((k) => 3 * fractures.corners[k]);
    return Math.atan2(rock.points[to + 1] - rock.points[from + 1], rock.points[to] - rock.points[from]);
  }

  /** Where a lane that ends at a half-ridge goes on; null if the water mixes there. */
  passJunction(from: number, lane: number): { half: number; lane: number } | null {
    const { ridgeFlow } = this.flow.transport;
    const halves = [from];
    let net = ridgeFlow[from];
    let passing = Math.abs(net);
    for (let half = this.nextAtPoint[from]; half !== from; half = this.nextAtPoint[half]) {
      halves.push(half);
      net += ridgeFlow[half];
      passing += Math.abs(ridgeFlow[half]);
    }
    if (Math.abs(net) > BALANCED * passing) return null;
    if (halves.length > 2) halves.sort((a, b) => this.bearingOf(a) - this.bearingOf(b));
    // Going round anticlockwise, the stream function comes back to the particle's own value in the way out.
    let rest = ridgeFlow[from] * (1 - fromClockwise(from, lane));
    for (let step = 1, first = halves.indexOf(from); step < halves.length; step++) {
      const half = halves[(first + step) % halves.length];
      const taken = -ridgeFlow[half];
      if (taken > 0 && rest <= taken) return { half, lane: fromClockwise(half, rest / taken) };
      rest -= taken;
    }
    return null;
  }
}
