import { refuse } from '../../scenario/errors';
import { checkCount, type Found, type Reading } from './reading';

type Json = Record<string, unknown>;

const objectOf = (value: unknown): Json => (typeof value === 'object' && value ? (value as Json) : {});
const listOf = (value: unknown, place: string): unknown[] =>
  Array.isArray(value) ? value : refuse(place, 'must hold a list of coordinates or features');

export const isGeoJson = (value: unknown): boolean => typeof objectOf(value).type === 'string';

export function readGeoJson(json: unknown): Reading {
  const root = objectOf(json);
  const features =
    root.type === 'FeatureCollection'
      ? listOf(root.features, 'features')
      : [root.type === 'Feature' ? root : { geometry: root }];
  checkCount(features.length, 'fractures');
  const fractures: Found[] = [];
  const others = new Map<string, number>();
  let hasHeights = false;
  for (const [index, feature] of features.entries()) {
    const place = `feature ${index + 1}`;
    const { geometry, properties } = objectOf(feature);
    const given =
      Object.entries(objectOf(properties)).find(([name]) => name.toLowerCase() === 'aperture')?.[1] ?? undefined;
    const aperture =
      given === undefined || typeof given === 'number' ? given : refuse(place, 'its aperture must be a number');
    const shapes =
      objectOf(geometry).type === 'GeometryCollection' ? listOf(objectOf(geometry).geometries, place) : [geometry];
    for (const { type, coordinates } of shapes.map(objectOf)) {
      const name = typeof type === 'string' ? type.slice(0, 30) : 'empty';
      if (name !== 'LineString' && name !== 'MultiLineString') others.set(name, (others.get(name) ?? 0) + 1);
      for (const part of name === 'LineString'
        ? [coordinates]
        : name === 'MultiLineString'
          ? listOf(coordinates, place)
          : []) {
        const points = listOf(part, place).map((position) => {
          const [x, y, z] = listOf(position, place);
          hasHeights ||= Boolean(z);
          return typeof x === 'number' && typeof y === 'number'
            ? [x, y]
            : refuse(place, 'each position must be two numbers');
        });
        checkCount(fractures.push({ place, points, aperture }), 'fractures');
      }
    }
  }
  const system = objectOf(objectOf(root.crs).properties).name;
  return {
    format: 'GeoJSON traces',
    fractures,
    geographic: typeof system !== 'string' ? 'perhaps' : /CRS84|:4326$|:4258$|:4269$/i.test(system) ? 'yes' : 'no',
    remarks: [
      ...[...others].slice(0, 10).map(([name, count]) => `Left out, as not lines: ${count} ${name} features.`),
      ...(hasHeights ? ['Heights are left out: the traces are read as a map.'] : []),
    ],
  };
}
