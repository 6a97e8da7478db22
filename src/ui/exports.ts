// Saves results as files. This module is loaded only when something is saved.
import { strToU8, Zip, ZipDeflate } from 'fflate';
import type { Solution } from '../core/results/solution';
import type { Timeline } from '../core/results/timeline';
import { seriesFiles } from '../io/series';
import { budgetCsv, curvesCsv, porePyCsv, probesCsv } from '../io/tables';
import { toVtu } from '../io/vtu';
import { useDocument } from '../state/document';
import { dismissNotice, notify } from '../state/page';
import { useResults } from '../state/results';
import { download } from './files';
import { toGeoJson } from '../io/site/geojson';
import { messageOf } from '../scenario/errors';

export type Export = 'vtu' | 'map' | 'series' | 'curves' | 'probes' | 'budget' | 'fractures' | 'numbered-fractures';

/** The series is packed frame by frame, so that the page still responds and holds only what is packed. */
async function saveSeries(solution: Solution, timeline: Timeline): Promise<void> {
  const parts: BlobPart[] = [];
  const zip = new Zip((_, chunk) => parts.push(new Blob([chunk])));
  for (const [name, text] of seriesFiles(solution, timeline, 'fissure')) {
    const entry = new ZipDeflate(name, { level: 1 });
    zip.add(entry);
    entry.push(strToU8(text), true);
    notify(`Packing ${name}…`);
    await new Promise((resolve) => setTimeout(resolve));
  }
  zip.end();
  dismissNotice();
  download('-series.zip', new Blob(parts), 'application/zip');
}

export function save(what: Export): void {
  const saveCsv = (text: string) => download(`-${what}.csv`, text, 'text/csv');
  const { scenario, view } = useDocument.getState();
  if (what === 'fractures') return saveCsv(porePyCsv(scenario, 'domain'));
  if (what === 'numbered-fractures') return saveCsv(porePyCsv(scenario, 'fid'));
  const { picture, solved } = useResults.getState();
  if (!picture) return;
  if (what === 'series' && picture.timeline) void saveSeries(picture, picture.timeline);
  else if (what === 'map' && solved)
    toGeoJson({ ...solved, georeference: scenario.georeference }, picture, view).then(
      (text) => download('.geojson', text, 'application/geo+json'),
      (error: unknown) => notify(messageOf(error), true),
    );
  else if (what === 'vtu') download('.vtu', toVtu(picture), 'application/xml');
  else if (what === 'curves') saveCsv(curvesCsv(picture.result));
  else if (solved) saveCsv(what === 'probes' ? probesCsv(solved, picture.result) : budgetCsv(picture.result));
}
