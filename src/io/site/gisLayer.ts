// Reads a GIS layer of polygons, lines and points, from GeoJSON or a shapefile, to add to a map.
import { refuseWith } from '../../scenario/errors';
import { parseJson } from '../../scenario/parse';
import type { Fracture, Point, Scenario } from '../../scenario/schema';
import type { Georeference } from '../../scenario/site/schema';
import { domainFrame } from '../../scenario/pose';
import { fracturesFrom } from '../framing/fractures';
import { readFiles } from '../import';
import { chooseFile, isShapefile, type NamedFile } from '../import/bundle';
import { type Feature, listOf, objectOf } from '../import/features';
import { inMetres } from '../import/geographic';
import { featuresIn, isGeoJson, systemIn } from '../import/geojson';
import type { Answers } from '../import/questions';
import { checkCount, listing, PROPERTIES, type Reading } from '../import/reading';
import { decodeText } from '../text';

export interface Shape {
  kind: 'polygon' | 'line' | 'point';
  /** This says where it is in the file, as in "feature 12". */
  place: string;
  name?: string;
  points: Point[];
  /** A line has this if its properties describe a fracture. */
  fill?: Pick<Fracture, 'aperture' | 'conductivity'>;
}

/** The shapes are in metres, with the georeference that a new map made from them would have. */
export interface Placed {
  shapes: Shape[];
  georeference?: Georeference;
  remarks: string[];
}

export interface GisLayer {
  alone: Placed;
  /** This is the same layer in the coordinates of the open model. */
  inModel: Placed;
}

type Source = { features: Feature[]; system: Reading['system']; remarks: string[] };

/** Gives null for a file that is not from a GIS. */
async function sourceIn(files: NamedFile[], answers: Answers): Promise<Source | null> {
  const { main, companions } = chooseFile(files, answers);
  if (isShapefile(main)) {
    const { featuresOfShapefile } = await import('../import/shapefile');
    const { said, remarks, ...source } = featuresOfShapefile({ shp: main.bytes, ...companions }, answers);
    return { ...source, remarks: [...said, ...remarks] };
  }
  if (!/^\W{0,3}\s*\{/.test(new TextDecoder().decode(main.bytes.subarray(0, 200)).replaceAll('\0', ''))) return null;
  const json = parseJson(decodeText(main.bytes, undefined, answers.encoding));
  const remarks: string[] = [];
  return isGeoJson(json) ? { features: featuresIn(json), system: await systemIn(json, remarks), remarks } : null;
}

/** Lists each simple part of a geometry, with its positions as they were written. A polygon's later rings are its holes. */
function partsOf(geometry: unknown, depth = 0): { kind: Shape['kind']; rings: unknown[][] }[] {
  const { type, coordinates, geometries } = objectOf(geometry);
  if (type === 'GeometryCollection')
    return depth > 4 ? [] : listOf(geometries).flatMap((own) => partsOf(own, depth + 1));
  const name = typeof type === 'string' ? type.replace(/^Multi/, '') : '';
  const parts = name === type ? [coordinates] : listOf(coordinates);
  if (name === 'Point') return parts.map((part) => ({ kind: 'point', rings: [[part]] }));
  if (name === 'LineString') return parts.map((part) => ({ kind: 'line', rings: [listOf(part)] }));
  return name === 'Polygon' ? parts.map((part) => ({ kind: 'polygon', rings: listOf(part).map(listOf) })) : [];
}

function nameIn({ properties }: Feature): string | undefined {
  const names = [/^(name|label|title)$/i, /^(id|(well|bh|site)_?(id|name))$/i].flatMap((pattern) =>
    Object.entries(properties).flatMap(([key, value]) => (pattern.test(key) ? [value] : [])),
  );
  const texts = names.flatMap((own) => (typeof own === 'string' || typeof own === 'number' ? String(own).trim() : []));
  return texts.find(Boolean)?.slice(0, 100);
}

const LEAST_POINTS = { point: 1, line: 2, polygon: 3 };

function shapesOf(features: Feature[], remarks: string[]): Shape[] {
  checkCount(features.length, 'fractures');
  const [damaged, holed]: string[][] = [[], []];
  const shapes = features.flatMap((feature) => {
    const { place, geometry } = feature;
    const parts = partsOf(geometry);
    if (parts.length === 0) damaged.push(place);
    return parts.flatMap(({ kind, rings: [outer = [], hole] }): Shape | [] => {
      const all = outer.map((position) => [listOf(position)[0], listOf(position)[1]] as number[]);
      const isRepeat = (point: Point, k: number) =>
        k > 0 &&
        [all[k - 1], ...(kind === 'polygon' && k === all.length - 1 ? [all[0]] : [])]
          .map(String)
          .includes(String(point));
      const points = all.filter((point, k) => !isRepeat(point, k));
      if (hole) holed.push(place);
      if (points.length >= LEAST_POINTS[kind] && points.flat().every(Number.isFinite))
        return { kind, place, name: nameIn(feature), points };
      damaged.push(place);
      return [];
    });
  });
  checkCount(
    shapes.reduce((sum, { points }) => sum + points.length, 0),
    'vertices',
  );
  remarks.push(...listing('Left out, as empty or damaged', damaged, 5), ...listing('Holes are filled in', holed, 5));
  return shapes;
}

/** Converts shapes from a file's coordinates to metres, alone and as the open model has them. It may ask what the coordinates are. */
export async function placed(
  shapes: Shape[],
  source: Omit<Source, 'features'>,
  answers: Answers,
  open: Scenario,
): Promise<GisLayer> {
  const reading = await inMetres({ format: '', fractures: shapes, ...source }, answers);
  const { georeference, remarks } = reading;
  const moved = shapes.map((shape, k) => ({ ...shape, points: reading.fractures[k].points! }));
  const alone = { shapes: moved, georeference, remarks };
  const known = open.georeference;
  if (!known) return { alone, inModel: alone };
  const { fromLayer, fromUnnamedLayer } = await import('./georeference');
  const move = fromLayer(georeference ?? {}, known, domainFrame(open.domain).centre.slice(0, 2));
  const note = !move
    ? ['Its coordinate system or the model’s is not known, so the two are taken to be the same.']
    : georeference?.system === known.system
      ? []
      : ['It is in another coordinate system than the model. If their datums differ, it may be off by up to 200 m.'];
  const taken = move ?? (georeference || answers.scale !== undefined ? null : fromUnnamedLayer(known));
  const inModel = shapes.map((shape, k) => ({ ...shape, points: taken ? shape.points.map(taken) : moved[k].points }));
  return { alone, inModel: { shapes: inModel, georeference: known, remarks: [...source.remarks, ...note] } };
}

/** Reads the lines' apertures and conductivities, as a file of fractures is read. */
async function fillsOf(files: NamedFile[], answers: Answers): Promise<Map<string, Shape['fill']>> {
  const contents = await readFiles(files, answers, true);
  const found = 'reading' in contents ? contents.reading.fractures : [];
  if (!found.some((own) => PROPERTIES.some((field) => own[field] !== undefined))) return new Map();
  const { fractures } = fracturesFrom(found);
  return new Map(
    fractures.map(({ aperture, conductivity }, k) => [
      found[k].place,
      { aperture, ...(conductivity && { conductivity }) },
    ]),
  );
}

/** Gives null for a file that is not from a GIS, or that has only lines unless `takesLines`. It may throw an Ambiguity. */
export async function readGisLayer(files: NamedFile[], answers: Answers, open: Scenario, takesLines: boolean) {
  const source =
    answers.format && !['geojson', 'shapefile'].includes(answers.format) ? null : await sourceIn(files, answers);
  if (!source) return null;
  const { features, system, remarks } = source;
  const shapes = shapesOf(features, remarks);
  if (!takesLines && shapes.every(({ kind }) => kind === 'line')) return null;
  if (shapes.length === 0) refuseWith('', 'The file holds no polygons, lines or points.');
  const fills = shapes.some(({ kind }) => kind === 'line') ? await fillsOf(files, answers) : null;
  const filled = shapes.map((shape) => ({ ...shape, fill: fills?.get(shape.place) }));
  return placed(filled, { system, remarks }, answers, open);
}
