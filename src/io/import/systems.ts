import { EPSG } from './epsg.generated';
import type { CoordinateSystem } from './reading';

/** Web Mercator's codes before the registry had one. */
const MERCATOR_ALIASES = [900_913, 102_100, 102_113, 3785];

/** By a name such as "urn:ogc:def:crs:EPSG::3067". If it is not known, a remark says so. */
export function namedSystem(name: string, remarks: string[]): CoordinateSystem | undefined {
  if (/CRS:*(84|83|27)h?$/i.test(name)) return { kind: 'lonlat', factor: 1 };
  const code = Number(/(?:^|EPSG|ESRI|SRID)\D*(?:[\d.]+[:/])?(\d+)\D*$/i.exec(name.slice(0, 200))?.[1]);
  if (MERCATOR_ALIASES.includes(code)) return { kind: 'mercator', factor: 1 };
  const known = EPSG.find(({ ranges }) => ranges.some(([first, last = first]) => code >= first && code <= last));
  if (!known)
    remarks.push(
      `The coordinate system "${name.slice(0, 80)}" is not known. If its unit is not the metre, give a scale.`,
    );
  return known && { kind: known.kind, factor: known.factor };
}
