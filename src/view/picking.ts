// What lies under the pointer, and what the solution says there.
import { rangeOf, sumOfProducts } from '../core/arrays';
import { Locator } from '../core/mesh/locator';
import { atFacet } from '../core/mesh/slots';
import { buildDomain } from '../core/model/regions';
import type { Solution } from '../core/results/solution';
import { boxContains, distanceToPiece } from '../geometry/piece';
import { distanceToOutline, heightAbove, type Plane } from '../geometry/polygon';
import { segmentsOf } from '../geometry/shapes';
import {
  add,
  addScaled,
  distance,
  dot,
  nearestOnSegment,
  norm,
  subtract,
  type Vec3,
  vectorAt,
} from '../geometry/vector';
import { type SideOutline, sideOutlines } from '../scenario/outlines';
import type { Fracture, Scenario } from '../scenario/schema';
import type { FullView } from '../scenario/view';
import { nearestFacet } from '../state/nearestFacet';
import { visiblePiece } from './outlines';
import type { Pixel, Projection } from './projection';
import { slicePlanes } from './surfaces';

export interface Hit {
  point: Vec3;
  fracture?: Fracture;
}

/** Where the line of sight meets a plane, both relative to the box's lowest corner. */
function sight(projection: Projection, pixel: Pixel, plane: Plane): Vec3 {
  const from = subtract(projection.toPoint(pixel), projection.frame.min);
  return addScaled(from, projection.toward, -heightAbove(plane, from) / dot(plane.normal, projection.toward));
}

function nearest({ toward, frame }: Projection, hits: Hit[]): Hit | null {
  const hit = hits.toSorted((a, b) => dot(subtract(b.point, a.point), toward)).at(0);
  return hit ? { ...hit, point: add(hit.point, frame.min) } : null;
}

function fractureHits(projection: Projection, pixel: Pixel, fractures: Fracture[]): Hit[] {
  return fractures.flatMap((fracture) => {
    const piece = fracture.hidden ? null : visiblePiece(fracture, projection.frame);
    const point = piece && sight(projection, pixel, piece);
    return piece && point && distanceToPiece(piece, point) < 3 / projection.scale ? { point, fracture } : [];
  });
}

/** In 3D. Fractures show through the slices, so they can be picked through them. */
export const pickFracture = (projection: Projection, pixel: Pixel, fractures: Fracture[]): Hit | null =>
  nearest(projection, fractureHits(projection, pixel, fractures));

/** In 2D, of those that are shown. */
export function nearestTrace([x, y]: Vec3, fractures: Fracture[]): Fracture {
  // There and back again, a polyline is an outline with nothing inside.
  const gaps = fractures.map(({ hidden, points = [] }) =>
    hidden ? Infinity : distanceToOutline([...points, ...points.toReversed()].flat(), x, y),
  );
  return fractures[gaps.indexOf(rangeOf(gaps)[0])];
}

/** The nearest coloured surface. */
export function pickSurface(
  projection: Projection,
  pixel: Pixel,
  { domain }: Scenario,
  fractures: Fracture[],
  slices: FullView['slices'],
): Hit | null {
  const { dimension, size, min } = projection.frame;
  if (dimension === 2) {
    const point = projection.toPoint(pixel);
    return buildDomain(domain, 4).contains(subtract(point, min)) ? { point } : null;
  }
  const onSlices = slicePlanes(slices, size).map((plane) => ({ point: sight(projection, pixel, plane) }));
  const inBox = onSlices.filter(({ point }) => boxContains({ min: [0, 0, 0], max: size }, point, 0));
  return nearest(projection, [...inBox, ...fractureHits(projection, pixel, fractures)]);
}

/** In 3D: halfway along the line of sight's way through the block. */
export function pointInBlock(projection: Projection, pixel: Pixel): Vec3 {
  const { toward, frame } = projection;
  const point = projection.toPoint(pixel, frame.centre);
  const passages = toward.map((step, axis) =>
    rangeOf([frame.min, frame.max].map((corner) => (corner[axis] - point[axis]) / (step || 1e-30))),
  );
  const [enters, leaves] = [Math.max(...passages.map(([low]) => low)), Math.min(...passages.map(([, high]) => high))];
  return enters < leaves ? addScaled(point, toward, (enters + leaves) / 2) : point;
}

/** In 2D: the nearest point of the outline, and its side. */
export function nearestSide(point: Vec3, { domain }: Scenario): { name: string; foot: Vec3 } {
  return sideOutlines(domain)
    .flatMap(({ name, corners }) =>
      segmentsOf(corners, false).map(([a, b]) => ({ name, foot: nearestOnSegment(a, b, point) })),
    )
    .reduce((best, own) => (distance(own.foot, point) < distance(best.foot, point) ? own : best));
}

/** Where the line of sight meets the plane of a side. */
export function pointOnSide(projection: Projection, pixel: Pixel, { outward, anchor }: SideOutline): Vec3 {
  const { min } = projection.frame;
  return add(min, sight(projection, pixel, { normal: outward, offset: dot(outward, subtract(anchor, min)) }));
}

/** The side of a 3D box that faces the viewer there. */
export function pickSide(projection: Projection, pixel: Pixel, { domain }: Scenario): SideOutline | undefined {
  const { frame, toward } = projection;
  return sideOutlines(domain).find(
    (side) =>
      dot(side.outward, toward) > 0 && boxContains(frame, pointOnSide(projection, pixel, side), 1e-6 * frame.width),
  );
}

export interface Reading {
  head: number;
  /** In the rock, the Darcy flux in m/s; in a fracture, the flow per unit width in m^2/s. */
  flux: number;
  /** The fracture's place in `allFractures`, or -1 in the rock. */
  fracture: number;
}

export class Reader {
  private readonly locator: Locator;

  constructor(private readonly solution: Solution) {
    this.locator = new Locator(solution.rock, solution.tolerance);
  }

  inRock(point: Vec3): Reading | null {
    const { rock, origin } = this.solution;
    if (rock.cells.length === 0) return null;
    const local = subtract(point, origin);
    const head = this.locator.interpolate(rock.head, local);
    return { head, flux: norm(vectorAt(rock.flux, this.locator.cell)), fracture: -1 };
  }

  /** On the nearest facet within reach. */
  inFracture(point: Vec3, reach: number): Reading | null {
    const { rock, fractures } = this.solution;
    const found = nearestFacet(this.solution, point, reach);
    if (!found) return null;
    const { facet, weights } = found;
    const head = sumOfProducts(weights, atFacet(fractures.head, facet, rock.dimension));
    return { head, flux: norm(vectorAt(fractures.flow, facet)), fracture: fractures.fracture[facet] };
  }
}
