// The numbers that a fracture or a set has without a field for them, such as a fracture's angle, length and position.
import { ANGLE, COORDINATE, type Description, DIP, DIP_DIRECTION } from './description';
import { angleOf, attitudeOfFracture, centreOf, resized, sizeOf, tilted, translated, turned } from './pose';
import type { Fracture } from './schema';
import type { FractureSet } from './sets/schema';

export interface Derived<Item> extends Description {
  label: string;
  read(item: Item): number;
  /** Gives the item's fields that change. */
  write(item: Item, value: number): Partial<Item>;
}

/** In 3D an orientation is two numbers, which only a sweep sets together (see vary.ts). */
const ORIENTATION = { ...ANGLE, hint: 'Counter-clockwise from the x axis.', needs: '2D', menu: 'usual' } as const;
const LENGTH = { unit: 'length', menu: 'usual' } as const;

const position = (axis: number): Derived<Fracture> => ({
  ...COORDINATE,
  label: `position, ${'xyz'[axis]}`,
  read: (fracture) => centreOf(fracture)[axis],
  write: (fracture, place) => translated(fracture, [0, 0, 0].with(axis, place - centreOf(fracture)[axis])),
});

const attitude = (key: 'dip' | 'dipDirection', label: string, about: Description): Derived<Fracture> => ({
  ...about,
  label,
  read: (fracture) => attitudeOfFracture(fracture)[key],
  write: (fracture, angle) => tilted(fracture, { ...attitudeOfFracture(fracture), [key]: angle }),
});

export type Distribution = FractureSet['size'] | FractureSet['aperture'];

/** Gives the number that sets a distribution's scale. */
export function scaleOf(law: Distribution): number {
  if (law.distribution === 'fixed') return law.value;
  if (law.distribution === 'lognormal') return law.median;
  return law.distribution === 'size' ? law.factor : law.min;
}

export type HasAperture = Pick<Fracture, 'aperture'> | Pick<FractureSet, 'aperture' | 'size'>;

/** Gives a fracture's aperture, or a usual one of a set's. */
export function typicalAperture(item: HasAperture): number {
  if (!('size' in item)) return item.aperture;
  const { aperture, size } = item;
  return aperture.distribution === 'size' ? aperture.factor * scaleOf(size) ** aperture.exponent : scaleOf(aperture);
}

function rescaled(law: Distribution, scale: number): Distribution {
  if (law.distribution === 'power-law') return { ...law, min: scale, max: (law.max * scale) / law.min };
  return { ...law, [{ fixed: 'value', lognormal: 'median', size: 'factor' }[law.distribution]]: scale };
}

const distribution = (key: 'size' | 'aperture', label: string): Derived<FractureSet> => ({
  ...LENGTH,
  label,
  read: (set) => scaleOf(set[key]),
  write: (set, scale) => ({ [key]: rescaled(set[key], scale) }),
});

/** Each is found by its path, without the item's index. */
export const DERIVED = new Map<string, Derived<Fracture> | Derived<FractureSet>>([
  ['fractures.orientation', { ...ORIENTATION, label: 'angle', read: angleOf, write: turned }],
  ['fractures.size', { ...LENGTH, label: '{size}', read: sizeOf, write: resized }],
  ['fractures.x', position(0)],
  ['fractures.y', position(1)],
  ['fractures.z', { ...position(2), needs: '3D' }],
  ['fractures.dip', attitude('dip', 'dip', DIP)],
  ['fractures.dipDirection', attitude('dipDirection', 'dip direction', DIP_DIRECTION)],
  [
    'sets.orientation',
    {
      ...ORIENTATION,
      label: 'mean angle',
      read: ({ orientation }: FractureSet) => ((orientation?.angle ?? 0) + 360) % 180,
      write: ({ orientation }: FractureSet, angle: number) => ({
        orientation: { angle, kappa: orientation?.kappa ?? 0 },
      }),
    },
  ],
  ['sets.size', distribution('size', '{size}')],
  ['sets.aperture', distribution('aperture', 'aperture')],
]);
