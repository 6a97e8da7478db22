// These functions move, turn and resize a fracture, whatever its shape. Each returns the fields that change.
import { flatten } from '../geometry/polygon';
import { type Attitude, attitudeFrame, attitudeOf } from '../geometry/shapes';
import {
  add,
  addScaled,
  cross,
  DEGREE,
  distance,
  dot,
  lerp,
  mean,
  norm,
  normalize,
  scale,
  subtract,
  toVec3,
  type Vec3,
} from '../geometry/vector';
import { DEFAULT_RADIUS, dimensionOf, regionBounds } from './defaults';
import type { Domain, Fracture, Point, ZoneRegion } from './schema';

/** Rounds away digits below the given share of the size, which would only lengthen the link. */
export function tidy(value: number, size: number, share = 1e-9): number {
  const decimals = Math.ceil(-Math.log10(size * share));
  return decimals > 0
    ? Number(value.toFixed(Math.min(decimals, 100))) + 0
    : Math.round(value / 10 ** -decimals) * 10 ** -decimals + 0;
}

export const roughly = (value: number): number => Number(value.toPrecision(1));

export function domainFrame(domain: Domain) {
  const bounds = regionBounds(domain);
  const [min, max] = [toVec3(bounds.min), toVec3(bounds.max)];
  const dimension = dimensionOf(domain);
  const size = subtract(max, min);
  return {
    domain,
    dimension,
    min,
    max,
    size,
    centre: lerp(min, max, 0.5),
    diagonal: norm(size),
    width: Math.min(...size.slice(0, dimension)),
  };
}

export type DomainFrame = ReturnType<typeof domainFrame>;

/** A small model, such as a sample of rock, gets a narrower hole. */
export const newBoreholeRadius = (domain: Domain): number =>
  Math.min(DEFAULT_RADIUS, roughly(domainFrame(domain).width / 500));

/** A point set by pointer needs no more digits than a pixel has. */
export const pointIn = ({ dimension, width }: DomainFrame, point: Vec3, share = 2e-3): Point =>
  point.slice(0, dimension).map((x) => tidy(x, width, share));

export const centreOf = ({ center, points = [] }: Fracture): Vec3 =>
  center ? toVec3(center) : mean(points.map(toVec3));

/** Gives the vector between a polyline's ends or, if it is closed, from its start to its farthest point. */
function chordOf({ points = [] }: Fracture): Vec3 {
  const spokes = points.map((point) => subtract(toVec3(point), toVec3(points[0])));
  return norm(spokes.at(-1)!) > 0
    ? spokes.at(-1)!
    : spokes.reduce((longest, spoke) => (norm(spoke) > norm(longest) ? spoke : longest));
}

/** The size is the length from end to end in 2D, and in 3D twice the greatest distance from the centre. */
export function sizeOf(fracture: Fracture): number {
  const { radius, points = [] } = fracture;
  if (radius) return 2 * radius;
  const centre = centreOf(fracture);
  return points[0].length === 2
    ? norm(chordOf(fracture))
    : 2 * Math.max(...points.map((point) => distance(toVec3(point), centre)));
}

/** The angle runs counter-clockwise from +x, from 0 up to 180 degrees. */
export function angleOf(fracture: Fracture): number {
  const [x, y] = chordOf(fracture);
  return tidy(Math.atan2(y, x) / DEGREE + 360, 1, 1e-3) % 180;
}

/** In a map, a line at this angle has this strike, clockwise from north. The same rule turns a strike into an angle. */
export const strikeOf = (angle: number): number => tidy((((90 - angle) % 180) + 180) % 180, 1, 1e-6);

export function attitudeOfFracture(fracture: Fracture): Attitude {
  const { dip, dipDirection, points = [] } = fracture;
  if (dip !== undefined && dipDirection !== undefined) return { dip, dipDirection };
  const centre = centreOf(fracture);
  const attitude = attitudeOf(flatten(points.map((point) => subtract(toVec3(point), centre))).plane.normal);
  return {
    dip: tidy(attitude.dip, 1, 1e-3),
    dipDirection: attitude.dip < 1e-3 ? 0 : tidy(attitude.dipDirection, 1, 1e-3) % 360,
  };
}

/** Gives a fracture's unit normal in the model's axes. In 2D it is square to the line between its ends. */
export function normalOfFracture(fracture: Fracture): Vec3 {
  if (fracture.points?.[0].length !== 2) return attitudeFrame(attitudeOfFracture(fracture)).normal;
  const [x, y] = normalize(chordOf(fracture));
  return [-y, x, 0];
}

function mapPoints(fracture: Fracture, move: (fromCentre: Vec3) => Vec3, share: number): Partial<Fracture> {
  const centre = centreOf(fracture);
  const size = sizeOf(fracture);
  const moved = (point: Point) => add(centre, move(subtract(toVec3(point), centre))).slice(0, point.length);
  return { points: fracture.points?.map((point) => moved(point).map((x) => tidy(x, size, share))) };
}

export const shifted = (point: Point, by: Point, size: number): Point =>
  point.map((x, axis) => tidy(x + by[axis], size, 1e-11));

export function translated(fracture: Fracture, by: Point): Partial<Fracture> {
  const size = sizeOf(fracture);
  return fracture.center
    ? { center: shifted(fracture.center, by, size) }
    : { points: fracture.points?.map((point) => shifted(point, by, size)) };
}

export function translatedRegion<Shape extends ZoneRegion>(region: Shape, by: Point, size: number): Shape {
  if (region.shape === 'layer') return { ...region, through: shifted(region.through, by, size) };
  if (region.shape === 'box')
    return { ...region, min: shifted(region.min, by, size), max: shifted(region.max, by, size) };
  if (region.shape === 'disc') return { ...region, center: shifted(region.center, by, size) };
  return { ...region, points: region.points.map((point) => shifted(point, by, size)) };
}

export function resized(fracture: Fracture, size: number): Partial<Fracture> {
  return fracture.radius
    ? { radius: size / 2 }
    : mapPoints(fracture, (spoke) => scale(spoke, size / sizeOf(fracture)), 1e-6);
}

export function turned(fracture: Fracture, angle: number): Partial<Fracture> {
  const [dx, dy] = chordOf(fracture);
  const turn = angle * DEGREE - Math.atan2(dy, dx);
  // It turns the shorter way round, so that a bent polyline does not flip over.
  const shortest = turn - Math.PI * Math.round(turn / Math.PI);
  const [cosine, sine] = [Math.cos(shortest), Math.sin(shortest)];
  return mapPoints(fracture, ([x, y]) => [cosine * x - sine * y, sine * x + cosine * y, 0], 1e-6);
}

/** A polygon turns the shortest way that gives it this attitude. */
export function tilted(fracture: Fracture, attitude: Attitude): Partial<Fracture> {
  if (fracture.center) return attitude;
  const centre = centreOf(fracture);
  const from = flatten((fracture.points ?? []).map((point) => subtract(toVec3(point), centre))).plane.normal;
  const { normal } = attitudeFrame(attitude);
  const to = dot(from, normal) < 0 ? scale(normal, -1) : normal;
  const axis = cross(from, to);
  const rodrigues = (spoke: Vec3) =>
    addScaled(add(spoke, cross(axis, spoke)), cross(axis, cross(axis, spoke)), 1 / (1 + dot(from, to)));
  return mapPoints(fracture, rodrigues, 1e-6);
}
