// The shapes of the domain and the zones, and the tolerances that follow from their sizes.
import { dimensionOf, regionBounds, sideNames } from '../../scenario/defaults';
import { cutOfBox, layerPlanes } from '../../scenario/geology/layers';
import type { Domain, Layer, Point, Region, ZoneRegion } from '../../scenario/schema';
import { type Box, boxContains, clipToBox, makePiece, type Piece, snapToSides } from '../../geometry/piece';
import { distanceToOutline, heightAbove, outlineContains, polygonArea } from '../../geometry/polygon';
import { boxSides, evenAngles, pointOnEllipse, segmentsOf } from '../../geometry/shapes';
import { distance, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import type { ModelDomain } from './model';

/**
 * The touching distance is this share of the domain's width. It closes the gaps that coordinates of six digits leave.
 */
const TOLERANCE = 2e-6;
/** Cells thinner than this share of the domain's length would lose their shape to rounding. */
const ROUNDING = 1e-11;
/** The touching distance is at most this share of a zone's thickness, so that nothing touches through the zone. */
const WITHIN_ZONE = 1 / 4;

export const relativeTo = (origin: Vec3, point: Point): Vec3 => subtract(toVec3(point), origin);

export const boxRelativeTo = (origin: Vec3, box: { min: Point; max: Point }): Box => ({
  min: relativeTo(origin, box.min),
  max: relativeTo(origin, box.max),
});

interface Shape {
  /** Each side has one piece, which is null where a polygon repeats a point. */
  pieces: (Piece | null)[];
  contains(point: Vec3, slack?: number): boolean;
}

/** If the region is a disc, its polygon has corners at these angles. */
export function shapeOf(region: Region, origin: Vec3, angles: number[] = []): Shape {
  if (region.shape === 'box') {
    const box = boxRelativeTo(origin, region);
    return {
      pieces: boxSides(box, dimensionOf(region)).map(makePiece),
      contains: (point, slack = 0) => boxContains(box, point, slack),
    };
  }
  // A disc's polygon is inscribed, so that a fracture which ends on the true rim reaches the meshed one.
  const corners =
    region.shape === 'polygon'
      ? region.points.map((point) => relativeTo(origin, point))
      : angles.map((angle) =>
          pointOnEllipse(relativeTo(origin, region.center), [region.radius, 0, 0], [0, region.radius, 0], angle),
        );
  const outline = corners.flatMap(([x, y]) => [x, y]);
  return {
    pieces: segmentsOf(corners, true).map(([a, b]) => (distance(a, b) > 0 ? makePiece([a, b]) : null)),
    contains: ([x, y], slack) => (slack ? distanceToOutline(outline, x, y) <= slack : outlineContains(outline, x, y)),
  };
}

/** A layer's sides are its two faces, where they pass through the domain's box. */
export function shapeOfLayer(layer: Layer, given: Domain, { origin, size, dimension, rounding }: ModelDomain): Shape {
  const [top, bottom] = layerPlanes(layer, given, origin);
  const cuts = [top, bottom].map((plane) => cutOfBox(plane, { min: [0, 0, 0], max: size }, dimension, rounding));
  return {
    pieces: cuts.map((corners) => corners && makePiece(corners)),
    contains: (point) => heightAbove(top, point) <= 0 && heightAbove(bottom, point) <= 0,
  };
}

/** A polygon's thickness is taken as twice its area over its perimeter. */
export function thicknessOf(region: ZoneRegion): number {
  if (region.shape === 'layer') return region.thickness;
  if (region.shape === 'box') return Math.min(...region.max.map((high, axis) => high - region.min[axis]));
  if (region.shape === 'disc') return 2 * region.radius;
  const corners = region.points.map(toVec3);
  return (2 * polygonArea(corners)) / segmentsOf(corners, true).reduce((sum, [a, b]) => sum + distance(a, b), 0);
}

/** A disc has corners at these angles, or so many evenly spaced. Thin zones shorten the touching distance. */
export function buildDomain(domain: Domain, corners: number | number[], zones: ZoneRegion[] = []): ModelDomain {
  const dimension = dimensionOf(domain);
  const { min, max } = regionBounds(domain);
  const origin = toVec3(min);
  const size = relativeTo(origin, max);
  const width = Math.min(...size.slice(0, dimension));
  const lastDigit = Number.EPSILON * Math.max(...[...min, ...max].map(Math.abs));
  const rounding = Math.max(Math.min(ROUNDING * Math.max(...size), TOLERANCE * width), 8 * lastDigit);
  const thinnest = Math.min(...zones.map(thicknessOf));
  const tolerance = Math.max(Math.min(TOLERANCE * width, WITHIN_ZONE * thinnest), rounding);
  const shape = shapeOf(domain, origin, typeof corners === 'number' ? evenAngles(corners) : corners);
  const names = sideNames(domain);
  return {
    dimension,
    origin,
    size,
    width,
    tolerance,
    rounding,
    thickness: domain.thickness ?? 1,
    isBox: domain.shape === 'box',
    sides: shape.pieces.flatMap((piece, index) => (piece ? [{ name: names[index] ?? names[0], piece }] : [])),
    meshContains: (point) => shape.contains(point),
    contains: (point) =>
      domain.shape === 'disc'
        ? distance(point, relativeTo(origin, domain.center)) <= domain.radius + tolerance
        : shape.contains(point, tolerance),
  };
}

/** Clips pieces to the domain's box, and moves onto its sides what touches them. */
export function clipAll(pieces: (Piece | null)[], { size, tolerance }: ModelDomain): Piece[] {
  const box: Box = { min: [0, 0, 0], max: size };
  return pieces.flatMap((piece) => (piece && clipToBox(snapToSides(piece, box, tolerance), box, tolerance)) ?? []);
}
