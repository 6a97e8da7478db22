import { boundsOf } from '../../geometry/piece';
import { DEGREE } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import { type Answers, answerTo, type Reading } from './reading';

/** WGS 84. */
const EQUATOR_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999;

/** Longitude and latitude become metres east and north of the data's middle; anything else is left as it is. */
export function inMetres(reading: Reading, answers: Answers): Reading {
  const { fractures, geographic } = reading;
  const points = fractures.flatMap((fracture) => fracture.points ?? [fracture.center!]);
  if (points.length === 0) return reading;
  const { min, max } = boundsOf(points);
  const isOnGlobe = min[0] >= -180 && max[0] <= 360 && min[1] >= -90 && max[1] <= 90;
  // An outcrop in degrees is a speck, far from zero for its size.
  const isSpeck =
    min.length === 2 && Math.max(max[0] - min[0], max[1] - min[1]) < Math.min(1, Math.hypot(min[0], min[1]) / 20);
  const isDoubtful = isOnGlobe && (geographic === 'perhaps' || (geographic === undefined && isSpeck));
  const question = 'The coordinates all lie within ±180 and ±90, so they could be metres, or longitude and latitude.';
  if (
    (answers.coordinates ??
      (geographic === 'yes' ? 'lonlat' : isDoubtful && answerTo(answers, 'coordinates', question))) !== 'lonlat'
  )
    return reading;
  if (!isOnGlobe)
    refuse(
      '',
      'The coordinates cannot be longitude and latitude, as some lie beyond ±180 or ±90. For metres, use --coordinates metres.',
    );
  const [longitude, latitude] = [0, 1].map((axis) => (min[axis] + max[axis]) / 2);
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * DEGREE) ** 2;
  const east = (DEGREE * EQUATOR_RADIUS * Math.cos(latitude * DEGREE)) / Math.sqrt(flattening);
  const north = (DEGREE * EQUATOR_RADIUS * (1 - ECCENTRICITY_SQUARED)) / flattening ** 1.5;
  const project = ([x, y, ...rest]: number[]) => [(x - longitude) * east, (y - latitude) * north, ...rest];
  return {
    ...reading,
    fractures: fractures.map((fracture) =>
      fracture.points
        ? { ...fracture, points: fracture.points.map(project) }
        : { ...fracture, center: project(fracture.center!) },
    ),
    domain: reading.domain && { min: project(reading.domain.min), max: project(reading.domain.max) },
    remarks: [
      ...reading.remarks,
      `Longitude and latitude are projected to metres east and north of ${longitude.toFixed(5)}°, ${latitude.toFixed(5)}°.`,
    ],
  };
}
