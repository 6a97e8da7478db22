// Finds what lies under the pointer, and what the solution says there.
import { rangeOf, sumOfProducts } from '../core/arrays';
import { leastBy } from '../core/lists';
import { Locator } from '../core/mesh/locator';
import { atFacet } from '../core/mesh/slots';
import { buildDomain } from '../core/model/regions';
import type { Solution } from '../core/results/solution';
import { TableFinder } from '../core/results/waterTable';
import { boxContains, distanceToPiece } from '../geometry/piece';
import { distanceToOutline, heightAbove, type Plane } from '../geometry/polygon';
import { segmentsOf } from '../geometry/shapes';
import { add, addScaled, distance, dot, norm, subtract, toVec3, type Vec3, vectorAt } from '../geometry/vector';
import { fracturePressures } from '../io/wetValues';
import { type SideOutline, sideOutlines } from '../scenario/outlines';
import type { Fracture, Scenario } from '../scenario/schema';
import type { FullView } from '../scenario/view';
import { nearestFacet } from '../state/nearestFacet';
import { feetOn } from './nearest';
import { visiblePiece } from './outlines';
import type { Pixel, Projection } from './projection';
import { slicePlanes } from './surfaces';

interface Hit {
  point: Vec3;
  fracture?: Fracture;
}

/** Finds where the line of sight meets a plane. Both are relative to the box's lowest corner. */
function sight(projection: Projection, pixel: Pixel, plane: Plane): Vec3 {
  const from = subtract(projection.toPoint(pixel), projection.frame.min);
  const { lineOfSight } = projection;
  return addScaled(from, lineOfSight, -heightAbove(plane, from) / dot(plane.normal, lineOfSight));
}

function frontmost({ toward, frame }: Projection, hits: Hit[]): Hit | null {
  const hit = leastBy(hits, ({ point }) => -dot(point, toward));
  return hit ? { ...hit, point: add(hit.point, frame.min) } : null;
}

function fractureHits(projection: Projection, pixel: Pixel, fractures: Fracture[]): Hit[] {
  return fractures.flatMap((fracture) => {
    const piece = fracture.hidden ? null : visiblePiece(fracture, projection.frame);
    const point = piece && sight(projection, pixel, piece);
    const reach = 3 / projection.scale / projection.exaggeration;
    return piece && point && distanceToPiece(piece, point) < reach ? { point, fracture } : [];
  });
}

/** Picks a 3D fracture. Fractures show through the slices, so they can be picked through them. */
export const pickFracture = (projection: Projection, pixel: Pixel, fractures: Fracture[]): Hit | null =>
  frontmost(projection, fractureHits(projection, pixel, fractures));

/** Finds the nearest 2D fracture that is not hidden. */
export function nearestTrace(projection: Projection, [x, y]: Pixel, fractures: Fracture[]): Fracture {
  // A line that is followed out and back is an outline, so `distanceToOutline` serves for it.
  const distanceTo = ({ hidden, points = [] }: Fracture) =>
    hidden
      ? Infinity
      : distanceToOutline(
          [...points, ...points.toReversed()].flatMap((point) => projection.toPixel(point)),
          x,
          y,
        );
  return leastBy(fractures, distanceTo) ?? fractures[0];
}

/** Picks the nearest coloured surface: the rock in 2D, and a slice or a fracture in 3D. */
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
  return frontmost(projection, [...inBox, ...fractureHits(projection, pixel, fractures)]);
}

/** Finds the point halfway along the line of sight's way through a 3D block. */
export function pointInBlock(projection: Projection, pixel: Pixel): Vec3 {
  const { lineOfSight, frame } = projection;
  const point = projection.toPoint(pixel, frame.centre);
  const passages = lineOfSight.map((step, axis) =>
    rangeOf([frame.min, frame.max].map((corner) => (corner[axis] - point[axis]) / (step || 1e-30))),
  );
  const enters = Math.max(...passages.map(([low]) => low));
  const leaves = Math.min(...passages.map(([, high]) => high));
  return enters < leaves ? addScaled(point, lineOfSight, (enters + leaves) / 2) : point;
}

/** Finds the point of a 2D model's outline that is nearest on screen, the side that it is on, and how many pixels away it is. */
export function nearestSide(projection: Projection, pixel: Pixel, { domain }: Pick<Scenario, 'domain'>) {
  const point = toVec3(pixel);
  const feet = sideOutlines(domain).flatMap(({ name, corners }) => {
    const onScreen = corners.map((corner) => toVec3(projection.toPixel(corner)));
    return feetOn(segmentsOf(onScreen, false), point).map((foot) => ({ name, foot, pixels: distance(foot, point) }));
  });
  const nearest = leastBy(feet, ({ pixels }) => pixels) ?? feet[0];
  return { ...nearest, foot: projection.toPoint([nearest.foot[0], nearest.foot[1]]) };
}

/** Finds where the line of sight meets the plane of a side. */
export function pointOnSide(projection: Projection, pixel: Pixel, { outward, anchor }: SideOutline): Vec3 {
  const { min } = projection.frame;
  return add(min, sight(projection, pixel, { normal: outward, offset: dot(outward, subtract(anchor, min)) }));
}

/** Picks the side of a 3D box that faces the viewer at that pixel. */
export function pickSide(projection: Projection, pixel: Pixel, { domain }: Scenario): SideOutline | undefined {
  const { frame, toward } = projection;
  return sideOutlines(domain).find(
    (side) =>
      dot(side.outward, toward) > 0 && boxContains(frame, pointOnSide(projection, pixel, side), 1e-6 * frame.width),
  );
}

interface Reading {
  head: number;
  /** The head and the flux of dry rock mean nothing. */
  isDry: boolean;
  /** In the rock this is the Darcy flux, in m/s. In a fracture it is the flow per unit width, in m^2/s. */
  flux: number;
  /** This is the fracture's place in `allFractures`, or -1 in the rock. */
  fracture: number;
}

export class Reader {
  private readonly locator: Locator;
  private finder?: TableFinder;

  constructor(private readonly solution: Solution) {
    this.locator = new Locator(solution.rock, solution.tolerance);
  }

  inRock(point: Vec3): Reading | null {
    const { rock, origin, waterTable } = this.solution;
    if (rock.cells.length === 0) return null;
    const local = subtract(point, origin);
    const head = this.locator.interpolate(rock.head, local);
    const isDry = waterTable !== undefined && this.locator.interpolate(waterTable.pressure, local) < 0;
    return { head, isDry, flux: norm(vectorAt(rock.flux, this.locator.cell)), fracture: -1 };
  }

  /** Gives the elevation of the nearest water table beneath a point, or null if there is none. */
  tableUnder(point: Vec3): number | null {
    const { waterTable, rock, origin, size } = this.solution;
    const up = rock.dimension - 1;
    const local = subtract(point, origin);
    const height =
      waterTable && (this.finder ??= new TableFinder(waterTable, rock.dimension, size)).highest(local, local[up]);
    return typeof height === 'number' ? origin[up] + height : null;
  }

  /** Reads the nearest facet within reach. */
  inFracture(point: Vec3, reach: number, stretch: Vec3): Reading | null {
    const { rock, fractures } = this.solution;
    const found = nearestFacet(this.solution, point, reach, stretch);
    if (!found) return null;
    const { facet, weights } = found;
    const head = sumOfProducts(weights, atFacet(fractures.head, facet, rock.dimension));
    const pressures = fracturePressures(this.solution);
    const isDry = pressures !== undefined && sumOfProducts(weights, atFacet(pressures, facet, rock.dimension)) < 0;
    return { head, isDry, flux: norm(vectorAt(fractures.flow, facet)), fracture: fractures.fracture[facet] };
  }
}
