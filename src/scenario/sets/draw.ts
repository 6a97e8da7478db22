// Draws one fracture of a set, and measures it. Part of the format: a seed must give the same fracture in every later release.
import { clipToBox, makePiece, pieceMeasure } from '../../geometry/piece';
import { subtract, toVec3, type Vec3 } from '../../geometry/vector';
import { LIMITS } from '../limits';
import type { Fracture, Point } from '../schema';
import { drawAperture, drawAttitude, drawDeviation, drawSize, portableFrame } from './distributions';
import { cosine, mix, randomStream, sine } from './portable';
import type { FractureSet } from './schema';

const SIDES_FOR_AREA = 16;
const STEP = 360 / SIDES_FOR_AREA;
const RIM = Array.from({ length: SIDES_FOR_AREA }, (_, k) => [cosine(k * STEP), sine(k * STEP)]);
/** This factor on the radius gives the polygon the disc's area. */
export const GROWTH = Math.sqrt((STEP * Math.PI) / 180 / sine(STEP));

export type Bounds = { min: Point; max: Point };

export const volumeOf = ({ min, max }: Bounds): number =>
  min.reduce((product, low, axis) => product * Math.max(0, max[axis] - low), 1);

const sixDigits = (value: number): number =>
  Number(Math.min(Math.max(value, LIMITS.smallest), LIMITS.largest).toPrecision(6));

/** Each property of each fracture has a stream of its own, so changing one leaves the others as they were. */
const streamOf = (key: number, property: 'place' | 'size' | 'orientation' | 'aperture') =>
  randomStream(mix(key, { place: 0, size: 1, orientation: 2, aperture: 3 }[property]));

export function drawCentre(key: number, { min, max }: Bounds): Point {
  const random = streamOf(key, 'place');
  return min.map((low, axis) => low + (max[axis] - low) * random());
}

/** The key is the fracture's own. It has its set's id until the whole set is numbered. */
export function drawFracture(
  set: FractureSet,
  key: number,
  center: Point,
  drawnSize = drawSize(set.size, streamOf(key, 'size')),
): Fracture {
  const size = sixDigits(drawnSize);
  const { conductivity, porosity, specificStorage, dispersivity, diffusion, retardation, closure, variation } = set;
  const { orientation = { kappa: 0 } } = set;
  const common = {
    id: set.id,
    aperture: sixDigits(drawAperture(set.aperture, size, streamOf(key, 'aperture'))),
    ...(conductivity && { conductivity }),
    ...(porosity && { porosity }),
    ...(specificStorage !== undefined && { specificStorage }),
    ...(dispersivity && { dispersivity }),
    ...(diffusion && { diffusion }),
    ...(retardation && { retardation }),
    ...(closure && { closure }),
    ...(variation && { variation }),
  };
  const turn = streamOf(key, 'orientation');
  // Spread into a literal, each fracture would have a hidden class of its own, and all that reads them would be slow.
  if (center.length === 3) return Object.assign(common, { center, radius: size / 2 }, drawAttitude(orientation, turn));
  const angle = (orientation.angle ?? 0) + drawDeviation(orientation.kappa, turn);
  return Object.assign(common, {
    points: [-0.5, 0.5].map((half) => [center[0] + half * size * cosine(angle), center[1] + half * size * sine(angle)]),
  });
}

/** Gives a fracture's points, or for a disc the corners of a polygon of the same area. */
export function outlineOf({ points = [], center, radius = 0, dip = 0, dipDirection = 0 }: Fracture): Vec3[] {
  if (!center) return points.map(toVec3);
  const reach = radius * GROWTH;
  const [, down, strike] = portableFrame(dip, dipDirection);
  return RIM.map((turn) =>
    toVec3(center.map((x, axis) => x + reach * (turn[0] * down[axis] + turn[1] * strike[axis]))),
  );
}

/** Gives the same fracture with another outline. */
export function withOutline(fracture: Fracture, corners: Vec3[]): Fracture {
  const { center: _center, radius: _radius, dip: _dip, dipDirection: _direction, ...rest } = fracture;
  return { ...rest, points: corners.map((corner) => corner.slice(0, Math.min(corners.length, 3))) };
}

/** Gives a fracture's length or area inside the bounds. */
export function measureWithin(fracture: Fracture, { min, max }: Bounds): number {
  const { center, radius = 0 } = fracture;
  const reach = radius * GROWTH;
  if (center?.every((x, axis) => x - reach > min[axis] && x + reach < max[axis])) return Math.PI * radius * radius;
  const relative = (point: Point) => subtract(toVec3(point), toVec3(min));
  const inside = clipToBox(makePiece(outlineOf(fracture).map(relative)), { min: [0, 0, 0], max: relative(max) }, 0);
  return inside ? pieceMeasure(inside) : 0;
}
