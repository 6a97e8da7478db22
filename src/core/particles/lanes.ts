// In 2D, water that keeps its place across a fracture's width, as it does where nothing mixes. Its paths are then the
// contours of the stream function, and never cross. A *lane* is the share of a facet's flow that passes on its left,
// looking from the facet's first corner to its second.
import { cross, subtract, type Vec3, vectorAt } from '../../geometry/vector';
import { DisjointSets } from '../arrays';
import { facetCorner, facetOf, slotInFacet } from '../mesh/slots';
import { junctionCode, OUTSIDE } from '../results/transportField';
import type { Flow } from './tracker';

/** A junction that loses or gains more than this share has a well or a boundary on it, and mixes its water. */
const BALANCED = 1e-3;

export class Lanes {
  /** The half-ridges that meet each one at its point, itself among them. */
  private readonly meeting: number[][] = [];

  constructor(private readonly flow: Flow) {
    const { ridgeFlow, ridgeTarget, routeStart, routeTarget } = flow.transport;
    const count = routeStart.length - 1;
    const points = new DisjointSets(count);
    for (let junction = 0; junction < count; junction++)
      for (let route = routeStart[junction]; route < routeStart[junction + 1]; route++)
        if (routeTarget[route] < OUTSIDE) points.join(junction, junctionCode(routeTarget[route]));
    const halvesAt: number[][] = [];
    for (const [half, water] of ridgeFlow.entries())
      if (water !== 0) (this.meeting[half] = halvesAt[points.find(junctionCode(ridgeTarget[half]))] ??= []).push(half);
  }

  private cornerOf(facet: number, slot: number): Vec3 {
    return vectorAt(this.flow.rock.points, this.flow.fractures.corners[facetCorner(facet, slot)]);
  }

  /** The rock's faces on a facet's left and right, or OUTSIDE. */
  wallsOf(facet: number): [number, number] {
    const { rock, transport } = this.flow;
    const [near, far] = [transport.wallFaces[2 * facet], transport.wallFaces[2 * facet + 1]];
    if (near < 0) return [OUTSIDE, OUTSIDE];
    const start = this.cornerOf(facet, 0);
    const [along, toRock] = [this.cornerOf(facet, 1), vectorAt(rock.points, rock.cells[near])].map((point) =>
      subtract(point, start),
    );
    return cross(along, toRock)[2] > 0 ? [near, far] : [far, near];
  }

  /** Whether it lies along the boundary. Its sink is then the flow through its outer wall. */
  isOnOutline(facet: number): boolean {
    const { wallFaces } = this.flow.transport;
    return wallFaces[2 * facet] >= 0 && wallFaces[2 * facet + 1] < 0;
  }

  /** What a facet takes in through each of those walls. */
  gainsOf(facet: number, walls: number[]): number[] {
    const { faceFlow, facetSink } = this.flow.transport;
    return walls.map((face) => (face >= 0 ? faceFlow[face] : this.isOnOutline(facet) ? -facetSink[facet] : 0));
  }

  private bearingOf(half: number): number {
    const [facet, slot] = [facetOf(half), slotInFacet(half)];
    const [x, y] = subtract(this.cornerOf(facet, slot), this.cornerOf(facet, 1 - slot));
    return Math.atan2(y, x);
  }

  /** Where a lane that ends at a half-ridge goes on; null if the water mixes there. */
  passJunction(from: number, lane: number): { half: number; lane: number } | null {
    const { ridgeFlow } = this.flow.transport;
    const halves = this.meeting[from];
    const [net, passing] = halves.reduce(
      ([sum, sizes], half) => [sum + ridgeFlow[half], sizes + Math.abs(ridgeFlow[half])],
      [0, 0],
    );
    if (Math.abs(net) > BALANCED * passing) return null;
    if (halves.length > 2) halves.sort((a, b) => this.bearingOf(a) - this.bearingOf(b));
    const fromClockwise = (half: number, share: number) => (slotInFacet(half) === 0 ? share : 1 - share);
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
