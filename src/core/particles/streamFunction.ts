// Streamline routing through fractures in 2D, for a flow net. Water keeps its place across a fracture's width and does
// not mix at junctions, so paths are contours of the stream function and never cross.
import { clamp } from '../../geometry/vector';
import { DisjointSets, norm1 } from '../arrays';
import { sum } from '../lists';
import { facetCorner, facetOf, slotInFacet } from '../mesh/slots';
import { junctionCode, OUTSIDE } from '../results/transportField';
import { isAnticlockwise } from './inlets';
import type { Flow } from './particle';

/** A junction that loses or gains more than this share of its water has a well or a boundary on it, and mixes. */
const BALANCED = 1e-3;

/** Converts between a flow fraction and the same share counted from a half-ridge's clockwise side. */
const fromClockwise = (half: number, share: number): number => (slotInFacet(half) === 0 ? share : 1 - share);

export class StreamFunction {
  /** This share of the facet's flow passes on the particle's left, looking from the first corner to the second. */
  flowFraction = 0.5;
  /** The half-ridges that carry water at one point form a circular list, and this gives the next of each. */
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

  /** Returns the rock's face on a facet's left (0) or right (1), or OUTSIDE. */
  wallOf(facet: number, side: number): number {
    const { rock, fractures, transport } = this.flow;
    const near = transport.wallFaces[2 * facet];
    if (near < 0) return OUTSIDE;
    const start = fractures.corners[facetCorner(facet)];
    const end = fractures.corners[facetCorner(facet, 1)];
    const isNearOnLeft = isAnticlockwise(rock.points, start, end, rock.cells[near]);
    return transport.wallFaces[2 * facet + (isNearOnLeft ? side : 1 - side)];
  }

  /** The sink of a facet that lies along the boundary is the flow through its outer wall. */
  isOnOutline(facet: number): boolean {
    const { wallFaces } = this.flow.transport;
    return wallFaces[2 * facet] >= 0 && wallFaces[2 * facet + 1] < 0;
  }

  enterByWall(facet: number, face: number): void {
    this.flowFraction = Number(face !== this.wallOf(facet, 0));
  }

  /**
   * A streamline ends on a wall once that has taken all the water that flowed between the two. See advection.ts for
   * `reach`.
   */
  reachToWall(facet: number, side: number): number {
    const gain = this.gainOf(facet, side);
    return gain < 0 ? Math.abs(side - this.flowFraction) / -gain : Infinity;
  }

  /** Returns the side of the wall that the streamline ends on within this reach, or -1. */
  firstWallWithin(facet: number, reach: number): number {
    const side = Number(this.reachToWall(facet, 1) < this.reachToWall(facet, 0));
    return this.reachToWall(facet, side) < reach ? side : -1;
  }

  /** Water that comes in by one wall pushes the streamline toward the other. */
  advance(facet: number, reach: number): void {
    const left = reach * this.gainOf(facet, 0);
    this.flowFraction = clamp((this.flowFraction + left) / (1 + left + reach * this.gainOf(facet, 1)), 0, 1) || 0;
  }

  /** Returns the water that a facet takes in through the wall on that side. */
  private gainOf(facet: number, side: number): number {
    const { faceFlow, facetSink } = this.flow.transport;
    const face = this.wallOf(facet, side);
    return face >= 0 ? faceFlow[face] : this.isOnOutline(facet) ? -facetSink[facet] : 0;
  }

  private bearingOf(half: number): number {
    const { rock, fractures } = this.flow;
    const [to, from] = [half, facetCorner(facetOf(half), 1 - slotInFacet(half))].map((k) => 3 * fractures.corners[k]);
    return Math.atan2(rock.points[to + 1] - rock.points[from + 1], rock.points[to] - rock.points[from]);
  }

  /** Returns the half-ridge by which the streamline goes on, or null if the water mixes at this junction. */
  passJunction(from: number): number | null {
    const { ridgeFlow } = this.flow.transport;
    if (!(ridgeFlow[from] > 0)) return null;
    const halves = [from];
    for (let half = this.nextAtPoint[from]; half !== from; half = this.nextAtPoint[half]) halves.push(half);
    const flows = halves.map((half) => ridgeFlow[half]);
    if (Math.abs(sum(flows)) > BALANCED * norm1(flows)) return null;
    if (halves.length > 2) halves.sort((a, b) => this.bearingOf(a) - this.bearingOf(b));
    // Going round anticlockwise, the stream function comes back to the particle's own value in the way out.
    let rest = ridgeFlow[from] * (1 - fromClockwise(from, this.flowFraction));
    for (let step = 1, first = halves.indexOf(from); step < halves.length; step++) {
      const half = halves[(first + step) % halves.length];
      const taken = -ridgeFlow[half];
      if (taken > 0 && rest <= taken) {
        this.flowFraction = fromClockwise(half, rest / taken);
        return half;
      }
      rest -= taken;
    }
    return null;
  }
}
