import { dimensionOf, regionBounds, sideNames } from '../../scenario/defaults';
import type { Domain, Point, Region } from '../../scenario/schema';
import { type Box, boxContains, makePiece, type Piece } from '../../geometry/piece';
import { distanceToOutline, outlineContains } from '../../geometry/polygon';
import { boxSides, ellipseCorners, segmentsOf } from '../../geometry/shapes';
import { distance, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import type { ModelDomain } from './model';

/** Relative to the domain's width. It closes the gaps that coordinates rounded to six digits leave. */
const TOLERANCE = 2e-6;

export const relativeTo = (origin: Vec3, point: Point): Vec3 => subtract(toVec3(point), origin);

export const boxRelativeTo = (origin: Vec3, box: { min: Point; max: Point }): Box => ({
  min: relativeTo(origin, box.min),
  max: relativeTo(origin, box.max),
});

interface Shape {
  /** One for each side; null where a polygon repeats a point. */
  pieces: (Piece | null)[];
  contains(point: Vec3, slack?: number): boolean;
}

export function shapeOf(region: Region, origin: Vec3, circleSides: number): Shape {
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
      : ellipseCorners(relativeTo(origin, region.center), [region.radius, 0, 0], [0, region.radius, 0], circleSides);
  const outline = corners.flatMap(([x, y]) => [x, y]);
  return {
    pieces: segmentsOf(corners, true).map(([a, b]) => (distance(a, b) > 0 ? makePiece([a, b]) : null)),
    contains: ([x, y], slack) => (slack ? distanceToOutline(outline, x, y) <= slack : outlineContains(outline, x, y)),
  };
}

export function buildDomain(domain: Domain, circleSides: number): ModelDomain {
  const dimension = dimensionOf(domain);
  const { min, max } = regionBounds(domain);
  const origin = toVec3(min);
  const size = relativeTo(origin, max);
  const width = Math.min(...size.slice(0, dimension));
  const rounding = Number.EPSILON * Math.max(...[...min, ...max].map(Math.abs));
  const tolerance = Math.max(TOLERANCE * width, 8 * rounding);
  const shape = shapeOf(domain, origin, circleSides);
  const names = sideNames(domain);
  return {
    dimension,
    origin,
    size,
    width,
    tolerance,
    isBox: domain.shape === 'box',
    sides: shape.pieces.flatMap((piece, index) => (piece ? [{ name: names[index] ?? names[0], piece }] : [])),
    meshContains: (point) => shape.contains(point),
    contains: (point) =>
      domain.shape === 'disc'
        ? distance(point, relativeTo(origin, domain.center)) <= domain.radius + tolerance
        : shape.contains(point, tolerance),
  };
}
