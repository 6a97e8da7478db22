// Reads files of fractures. Their content decides the format, and their names never do. Any step may throw an
// InputError, or ask a question by throwing an Ambiguity.
import { refuseWith } from '../../scenario/errors';
import { fromLink, isLink } from '../../scenario/link';
import { parseJson, parseScenario } from '../../scenario/parse';
import type { Scenario } from '../../scenario/schema';
import { decodeText } from '../text';
import { chooseFile, isShapefile, type NamedFile } from './bundle';
import { refuseForeign } from './foreign';
import { inMetres } from './geographic';
import { isGeoJson, readGeoJson } from './geojson';
import { readDfnWorks, readFracMan } from './polygonFiles';
import { askForUnits, missingUnits, withZerosInterpreted } from './properties';
import type { Answers, Format } from './questions';
import { listing, type Reading } from './reading';
import { isBinaryStl, readBinaryStl, readGocad, readObj, readTextStl } from './surfaces';
import { readTable } from './table';
import { usable } from './usable';
import { holdsWkt, readWkt } from './wkt';
import { scenarioInPage } from '../pageTemplate';

/** A file holds a scenario, or fractures. `accented` is a sample of its text whose letters depend on the encoding. */
export type Contents = { scenario: Scenario } | { reading: Reading; accented?: string };

type Reader = (text: string, answers: Answers) => Reading | Promise<Reading>;

/** These formats of text carry a mark that identifies them. Any other text is read as a table. */
const MARKED: [Format, Pick<RegExp, 'test'>, Reader][] = [
  ['geojson', /^\s*\{/, (text, answers) => readGeoJson(parseJson(text), answers)],
  ['svg', /^\s*<[^]*?(?<=<|<svg:)svg[\s>]/, async (text, answers) => (await import('./svg')).readSvg(text, answers)],
  ['fracman', /^[ \t]*BEGIN[ \t]+(FORMAT|FRACTURE)\b/im, readFracMan],
  ['dfnworks', /^[ \t]*nPolygons/im, readDfnWorks],
  ['gocad', /^[ \t]*GOCAD[ \t]+(TSurf|PLine|VSet|TSolid|Model3d|\w+Group)\b/im, readGocad],
  ['stl', /^\s*solid\b.*\n\s*facet\s/i, readTextStl],
  // A table may have a trace called f, so a vertex is sought as well as a face.
  [
    'obj',
    { test: (text) => /^[ \t]*f([ \t]+-?\d+(\/[-\d/]*)?){3}/m.test(text) && /^[ \t]*v[ \t]/m.test(text) },
    readObj,
  ],
  ['wkt', { test: holdsWkt }, readWkt],
];

async function readText(text: string, answers: Answers): Promise<Contents> {
  const start = text.trimStart();
  const saved = scenarioInPage(start);
  if (saved) return { scenario: parseScenario(saved) };
  const json = start.startsWith('{') ? parseJson(text) : undefined;
  if (json !== undefined && !isGeoJson(json)) return { scenario: parseScenario(json) };
  if (/^https?:\/\//.test(start) && isLink(start)) return { scenario: fromLink(start) };
  const marked = MARKED.find(([format, mark]) => (answers.format ? format === answers.format : mark.test(text)));
  return { reading: await (marked?.[2] ?? readTable)(text, answers), accented: accentedIn(text) };
}

function accentedIn(text: string): string | undefined {
  const at = text.search(/\P{ASCII}/u);
  return at < 0 ? undefined : text.slice(Math.max(at - 20, text.lastIndexOf('\n', at) + 1), at + 30).split('\n')[0];
}

/**
 * Reads one file, or a shapefile with its companions, loose or zipped. The fractures come back in metres. A property with
 * no unit is taken as SI, unless it `asksForUnits`.
 */
export async function readFiles(files: NamedFile[], answers: Answers = {}, asksForUnits = false): Promise<Contents> {
  const { main, companions, others } = chooseFile(files, answers);
  const remarks = listing('Files not read', others, 5);
  const readMain = async (): Promise<Contents> => {
    if (isShapefile(main)) {
      const reading = (await import('./shapefile')).readShapefile({ shp: main.bytes, ...companions }, answers);
      const names = [...reading.fractures.map(({ id }) => id), ...reading.remarks];
      return { reading, accented: accentedIn(names.join('\n')) };
    }
    if (answers.format === 'shapefile') refuseWith('', 'This is not a .shp file.');
    if (isBinaryStl(main.bytes)) return { reading: readBinaryStl(main.bytes) };
    if (!answers.format) refuseForeign(main.bytes);
    const text = decodeText(main.bytes, (remark) => remarks.push(remark), answers.encoding);
    return readText(text, answers);
  };
  const contents = await readMain();
  if ('scenario' in contents) return contents;
  const found = usable(contents.reading);
  if (asksForUnits) askForUnits(found, answers);
  const reading = await inMetres(withZerosInterpreted(found, answers), answers);
  const lacksApertureUnit = missingUnits(found, answers).includes('aperture');
  return { ...contents, reading: { ...reading, lacksApertureUnit, remarks: [...remarks, ...reading.remarks] } };
}
