// Reads an Esri shapefile. The shpjs library parses it, after checks for the damage that the library would pass over.
import { parseDbf, parseShp } from 'shpjs';
import { refuseWith } from '../../scenario/errors';
import { decodeText } from '../text';
import { unlessThrown } from '../unlessThrown';
import { encodingOf } from './codePages';
import { type Json, readFeatures } from './features';
import { describedSystem } from './projections';
import { type Answers, answerTo } from './questions';
import { checkCount, type Reading } from './reading';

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

const orDamaged = <Value>(part: string, read: () => Value): Value =>
  unlessThrown(read) ??
  refuseWith('', `The ${part} file is damaged, or of a kind that is not read. Export the layer again, as lines.`);

/** The library stops without a word where a file is cut short. */
function shapesOf(shp: Uint8Array): unknown[] {
  const view = viewOf(shp);
  const length = shp.length < HEADER_BYTES ? Infinity : 2 * view.getUint32(24);
  if (length > shp.length) refuseWith('', 'The .shp file is cut short.');
  let end = HEADER_BYTES;
  let count = 0;
  for (; end + 8 <= length; end += 8 + 2 * view.getUint32(end + 4)) checkCount(++count, 'fractures');
  if (end !== length) refuseWith('', 'The .shp file is damaged: its records do not fill it.');
  return orDamaged('.shp', () => parseShp(shp.slice(0, length).buffer));
}

/** Gives null for a record that is marked as deleted. */
function recordsOf(dbf: Uint8Array, count: number, encodingFrom: (start: number) => string): (Json | null)[] {
  const view = viewOf(dbf);
  const records = orDamaged('.dbf', () => view.getUint32(4, true));
  const start = orDamaged('.dbf', () => view.getUint16(8, true));
  const size = orDamaged('.dbf', () => view.getUint16(10, true));
  if (records !== count)
    refuseWith('', `The .dbf file has ${records} records for ${count} shapes, so it belongs to another layer.`);
  if (start + records * size > dbf.length) refuseWith('', 'The .dbf file is cut short.');
  if ((records * start) / 32 > MOST_CELLS)
    refuseWith('', 'The .dbf file has too many fields. Export only those that are needed.');
  const encoding = encodingFrom(start);
  const rows = orDamaged('.dbf', () => parseDbf(dbf.slice().buffer, new TextEncoder().encode(encoding).buffer));
  return rows.map((row, index) => (dbf[start + index * size] === DELETED ? null : row));
}

/** Reads the text of a .prj file, if there is one. */
export function systemInPrj(prj: Uint8Array | undefined, remarks: string[]): Reading['system'] {
  if (!prj?.length) return 'often';
  const name = decodeText(prj).trim().slice(0, 20_000);
  return { ...describedSystem(name, remarks), name };
}

/** Gives a shapefile's features, with remarks on its encoding (`said`) and on what it lacks. */
export function featuresOfShapefile({ shp, dbf, prj, cpg }: Shapefile, answers: Answers) {
  const shapes = shapesOf(shp);
  const said: string[] = [];
  // The library would pass over an encoding that it does not know, so this call refuses it first.
  decodeText(new Uint8Array(), undefined, answers.encoding);
  const records =
    dbf && recordsOf(dbf, shapes.length, (start) => answers.encoding ?? encodingOf(dbf, start, cpg, said));
  const cutName = Object.keys(records?.find(Boolean) ?? {}).find((name) => /^aperture[^a-z\d][^\d]$/i.test(name));
  const unit =
    cutName &&
    answerTo(answers, 'aperture', `A shapefile cuts names to ten letters, so "${cutName}" has lost its unit.`);
  const withUnit = ([name, value]: [string, unknown]) => [name === cutName ? `aperture_${unit}` : name, value];
  const features = shapes.flatMap((geometry, index) => {
    const record = records ? records[index] : {};
    if (!record) return [];
    return {
      place: `feature ${index + 1}`,
      geometry,
      properties: Object.fromEntries(Object.entries(record).map(withUnit)),
    };
  });
  const remarks: string[] = [];
  if (features.length < shapes.length)
    remarks.push(`Left out, as marked deleted: ${shapes.length - features.length} features.`);
  if (!dbf) remarks.push('There is no .dbf file with it, and so no properties.');
  if (!prj?.length) remarks.push('There is no .prj file with it, to say what its coordinates are.');
  return { features, said, system: systemInPrj(prj, remarks), remarks };
}

export function readShapefile(files: Shapefile, answers: Answers): Reading {
  const { features, said, system, remarks } = featuresOfShapefile(files, answers);
  const { fractures, assumed, remarks: ofLines } = readFeatures(features, answers, true);
  return { format: 'a shapefile', fractures, system, assumed, remarks: [...said, ...ofLines, ...remarks] };
}
