// A table with each row's geometry as well-known text, as QGIS and GeoPandas write it.
import { wktToGeoJSON } from 'betterknown';
import { bareUnit, isUnit } from './columns';
import { type Feature, readFeatures } from './features';
import type { Answers } from './questions';
import { listing, type Reading } from './reading';
import { COMMENT_MARK, recordsOf, type Row, skipped, split } from './rows';
import { curvesOf } from './wktCurves';

export const GEOMETRY =
  /(?:SRID=(\d+);)?\b((?:MULTI)?(?:LINESTRING|POINT|POLYGON|CURVE)|GEOMETRYCOLLECTION|(?:COMPOUNDCURVE|CIRCULARSTRING)) ?(?:ZM|Z|M)? ?(?:\((?=[\s(]*[-+.\dA-Z])|EMPTY)/i;
/** Stands for the geometry while the row is split, as its commas are not always quoted. */
const HOLE = '\uFFFC';

/** Where the bracket that is open at `from` closes. */
function closingOf(text: string, from: number): number {
  let at = from;
  for (let depth = 1; depth > 0 && at < text.length; at++) depth += Number(text[at] === '(') - Number(text[at] === ')');
  return at;
}

function parsed(text: string): unknown {
  // Writers mark a third and a fourth coordinate in several ways, or not at all.
  const coordinates = /\(([^(),]+)[,)]/.exec(text)?.[1].trim().split(/\s+/).length ?? 2;
  const mark = ['Z', 'ZM'][coordinates - 3] ?? '';
  try {
    if (/^(MULTICURVE|COMPOUNDCURVE|CIRCULARSTRING)/i.test(text)) return curvesOf(text);
    return wktToGeoJSON(text.replace(/^(\w+?) ?(ZM|Z|M)? ?(?=\(|EMPTY)/i, `$1 ${mark} `));
  } catch {
    return { type: 'unreadable' };
  }
}

/** From the last of the rows above the data, or the last two if that one holds units. It takes them off the list. */
function takeHeadings(above: Row[]): string[] {
  const hasUnits = above.length > 1 && above.at(-1)!.cells.every((cell) => isUnit(bareUnit(cell)) || !bareUnit(cell));
  const units = hasUnits ? above.pop()!.cells.map(bareUnit) : [];
  return (above.pop()?.cells ?? []).map((heading, k) => (units[k] ? `${heading} (${units[k]})` : heading));
}

export async function readWkt(text: string, answers: Answers): Promise<Reading> {
  const records = recordsOf(text.replaceAll('\u00a0', ' ')).map(({ place, text: line }) => {
    const match = COMMENT_MARK.test(line) ? null : GEOMETRY.exec(line);
    if (!match) return { place, rest: line, isComment: COMMENT_MARK.test(line) };
    const opened = match.index + match[0].length;
    const end = match[0].endsWith('(') ? closingOf(line, opened) : opened;
    const wkt = line.slice(match.index, end).replace(/^SRID=\d+;/i, '');
    return { place, rest: line.slice(0, match.index) + HOLE + line.slice(end), wkt, code: match[1], isComment: false };
  });
  const first = Math.max(
    0,
    records.findIndex(({ wkt }) => wkt),
  );
  const sample = records[first];
  // The delimiter is one that sets the geometry apart.
  const delimiter = ['\t', ';', '|', ','].find((mark) => sample && split(sample.rest, mark).includes(HOLE)) ?? ',';
  const above = records
    .slice(0, first)
    .map((record) => ({ ...record, cells: split(record.rest.replace(COMMENT_MARK, '$1'), delimiter) }));
  const headings = takeHeadings(above);
  const body = records.slice(first).filter(({ isComment }) => !isComment);
  const features = body.map(({ place, rest, wkt }): Feature => {
    const cells = split(rest, delimiter).map((cell, index) => [headings[index] || `column ${index + 1}`, cell]);
    return {
      place,
      geometry: wkt && parsed(wkt),
      properties: Object.fromEntries(wkt ? cells.filter(([, cell]) => cell !== HOLE) : []),
    };
  });
  const { fractures, assumed, remarks } = readFeatures(features, answers, true);
  const unread = features.filter(({ geometry }) => !geometry || (geometry as { type: string }).type === 'unreadable');
  const system = sample.code ? (await import('./systems')).namedSystem(sample.code, remarks) : undefined;
  return {
    format: 'CSV with WKT',
    fractures,
    system: system ?? 'often',
    assumed,
    remarks: [
      ...skipped(above),
      ...remarks,
      ...(body.some(({ wkt }) => /CIRCULARSTRING/i.test(wkt ?? '')) ? ['Arcs become polylines.'] : []),
      ...listing(
        'No geometry could be read on',
        unread.map(({ place }) => place),
        5,
      ),
    ],
  };
}
