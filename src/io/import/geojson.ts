import { refuseWith } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import { type Feature, objectOf, readFeatures } from './features';
import type { Answers } from './questions';
import type { Reading } from './reading';

export const isGeoJson = (value: unknown): boolean => typeof objectOf(value).type === 'string';

export function featuresIn(json: unknown): Feature[] {
  const root = objectOf(json);
  const listed =
    root.type === 'FeatureCollection' ? root.features : [root.type === 'Feature' ? root : { geometry: root }];
  if (!Array.isArray(listed)) refuseWith('features', 'must be a list');
  return listed.map(objectOf).map(({ geometry, properties }, index) => ({
    place: `feature ${index + 1}`,
    geometry,
    properties: objectOf(properties),
  }));
}

export async function systemIn(json: unknown, remarks: string[]): Promise<Reading['system']> {
  const { crs } = objectOf(json);
  const { name, code, href } = objectOf(objectOf(crs).properties);
  const label = [name, code, href, crs].find((part) => typeof part === 'string' || typeof part === 'number');
  if (label === undefined) return 'usually';
  // A bare number is a code of the EPSG, and is written back as one.
  const text = (typeof label === 'number' ? `EPSG:${label}` : String(label)).slice(0, LIMITS.textLength);
  const system = (await import('./systems')).anySystem(text, remarks);
  return system ? { ...system, name: text } : 'usually';
}

export async function readGeoJson(json: unknown, answers: Answers): Promise<Reading> {
  const { fractures, assumed, remarks } = readFeatures(featuresIn(json), answers, false);
  return { format: 'GeoJSON traces', fractures, system: await systemIn(json, remarks), assumed, remarks };
}
