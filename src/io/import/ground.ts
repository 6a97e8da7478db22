// Converts longitude and latitude, or a map that distorts them, to metres east and north on the ground.
import { boundsOf } from '../../geometry/piece';
import { DEGREE } from '../../geometry/vector';
import { refuseWith } from '../../scenario/errors';
import type { Point } from '../../scenario/schema';
import { formatNumber, formatPercent } from '../format';
import { extentOf, isOnGlobe, mapped, middleOf, pointsOf } from './mapped';
import { groundAbout } from './projections';
import type { Answers } from './questions';
import type { CoordinateSystem, Reading } from './reading';

type Projected = Required<Omit<CoordinateSystem, 'name'>>;

/** A grid this true, as UTM is within its zones, keeps its coordinates, so that wells can be placed by them. */
const FAIR = { stretch: 0.005, degrees: 3 };
/** This many metres east or west of its middle, a flat map stretches lengths by 5%. */
const FARTHEST = 2e6;
/** A grid is compared with the ground over a step of this many metres. */
const STEP = 100;

/** The reading must be in degrees of longitude and latitude. */
export function fromGlobe(reading: Reading): Reading {
  if (!isOnGlobe(extentOf(reading)))
    refuseWith(
      '',
      'The coordinates cannot be longitude and latitude, as some lie beyond ±180 or ±90. For metres, use --coordinates metres.',
    );
  const places = pointsOf(reading);
  // A site may lie across the line where longitude jumps by a full turn.
  const near = (longitude: number, other: number) => longitude - 360 * Math.round((longitude - other) / 360);
  const [east, latitude] = middleOf(boundsOf(places.map(([x, y]) => [near(x, places[0][0]), y])));
  const longitude = near(east, 0);
  const onGround = mapped(reading, groundAbout([longitude, latitude]), [
    `Coordinates become metres on the ground, east and north of longitude ${longitude.toFixed(5)}°, latitude ${latitude.toFixed(5)}°.`,
  ]);
  if (!pointsOf(onGround).every(([x]) => Math.abs(x) < FARTHEST))
    refuseWith('', 'The fractures span too much of the globe for one flat map. Clip them to a site.');
  return { ...onGround, georeference: { about: [longitude, latitude] } };
}

/** Measures a grid at a point: the relative error of its lengths, and the degrees by which its axes are turned. */
function distortionAt([x, y]: Point, { factor, toGlobe }: Projected) {
  const step = STEP / factor;
  const here = toGlobe([x, y]);
  const right = toGlobe([x + step, y]);
  const up = toGlobe([x, y + step]);
  if (!here || !right || !up) return null;
  const [across, along] = [right, up].map(groundAbout(here));
  return {
    stretch: Math.max(...[across, along].map((arm) => Math.abs(STEP / Math.hypot(...arm) - 1))),
    degrees: Math.max(Math.abs(Math.atan2(across[1], across[0])), Math.abs(Math.atan2(along[0], along[1]))) / DEGREE,
  };
}

/** The reading must be in a projection's units. Where `isKept`, the map's own coordinates are left as they are. */
export function fromMap(reading: Reading, system: Projected, answers: Answers) {
  const distortion = distortionAt(middleOf(extentOf(reading)), system);
  if (!distortion) {
    const remark =
      'The coordinates lie off the map that the file names, so its lengths are taken as true on the ground.';
    return { reading: { ...reading, remarks: [...reading.remarks, remark] }, isKept: true };
  }
  const { stretch, degrees } = distortion;
  const grid = answers.grid ?? (stretch <= FAIR.stretch && degrees <= FAIR.degrees ? 'kept' : 'ground');
  const off = `lengths are off by ${formatPercent(stretch)} here, and its axes by ${formatNumber(Number(degrees.toFixed(1)))}° from east and north`;
  const remark = grid === 'kept' ? `The map’s own coordinates are kept. Its ${off}.` : `The map’s ${off}.`;
  const said = { ...reading, assumed: { ...reading.assumed, grid }, remarks: [...reading.remarks, remark] };
  if (grid === 'kept') return { reading: said, isKept: true };
  const toGlobe = (point: Point): Point => {
    const place = system.toGlobe(point);
    if (place) return [((place[0] + 540) % 360) - 180, place[1]];
    const advice = 'To take the coordinates as they are, use --grid kept.';
    return refuseWith('', `The point ${point.join(', ')} lies off the map that the file names. ${advice}`);
  };
  return { reading: fromGlobe(mapped(said, toGlobe, [])), isKept: false };
}
