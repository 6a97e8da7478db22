import { parseDbf, parseShp } from 'shpjs';
import parseProjection from 'wkt-parser';
import { refuse } from '../../scenario/errors';
import { decodeText } from '../text';
import { type Json, readFeatures } from './features';
import { type Answers, answerTo } from './questions';
import { checkCount, type CoordinateSystem, type Reading } from './reading';

export interface Shapefile {
  shp: Uint8Array;
  dbf?: Uint8Array;
  prj?: Uint8Array;
  cpg?: Uint8Array;
}

const HEADER_BYTES = 100;
const DELETED = 0x2a;
const MOST_CELLS = 5e6;

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

function orDamaged<Value>(part: string, read: () => Value): Value {
  try {
    return read();
  } catch {
    return refuse('', `The ${part} file is damaged, or of a kind that is not read. Export the layer again, as lines.`);
  }
}

/** The library stops without a word where a file is cut short. */
function shapesOf(shp: Uint8Array): unknown[] {
  const view = viewOf(shp);
  const length = shp.length < HEADER_BYTES ? Infinity : 2 * view.getUint32(24);
  if (length > shp.length) refuse('', 'The .shp file is cut short.');
  let [end, count] = [HEADER_BYTES, 0];
  for (; end + 8 <= length; end += 8 + 2 * view.getUint32(end + 4)) checkCount(++count, 'fractures');
  if (end !== length) refuse('', 'The .shp file is damaged: its records do not fill it.');
  return orDamaged('.shp', () => parseShp(shp.slice(0, length).buffer));
}

/** Null for a record that is marked as deleted. */
function recordsOf(dbf: Uint8Array, count: number, encoding: string): (Json | null)[] {
  const view = viewOf(dbf);
  const [records, start, size] = orDamaged('.dbf', () => [
    view.getUint32(4, true),
    view.getUint16(8, true),
    view.getUint16(10, true),
  ]);
  if (records !== count)
    refuse('', `The .dbf file has ${records} records for ${count} shapes, so it belongs to another layer.`);
  if (start + records * size > dbf.length) refuse('', 'The .dbf file is cut short.');
  if ((records * start) / 32 > MOST_CELLS)
    refuse('', 'The .dbf file has too many fields. Export only those that are needed.');
  const rows = orDamaged('.dbf', () => parseDbf(dbf.slice().buffer, new TextEncoder().encode(encoding).buffer));
  return rows.map((row, index) => (dbf[start + index * size] === DELETED ? null : row));
}

function systemOf(prj: Uint8Array): CoordinateSystem {
  const text = decodeText(prj).trim().slice(0, 20_000);
  const { projName = '', to_meter: factor = 1 } = orDamaged('.prj', () => parseProjection(text));
  if (projName === 'longlat') return { kind: 'lonlat', factor: /UNIT\["grad/i.test(text) ? 0.9 : 1 };
  if (!(factor > 0)) refuse('', 'The .prj file is damaged: it gives no unit of length.');
  return {
    kind: /Pseudo.Mercator|Web.Mercator|Mercator.Auxiliary|World.Mercator/i.test(text) ? 'mercator' : 'plane',
    factor,
  };
}

export function readShapefile({ shp, dbf, prj, cpg }: Shapefile, answers: Answers): Reading {
  const shapes = shapesOf(shp);
  const records =
    dbf && recordsOf(dbf, shapes.length, answers.encoding ?? (cpg ? decodeText(cpg).trim() : 'windows-1252'));
  const cutName = Object.keys(records?.find(Boolean) ?? {}).find((name) => /^aperture_m$/i.test(name));
  const unit =
    cutName &&
    answerTo(
      answers,
      'aperture',
      `A shapefile cuts names to ten letters, so "${cutName}" could be in metres or millimetres.`,
    );
  const features = shapes.flatMap((geometry, index) => {
    const record = records ? records[index] : {};
    const renamed = Object.entries(record ?? {}).map(([name, value]) => [
      name === cutName ? `aperture_${unit}` : name,
      value,
    ]);
    return record ? { place: `feature ${index + 1}`, geometry, properties: Object.fromEntries(renamed) } : [];
  });
  const { fractures, remarks } = readFeatures(features, answers, true);
  if (features.length < shapes.length)
    remarks.push(`Left out, as marked deleted: ${shapes.length - features.length} features.`);
  if (!dbf) remarks.push('There is no .dbf file with it, and so no properties.');
  if (!prj?.length) remarks.push('There is no .prj file with it, to say what its coordinates are.');
  return { format: 'a shapefile', fractures, system: prj?.length ? systemOf(prj) : 'often', remarks };
}
