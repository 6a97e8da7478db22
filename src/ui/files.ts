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

/** Of a model with time or a tracer: a table that names a time, a drawdown or a concentration near its top. */
async function holdsMeasurements([file, other]: File[]): Promise<boolean> {
  const { time, tracer } = useDocument.getState().scenario;
  if (other || !(time ?? tracer) || !/\.(csv|tsv|txt|dat)$/i.test(file.name)) return false;
  const top = await file
    .slice(0, 2000)
    .text()
    .catch(() => '');
  const text = top.replaceAll('\0', '');
  // A survey of fractures may have its dates too.
  if (/\b(strike|dip[ _]?dir|aperture|linestring)|\bx_?[01]\b.*\by_?[01]\b/i.test(text)) return false;
  return /(?<![a-z])(time|date|elapsed|drawdown|concentration|[mµμun]g\/l|pp[mb](?![a-z]))/i.test(text);
}

/** A shapefile comes as several. */
async function openFiles(list: FileList | null | undefined): Promise<void> {
  const files = [...(list ?? [])];
  if (files.length === 0) return;
  const areMeasured = usePage.getState().dialog === 'measurements' || (await holdsMeasurements(files));
  usePage.setState({ files, dialog: areMeasured ? 'measurements' : 'import' });
}

export function chooseFile(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.addEventListener('change', () => void openFiles(input.files));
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
      void openFiles(event.dataTransfer?.files);
    };
    addEventListener('drop', drop, listeners);
    return () => listeners.abort();
  }, []);
}
