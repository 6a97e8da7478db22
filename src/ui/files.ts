// Files in and out of the page.
import { useEffect } from 'react';
import { scenarioText } from '../scenario/parse';
import { useDocument, wholeScenario } from '../state/document';
import { notify, usePage } from '../state/page';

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

const openFile = (file: File): void => usePage.setState({ file, dialog: 'import' });

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && openFile(input.files[0]));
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
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length > 0) event.preventDefault();
      if (files.length > 1) notify('Drop one file at a time.', true);
      else if (files.length === 1) openFile(files[0]);
    };
    addEventListener('drop', drop, listeners);
    return () => listeners.abort();
  }, []);
}
