// Loaded only when something is saved.
import { budgetCsv, porePyCsv, probesCsv } from '../io/tables';
import { toVtu } from '../io/vtu';
import { useDocument } from '../state/document';
import { useResults } from '../state/results';
import { download } from './files';

export type Export = 'vtu' | 'probes' | 'budget' | 'fractures' | 'numbered-fractures';

export function save(what: Export): void {
  const { picture, solved } = useResults.getState();
  if (what === 'fractures' || what === 'numbered-fractures')
    download(
      `-${what}.csv`,
      porePyCsv(useDocument.getState().scenario, what === 'fractures' ? 'domain' : 'fid'),
      'text/csv',
    );
  else if (picture && what === 'vtu') download('.vtu', toVtu(picture), 'application/xml');
  else if (picture && solved)
    download(
      `-${what}.csv`,
      what === 'probes' ? probesCsv(solved, picture.result) : budgetCsv(picture.result),
      'text/csv',
    );
}
