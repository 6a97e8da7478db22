// Looks up the coordinate system that a file names by its code.
import { EPSG } from './epsg.generated';
import { describedSystem, projectedSystem } from './projections';
import type { CoordinateSystem } from './reading';

const WEB_MERCATOR = 3857;
/** Web Mercator had these codes before the EPSG gave it one. */
const MERCATOR_ALIASES = [900_913, 102_100, 102_113, 3785];

/** The name is such as "urn:ogc:def:crs:EPSG::3067". If it is not known, a remark says so. */
export function namedSystem(name: string, remarks: string[]): CoordinateSystem | undefined {
  if (/CRS:*(84|83|27)h?$/i.test(name)) return { kind: 'lonlat', factor: 1 };
  const written = Number(/(?:^|EPSG|ESRI|SRID)\D*(?:[\d.]+[:/])?(\d+)\D*$/i.exec(name.slice(0, 200))?.[1]);
  const code = MERCATOR_ALIASES.includes(written) ? WEB_MERCATOR : written;
  const [definition] = EPSG.find(([, codes]) => codes.includes(code)) ?? [];
  if (definition?.startsWith('+')) return projectedSystem(definition, remarks);
  if (definition) return { kind: 'lonlat', factor: definition === 'grads' ? 0.9 : 1 };
  remarks.push(
    `The coordinate system "${name.slice(0, 80)}" is not known. If its unit is not the metre, give a scale.`,
  );
  return undefined;
}

/** Takes a name, or the well-known text of a .prj file. */
export const anySystem = (text: string, remarks: string[]): CoordinateSystem | undefined =>
  /^\s*[A-Z_]+\s*\[/.test(text) ? describedSystem(text, remarks) : namedSystem(text, remarks);
