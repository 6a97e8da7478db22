import { boundsOf } from '../../geometry/piece';
import { DEGREE } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import type { Point } from '../../scenario/schema';
import { formatNumber } from '../format';
import { type Answers, answerTo } from './questions';
import type { Bounds, Reading } from './reading';

/** WGS 84. */
const EQUATOR_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999;

/** A disc's radius is a length too, and grows by `stretch`. */
function mapped(reading: Reading, move: (point: Point) => Point, remarks: string[], stretch = 1): Reading {
  return {
    ...reading,
    fractures: reading.fractures.map((fracture) =>
      fracture.points
        ? { ...fracture, points: fracture.points.map(move) }
        : { ...fracture, center: move(fracture.center!), radius: fracture.radius! * stretch },
    ),
    domain: reading.domain && { min: move(reading.domain.min), max: move(reading.domain.max) },
    remarks: [...reading.remarks, ...remarks],
  };
}

const extentOf = ({ fractures }: Reading): Bounds =>
  boundsOf(fractures.flatMap(({ points, center }) => points ?? [center!]));
const isOnGlobe = ({ min, max }: Bounds): boolean => min[0] >= -180 && max[0] <= 360 && min[1] >= -90 && max[1] <= 90;

/** Onto the plane that touches the globe at the data's middle. */
function projected(reading: Reading): Reading {
  const { min, max } = extentOf(reading);
  if (!isOnGlobe({ min, max }))
    refuse(
      '',
      'The coordinates cannot be longitude and latitude, as some lie beyond ±180 or ±90. For metres, use --coordinates metres.',
    );
  const [longitude, latitude] = [0, 1].map((axis) => (min[axis] + max[axis]) / 2);
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * DEGREE) ** 2;
  const east = (DEGREE * EQUATOR_RADIUS * Math.cos(latitude * DEGREE)) / Math.sqrt(flattening);
  const north = (DEGREE * EQUATOR_RADIUS * (1 - ECCENTRICITY_SQUARED)) / flattening ** 1.5;
  return mapped(reading, ([x, y, ...rest]) => [(x - longitude) * east, (y - latitude) * north, ...rest], [
    `Longitude and latitude are projected to metres east and north of ${longitude.toFixed(5)}°, ${latitude.toFixed(5)}°.`,
  ]);
}

const fromMercator = ([x, y]: Point): Point => [
  x / EQUATOR_RADIUS / DEGREE,
  Math.atan(Math.sinh(y / EQUATOR_RADIUS)) / DEGREE,
];

/** For a file that does not say. An outcrop in degrees is a speck, far from zero for its size. */
function couldBeDegrees(reading: Reading): boolean {
  const { min, max } = extentOf(reading);
  const [size, offset] = [Math.max(max[0] - min[0], max[1] - min[1]), Math.hypot(min[0], min[1])];
  const isSpeck = reading.system === 'often' ? size < Math.min(20, offset / 2) : size < Math.min(1, offset / 20);
  return isOnGlobe({ min, max }) && (reading.system === 'usually' || (min.length === 2 && isSpeck));
}

export function inMetres(reading: Reading, answers: Answers): Reading {
  if (reading.fractures.length === 0) return reading;
  const { kind, factor } = typeof reading.system === 'object' ? reading.system : { kind: undefined, factor: 1 };
  const question = 'The coordinates all lie within ±180 and ±90, so they could be metres, or longitude and latitude.';
  const given = answers.scale === undefined ? answers.coordinates : 'metres';
  const meaning = given ?? kind ?? (couldBeDegrees(reading) ? answerTo(answers, 'coordinates', question) : 'metres');
  if (meaning === 'mercator')
    return projected(
      mapped(reading, fromMercator, ['Mercator’s metres are stretched, so they are taken back to the globe.']),
    );
  const scale = answers.scale ?? (meaning === kind ? factor : 1);
  const said = meaning === 'lonlat' ? [] : [`One unit of the coordinates is ${formatNumber(scale, 7)} m.`];
  const scaled = scale === 1 ? reading : mapped(reading, (point) => point.map((x) => x * scale), said, scale);
  return meaning === 'lonlat' ? projected(scaled) : scaled;
}
