import { fromLink, isLink } from '../../scenario/link';
import { parseJson, parseScenario } from '../../scenario/parse';
import type { Scenario } from '../../scenario/schema';
import { readBareNumbers } from './bareNumbers';
import { completeScenario } from './complete';
import { inMetres } from './geographic';
import { isGeoJson, readGeoJson } from './geojson';
import { readNamedColumns } from './namedColumns';
import { readDfnWorks, readFracMan } from './polygonFiles';
import type { Answers, Reading } from './reading';
import { rowsOf } from './rows';

export interface Imported {
  scenario: Scenario;
  /** What the file was taken for; null for a scenario, which needs no assumptions. */
  format: string | null;
  assumptions: string[];
}

function readText(text: string, answers: Answers): Reading {
  if (/^[ \t]*BEGIN[ \t]+(FORMAT|FRACTURE)\b/im.test(text)) return readFracMan(text);
  if (/^[ \t]*nPolygons/im.test(text)) return readDfnWorks(text);
  const rows = rowsOf(text);
  return readNamedColumns(rows, answers) ?? readBareNumbers(rows, answers);
}

/** The content decides the format, never the file's name. Throws an InputError, which may be an Ambiguity. */
export function importText(text: string, answers: Answers = {}): Imported {
  const start = text.trimStart();
  const json = start.startsWith('{') ? parseJson(text) : undefined;
  if (json !== undefined && !isGeoJson(json)) return { scenario: parseScenario(json), format: null, assumptions: [] };
  if (/^https?:\/\//.test(start) && isLink(start)) return { scenario: fromLink(start), format: null, assumptions: [] };
  const reading = inMetres(json === undefined ? readText(text, answers) : readGeoJson(json), answers);
  const { scenario, defaults } = completeScenario(reading);
  const title = `${scenario.fractures.length} imported fracture${scenario.fractures.length === 1 ? '' : 's'}`;
  const { version, ...rest } = scenario;
  return {
    scenario: { version, title, ...rest },
    format: reading.format,
    assumptions: [...reading.remarks, ...defaults],
  };
}
