// Files in and out of the page.
import { useEffect } from 'react';
import { scenarioText } from '../scenario/parse';
import { useDocument, wholeScenario } from '../state/document';
import { usePage } from '../state/page';

export function download(
  suffix: string,
  content: BlobPart,
  type: string,
  title = useDocument.getState().scenario.title,
): void {
  const stem =
    title
      ?.toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 60) ?? 'fissure';
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement('a'), { href, download: stem + suffix }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const saveScenario = (): void => download('.json', scenarioText(wholeScenario()), 'application/json');

/** A shapefile comes as several. */
function openFiles(list: FileList | null | undefined): void {
  if (list?.length) usePage.setState({ files: [...list], dialog: 'import' });
}

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.addEventListener('change', () => openFiles(input.files));
  input.click();
}

export function useFileDrop(): void {
  useEffect(() => {
    const listeners = new AbortController();
    addEventListener(
      'dragover',
      (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
      listeners,
    );
    const drop = (event: DragEvent): void => {
      if (event.dataTransfer?.files.length) event.preventDefault();
      openFiles(event.dataTransfer?.files);
    };
    addEventListener('drop', drop, listeners);
    return () => listeners.abort();
  }, []);
}
