// A plane's dip and dip direction, however a table gives them.
import type { Attitude } from '../../geometry/shapes';
import { DEGREE } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import type { Cells, Column } from './columns';
import { type Answers, answerTo } from './questions';
import type { Row } from './rows';

const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

/** An angle beyond a full turn in radians shows that they are degrees. */
export const mustBeDegrees = (angles: number[]): boolean =>
  angles.some((angle) => Math.abs(angle) > 2 * Math.PI + 0.01);

/** The factor that gives degrees. */
export function degreesPer(angles: number[], answers: Answers, remarks: string[]): number {
  const isPlain = angles.every((angle) => angle === 0) || mustBeDegrees(angles);
  const unit =
    answers.angles ??
    (isPlain ? 'degrees' : answerTo(answers, 'angles', 'No angle is above 6.3, so they could be degrees or radians.'));
  remarks.push(`Angles are read as ${unit}.`);
  return unit === 'degrees' ? 1 : 1 / DEGREE;
}

const wrapped = (degrees: number): number => ((degrees % 360) + 360) % 360;

export const directionFromStrike = (strike: number, { strike: hand }: Answers): number =>
  wrapped(strike + (hand === 'left-hand' ? -90 : 90));

export const handRemark = ({ strike }: Answers): string =>
  strike === 'left-hand'
    ? 'Strikes follow the left-hand rule: the dip direction is the strike less 90°.'
    : 'Strikes are assumed to follow the right-hand rule: the dip direction is the strike plus 90°.';

/** Of the two ways that a plane of this strike can dip, the one toward a point of the compass. */
function directionToward(strike: number, point: string, place: string): number {
  const agreement = Math.cos((strike + 90 - 45 * COMPASS.indexOf(point.toUpperCase())) * DEGREE);
  if (Math.abs(agreement) < 0.1) refuse(place, `a plane that strikes ${strike}° cannot dip to the ${point}`);
  return wrapped(strike + 90 * Math.sign(agreement));
}

const POINT = /(?<![a-z])[NS]?[EW]$|(?<![a-z])[NS]$/i;

export interface AttitudeColumns {
  dip: Column;
  /** A dip direction, an azimuth or a strike. */
  bearing: Column;
  /** Beside a strike, a column of compass points. */
  side?: Column;
}

export function attitudeColumns(columns: Column[], body: Row[]): AttitudeColumns | null {
  const [dip, direction, strike, azimuth] = ['dip', 'dipDirection', 'strike', 'azimuth'].map((wanted) =>
    columns.find(({ name }) => name === wanted),
  );
  const side = [direction, azimuth].find(
    (column) => strike && column && body.some(({ cells }) => POINT.test(cells[column.index] ?? '')),
  );
  const bearing = side ? strike : (direction ?? strike ?? azimuth);
  return dip && bearing ? { dip, bearing, side } : null;
}

export function readAttitudes(
  body: Row[],
  { dip, bearing, side }: AttitudeColumns,
  cells: Cells,
  answers: Answers,
): { attitudes: Attitude[]; assumesHand: boolean; remarks: string[] } {
  const isStrike = bearing.name === 'strike';
  const measured = body.map((row) => {
    const written = row.cells[dip.index] ?? '';
    return {
      place: row.place,
      dip: cells.read(row, dip, isStrike ? written.replace(POINT, '').trim() : written),
      bearing: cells.read(row, bearing),
      point: POINT.exec(written)?.[0] ?? POINT.exec(row.cells[side?.index ?? -1] ?? '')?.[0],
    };
  });
  const remarks: string[] = [];
  const hasUnit = dip.unit ?? bearing.unit ?? body.some((row) => /(°|deg|rad)$/.test(row.cells[dip.index] ?? ''));
  // A dip of over a quarter turn counts as a full one.
  const degrees = hasUnit
    ? 1
    : degreesPer(
        measured.flatMap((angles) => [4.01 * angles.dip, angles.bearing]),
        answers,
        remarks,
      );
  const assumesHand = isStrike && measured.some(({ point }) => !point);
  if (assumesHand) remarks.push(handRemark(answers));
  if (bearing.name === 'azimuth')
    remarks.push(`"${bearing.heading}" is assumed to be the dip direction. If it is the strike, call the column that.`);
  const attitudes = measured.map(({ place, point, ...angles }) => {
    const turned = angles.bearing * degrees;
    const dipDirection = !isStrike
      ? turned
      : point
        ? directionToward(turned, point, place)
        : directionFromStrike(turned, answers);
    return { dip: angles.dip * degrees, dipDirection };
  });
  return { attitudes, assumesHand, remarks };
}

/** Measured planes must have a dip of 0 to 90 degrees. A bearing a little past the full circle is taken round it. */
export function checkedAttitude({ dip, dipDirection }: Attitude, place: string): Attitude {
  if (!(dip >= 0 && dip <= 90.001)) refuse(place, `the dip must be from 0 to 90 degrees (found ${dip})`);
  if (Math.abs(dipDirection) > 450)
    refuse(place, `the direction must be from 0 to 360 degrees (found ${dipDirection})`);
  return { dip: Math.min(dip, 90), dipDirection: wrapped(dipDirection) };
}
