// Writes a 2D model and its solution as GeoJSON, in the coordinates of the GIS data that it came from.
import { scaleLinear } from 'd3-scale';
import { captureZone, streamlines } from '../../core/particles/streamlines';
import type { Solution } from '../../core/results/solution';
import { wetParts } from '../../core/results/wetPlaces';
import { isClockwise } from '../../geometry/polygon';
import { subtract, toVec3 } from '../../geometry/vector';
import { regionLoops } from '../../scenario/outlines';
import type { Point, Scenario } from '../../scenario/schema';
import { allFractures } from '../../scenario/sets/generate';
import { DAY } from '../../scenario/unitSizes';
import { type View, withViewDefaults } from '../../scenario/view';
import { inGroups } from '../import/reading';
import { isolines } from '../isolines';
import { wetRange } from '../wetValues';

/** A feature's parts are lines, or the rings of polygons, or its one point. */
interface Feature {
  type: 'MultiLineString' | 'MultiPolygon' | 'Point';
  parts: Point[][];
  properties: { kind: string } & Record<string, unknown>;
}

const MOST_CONTOURS = 500;
const CAPTURE_PATHS = 24;
/** Without this, a GIS would take the coordinates of a model that came from no map for longitude and latitude. */
const LOCAL_METRES = 'LOCAL_CS["Model coordinates",UNIT["metre",1]]';

const lines = (parts: Point[][], properties: Feature['properties']): Feature => ({
  type: 'MultiLineString',
  parts,
  properties,
});

function contours(solution: Solution, interval?: number): Feature[] {
  const { rock, origin, waterTable } = solution;
  const [low, high] = wetRange(solution, rock.head);
  if (!(high > low)) return [];
  const [tick, next] = scaleLinear([low, high], [0, 1]).ticks(10);
  const step = interval && (high - low) / interval < MOST_CONTOURS ? interval : next - tick;
  const first = step * Math.ceil(low / step + 1e-6);
  const count = Math.max(0, Math.ceil((high - first) / step - 1e-6));
  // Single precision serves only for differences in head.
  const values = Float32Array.from(rock.head, (head) => (head - first) / step);
  return isolines(rock, values, { first: 0, step: 1, count }, { pressures: waterTable?.pressure }).map((found, k) =>
    lines(
      found.map((line) => inGroups(line, 2).map(([x, y]) => [origin[0] + x, origin[1] + y])),
      { kind: 'contour', head: Number((first + k * step).toPrecision(12)) },
    ),
  );
}

function paths({ wells }: Scenario, solution: Solution, view: View): Feature[] {
  const { transport, origin, boreholes } = solution;
  if (!transport) return [];
  const flow = { ...solution, transport };
  const features = (traced: Float64Array[], properties: object) =>
    wetParts(solution, traced).map((path) => {
      const bends = inGroups([...path], 4);
      const points = bends.map(([x, y]) => [origin[0] + x, origin[1] + y]);
      return lines([points], { kind: 'path', ...properties, seconds: bends.at(-1)![3] - bends[0][3] });
    });
  const well = wells.find(({ id }) => id === view.capture);
  const node = boreholes.find(({ id }) => id === well?.id)?.node;
  const captured = well ? captureZone(flow, { at: subtract(toVec3(well.at), origin), node }, CAPTURE_PATHS) : [];
  return [...features(streamlines(flow, withViewDefaults(view, 2).tubes), {}), ...features(captured, { of: well?.id })];
}

function featuresOf(scenario: Scenario, solution: Solution, view: View): Feature[] {
  const { isochrones = [], rivers, boreholes } = solution.result;
  const [outline] = regionLoops(scenario.domain);
  return [
    { type: 'MultiPolygon', parts: [[...outline, outline[0]]], properties: { kind: 'outline' } },
    ...isochrones.map(({ outline: parts, of, time, area, reach }): Feature => {
      return {
        type: 'MultiPolygon',
        parts,
        properties: { kind: 'isochrone', of, seconds: time, days: time / DAY, area, reach },
      };
    }),
    ...contours(solution, view.interval),
    ...paths(scenario, solution, view),
    ...allFractures(scenario).flatMap(({ id, points = [], aperture, hidden }) =>
      hidden ? [] : lines([points], { kind: 'fracture', name: id, aperture }),
    ),
    ...scenario.rivers.map(({ id, points }) =>
      lines([points], { kind: 'river', name: id, inflow: rivers?.[id].inflow }),
    ),
    ...scenario.wells.map(({ id, at }): Feature => {
      const { head, rate } = Object.hasOwn(boreholes, id) ? boreholes[id] : {};
      return { type: 'Point', parts: [[at]], properties: { kind: 'well', name: id, head, rate } };
    }),
  ];
}

/** GeoJSON wants a polygon's outer ring anticlockwise. */
const polygonOf = (ring: Point[]): Point[][][] => [[isClockwise(ring) ? ring.toReversed() : ring]];

function geometryOf(type: Feature['type'], parts: Point[][], polygonsOf: typeof polygonOf) {
  if (type === 'Point') return { type, coordinates: parts[0][0] };
  if (type === 'MultiPolygon') return { type, coordinates: parts.flatMap(polygonsOf) };
  return parts.length === 1 ? { type: 'LineString', coordinates: parts[0] } : { type, coordinates: parts };
}

/** The solution must have its transport field for there to be paths. Each feature's `kind` says what it is. */
export async function toGeoJson(scenario: Scenario, solution: Solution, view = scenario.view ?? {}): Promise<string> {
  const { georeference } = scenario;
  const move = georeference ? (await import('./georeference')).toSource(georeference) : (point: Point) => point;
  const { validPolygons } = await import('./validPolygons');
  const written = ([x, y]: Point) => move([x, y]).map((own) => Number(own.toPrecision(12)));
  const features = featuresOf(scenario, solution, view).flatMap(({ type, parts, properties }) => {
    const kept = parts.filter(({ length }) => length > 1 || type === 'Point').map((part) => part.map(written));
    if (kept.length === 0) return [];
    const geometry = geometryOf(type, kept, properties.kind === 'isochrone' ? validPolygons : polygonOf);
    return JSON.stringify({ type: 'Feature', properties, geometry });
  });
  const name = georeference?.system ?? (georeference?.about ? undefined : LOCAL_METRES);
  const crs = name ? `"crs": ${JSON.stringify({ type: 'name', properties: { name } })},\n` : '';
  return `{\n"type": "FeatureCollection",\n${crs}"features": [\n${features.join(',\n')}\n]\n}\n`;
}
