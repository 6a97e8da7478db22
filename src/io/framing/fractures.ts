// Makes the fractures and sets of an imported scenario, and fills in what their file left unsaid.
import type { Attitude } from '../../geometry/shapes';
import type { Fracture } from '../../scenario/schema';
import { fitSets, type FittedSet } from '../../scenario/sets/fit';
import type { FractureSet } from '../../scenario/sets/schema';
import { formatNumber } from '../format';
import type { Found } from '../import/reading';

const APERTURE = 5e-4;
/** Wider than this, an open crack is more likely a slip of units. */
const WIDE = 0.02;
/** Sets are drawn in a cube with sides of this many metres. */
export const BLOCK = 100;
/** At most this many discs are centred in the block. A lone set seldom joins up, so it must be small enough to solve with the rock. */
const MOST_DRAWN = { lone: 60, several: 300 };
/**
 * The number of discs times their excluded volume, over the block's volume, is about three times the percolation
 * threshold.
 */
const DENSITY = 7;

export function fracturesFrom(found: Found[], lacksApertureUnit = false): { fractures: Fracture[]; remarks: string[] } {
  const taken = new Set<string>();
  const uses = new Map<string, number>();
  const fractures = found.map(({ place: _place, transmissivity, id: given, ...fields }, index) => {
    const name = given === undefined ? `f${index + 1}` : /^\d+$/.test(given) ? `f${given}` : given;
    let id = name;
    while (taken.has(id)) id = `${name} (${uses.set(name, (uses.get(name) ?? 1) + 1).get(name)})`;
    taken.add(id);
    const aperture = fields.aperture ?? APERTURE;
    return {
      id,
      ...fields,
      aperture,
      ...(transmissivity !== undefined && { conductivity: transmissivity / aperture }),
    };
  });
  const noAperture = found.filter(({ aperture }) => aperture === undefined).length;
  const open = fractures.filter(({ conductivity }) => conductivity === undefined);
  const widest = open.reduce((most, { aperture }) => Math.max(most, aperture), 0);
  const remarks = [
    noAperture > 0 &&
      `${noAperture} of ${found.length} fractures have no aperture, and are given ${1000 * APERTURE} mm.`,
    open.length > 0 && `${open.length} of ${found.length} are taken as open cracks, by the cubic law.`,
    widest > WIDE &&
      `The widest is ${formatNumber(widest)} m across.${lacksApertureUnit ? ' If the apertures are in millimetres, say so.' : ''}`,
  ];
  return { fractures, remarks: remarks.filter((remark) => remark !== false) };
}

export function setsFrom(attitudes: Attitude[]): { sets: FractureSet[]; fitted: FittedSet[]; remarks: string[] } {
  const fitted = fitSets(attitudes);
  const total = Math.min(attitudes.length, fitted.length > 1 ? MOST_DRAWN.several : MOST_DRAWN.lone);
  const diameter = Number(Math.min(BLOCK, 2 * BLOCK * Math.cbrt(DENSITY / (Math.PI ** 2 * total))).toPrecision(2));
  const sets = fitted.map(
    ({ dip, dipDirection, kappa, members }, index): FractureSet => ({
      id: `set${index + 1}`,
      placement: 'stationary',
      count: Math.max(1, Math.round((total * members.length) / attitudes.length)),
      orientation: {
        dip: Number(dip.toFixed(1)),
        dipDirection: Number(dipDirection.toFixed(1)),
        kappa: Number(kappa.toPrecision(3)),
      },
      size: { distribution: 'fixed', value: diameter },
      aperture: { distribution: 'fixed', value: APERTURE },
    }),
  );
  const remarks = [
    `The file gives no places or sizes. Discs ${diameter} m across and ${1000 * APERTURE} mm open are drawn from the sets.`,
    `About ${total} have their centres in the block, and more reach in from outside.`,
    'The sets keep the shares in which they were measured, with no correction for a scanline’s direction.',
  ];
  return { sets, fitted, remarks };
}
