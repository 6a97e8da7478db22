// Turns the features of a GIS layer, from GeoJSON, a shapefile or WKT, into traces with the properties that we know.
import { refuseWith } from '../../scenario/errors';
import { type Column, columnFor, inStoredUnit } from './columns';
import { idFrom } from './namedColumns';
import { fieldOf, propertyColumns, unitsTaken } from './properties';
import type { Answers } from './questions';
import { checkCount, type Found, HEIGHTS_LEFT_OUT, listing, type Reading, Tally } from './reading';
import { splitUnit, plainNumber } from './rows';

export type Json = Record<string, unknown>;

export interface Feature {
  place: string;
  /** The geometry is in GeoJSON's form, and has not been checked. */
  geometry: unknown;
  properties: Json;
}

export const objectOf = (value: unknown): Json => (typeof value === 'object' && value ? (value as Json) : {});
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** A GIS marks a missing value as null or -9999. What a 0 means is asked later. */
function valueOf(given: unknown, column: Column, place: string, answers: Answers): number | undefined {
  if (typeof given !== 'string' && typeof given !== 'number') return undefined;
  const [digits, unit] = splitUnit(String(given).normalize('NFKC').trim());
  const value = plainNumber(digits.replace(',', '.'));
  return value >= 0 ? inStoredUnit(value, column, unit, `${place}, "${column.heading}"`, answers) : undefined;
}

function usedColumns(names: string[]): Column[] {
  // In a GIS, a width is more often a line's or a fault zone's.
  return propertyColumns(names.flatMap((name, index) => (/^width/i.test(name) ? [] : (columnFor(name, index) ?? []))));
}

function linesOf(geometry: unknown, others: Tally): unknown[][] {
  const shapes = objectOf(geometry).type === 'GeometryCollection' ? listOf(objectOf(geometry).geometries) : [geometry];
  return shapes.map(objectOf).flatMap(({ type, coordinates }) => {
    if (type === 'LineString') return [listOf(coordinates)];
    if (type === 'MultiLineString') return listOf(coordinates).map(listOf);
    others.add(typeof type === 'string' ? type.slice(0, 30) : 'empty');
    return [];
  });
}

/** With `takesNames`, a property such as "name" gives the fractures' ids. */
export function readFeatures(
  features: Feature[],
  answers: Answers,
  takesNames: boolean,
): Pick<Reading, 'fractures' | 'assumed' | 'remarks'> {
  checkCount(features.length, 'fractures');
  const names = [...new Set(features.flatMap(({ properties }) => Object.keys(properties)))];
  const columns = usedColumns(names);
  const isLabel = (name: string) =>
    columnFor(name, 0)?.name === 'id' &&
    features.every(
      ({ geometry, properties }) =>
        !geometry || (['string', 'number'].includes(typeof properties[name]) && properties[name] !== ''),
    );
  const label = takesNames ? names.find(isLabel) : undefined;
  const others = new Tally();
  const unusable = new Tally();
  const fractures: Found[] = [];
  const damaged: string[] = [];
  let hasHeights = false;
  for (const { place, geometry, properties } of features) {
    const given: Record<string, number> = {};
    for (const column of columns) {
      const written = properties[column.heading];
      const value = valueOf(written, column, place, answers);
      const field = fieldOf(column);
      if (value && (given[field] || value) !== value)
        refuseWith(place, `has two properties that could be its ${column.name}`);
      if (value !== undefined) given[field] ||= value;
      else if (written) unusable.add(`of "${column.heading}"`);
    }
    for (const line of linesOf(geometry, others)) {
      const positions = line.map(listOf);
      hasHeights ||= positions.some(([, , z]) => z);
      const points = positions.map(([x, y]) => [x, y] as number[]);
      const id = label && idFrom(String(properties[label]));
      if (!points.every((point) => point.every(Number.isFinite))) damaged.push(place);
      else checkCount(fractures.push({ place, id, points, ...given }), 'fractures');
    }
  }
  const units = unitsTaken(columns, ({ heading }) => features.map(({ properties }) => properties[heading]), answers);
  const unused = names.filter((name) => name !== label && !columns.some(({ heading }) => heading === name));
  const remarks = [
    ...others.remark('Features left out, as not lines'),
    ...listing('Left out, as a position is not two numbers', damaged, 5),
    ...unusable.remark('Values not used, as not numbers above 0'),
    ...listing('Properties not used', unused),
    ...(hasHeights ? [HEIGHTS_LEFT_OUT] : []),
  ];
  if (fractures.length === 0) refuseWith('', ['The file holds no lines.', ...remarks.slice(0, 1)].join(' '));
  return { fractures, assumed: units.assumed, remarks: [...remarks, ...units.remarks] };
}
