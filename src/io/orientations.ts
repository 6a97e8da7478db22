// A set's mean orientation, as a geologist would write it.
import { dimensionOf } from '../scenario/defaults';
import { strikeOf } from '../scenario/pose';
import type { Domain } from '../scenario/schema';
import type { FractureSet } from '../scenario/sets/schema';

const QUADRANTS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

/** A bearing has three figures, so that it is not taken for a dip. */
export const bearingInWords = (degrees: number, turn = 360): string =>
  `${String(((Math.round(degrees) % turn) + turn) % turn).padStart(3, '0')}°`;

/** Gives a strike in a map, a dip in a section, and both in 3D by the right-hand rule. It is empty for a set that lies every way. */
export function orientationInWords(orientation: FractureSet['orientation'], domain: Domain): string {
  if (!orientation?.kappa) return '';
  const { angle = 0, dip = 0, dipDirection = 0 } = orientation;
  if (dimensionOf(domain) === 3) {
    const toward = QUADRANTS[Math.round(dipDirection / 45) % QUADRANTS.length];
    return Math.round(dip) === 0 ? 'level' : `${bearingInWords(dipDirection - 90)}/${Math.round(dip)}°\u00a0${toward}`;
  }
  if (domain.plane !== 'section') return `strike ${bearingInWords(strikeOf(angle), 180)}`;
  const slope = Math.round(angle - 180 * Math.round(angle / 180));
  if (slope % 90 === 0) return slope === 0 ? 'level' : 'upright';
  return `dip ${Math.abs(slope)}°\u00a0${slope > 0 ? 'W' : 'E'}`;
}
