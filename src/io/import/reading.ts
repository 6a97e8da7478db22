// A Reading is what every reader of fractures gives. The helpers here word its remarks.
import type { Attitude } from '../../geometry/shapes';
import { refuseWith } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import type { Georeference } from '../../scenario/site/schema';
import type { Fracture, Point } from '../../scenario/schema';
import type { Answers } from './questions';

export interface Found extends Partial<Fracture> {
  /** This says where it is in the file, as in "line 12". */
  place: string;
  transmissivity?: number;
}

/** A fracture may come with these hydraulic properties. */
export const PROPERTIES = ['aperture', 'conductivity', 'transmissivity'] as const;

export const HEIGHTS_LEFT_OUT = 'Heights are left out: the traces are read as a map.';

export const dimensionOfFound = ([first]: Found[]): number => (first.center ?? first.points![0]).length;

export interface Bounds {
  min: Point;
  max: Point;
}

/** `factor` converts a file's coordinates to metres, or to degrees. */
export interface CoordinateSystem {
  /** The file calls it this, by a code or in well-known text. */
  name?: string;
  kind: 'plane' | 'lonlat';
  factor: number;
  /** The inverse projection gives a point's longitude and latitude, or null if it lies off the map. */
  toGlobe?: (point: Point) => Point | null;
}

export interface Reading {
  format: string;
  fractures: Found[];
  /** A table of orientations gives these planes, which have no place or size, in place of fractures. */
  attitudes?: Attitude[];
  /** This is set if the fractures are the facets of a few surfaces. */
  isFaceted?: boolean;
  domain?: Bounds;
  /** Where a file names no system, this says how often files of its kind are in longitude and latitude. */
  system?: CoordinateSystem | 'usually' | 'often';
  /** Once the fractures are in metres, this says how to take them back to the file's own coordinates. */
  georeference?: Georeference;
  /** The reader took these answers without asking, and the user may want to change them. */
  assumed?: Answers;
  /** This is set if the apertures were read as metres only because nobody gave a unit. */
  lacksApertureUnit?: boolean;
  /** These sentences tell the user what was assumed or left out. */
  remarks: string[];
}

export function checkCount(count: number, limit: 'fractures' | 'vertices'): void {
  if (count > LIMITS[limit]) refuseWith('', `The file holds more than the limit of ${LIMITS[limit]} ${limit}.`);
}

export const inGroups = (numbers: number[], size: number): Point[] =>
  Array.from({ length: Math.floor(numbers.length / size) }, (_, k) => numbers.slice(k * size, (k + 1) * size));

/** Gives a remark that lists the first few items, or no remark if there are none. */
export function listing(lead: string, items: string[], most = 20): string[] {
  if (items.length === 0) return [];
  const shown = items.slice(0, most).map((item) => item.slice(0, 120));
  return [`${lead}: ${shown.join(', ')}${items.length > most ? ` and ${items.length - most} more` : ''}.`];
}

export function listingPlaces(lead: string, items: { place: string }[]): string[] {
  const places = items.map(({ place }) => place);
  return listing(lead, places, 5);
}

/** Counts things by their name, for a remark. */
export class Tally extends Map<string, number> {
  add(name: string): void {
    this.set(name, (this.get(name) ?? 0) + 1);
  }

  remark(lead: string): string[] {
    const counts = [...this].map(([name, count]) => `${count} ${name}`);
    return listing(lead, counts, 10);
  }
}

/** Joins the points of each id into a polyline, in the file's order. It keeps the first value of each property. */
export function joinById(points: Found[], remarks: string[] = []): Found[] {
  const lines = new Map<string | undefined, Found>();
  const varying = new Set<string>();
  for (const point of points) {
    const line = lines.get(point.id);
    if (!line) {
      lines.set(point.id, point);
      continue;
    }
    line.points!.push(...point.points!);
    for (const field of PROPERTIES)
      if (point[field] !== undefined && (line[field] ??= point[field]) !== point[field]) varying.add(String(point.id));
  }
  remarks.push(...listing('The first value is used, where properties change along a trace', [...varying], 5));
  return [...lines.values()];
}
