// Opens the files that are chosen or dropped on the page, and downloads others.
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
  const words = title?.toLowerCase().match(/[\p{L}\p{N}]+/gu);
  const stem = words?.join('-').slice(0, 60) ?? 'fissure';
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement('a'), { href, download: stem + suffix }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const saveScenario = (): void => download('.json', scenarioText(wholeScenario()), 'application/json');

/**
 * In a model with time or a tracer, a table holds measurements if it names a time, a drawdown or a concentration near
 * its top.
 */
async function holdsMeasurements([file, other]: File[]): Promise<boolean> {
  const { time, tracer } = useDocument.getState().scenario;
  if (other || !(time ?? tracer) || !/\.(csv|tsv|txt|dat)$/i.test(file.name)) return false;
  const top = file.slice(0, 2000);
  const text = (await top.text().catch(() => '')).replaceAll('\0', '');
  // A survey of fractures may have its dates too.
  if (/\b(strike|dip[ _]?dir|aperture|linestring)|\bx_?[01]\b.*\by_?[01]\b/i.test(text)) return false;
  return /(?<![a-z])(time|date|elapsed|drawdown|concentration|[mµμun]g\/l|pp[mb](?![a-z]))/i.test(text);
}

/** With homework open, a zip is taken for a course system's download of the class's files. */
async function areHandIns(files: File[]): Promise<boolean> {
  if (usePage.getState().dialog === 'marking') return true;
  const isHomework = useDocument.getState().scenario.exercise?.homework;
  if (isHomework && files.some(({ name }) => /\.zip$/i.test(name))) return true;
  const tops = files.slice(0, 10).map((file) => file.slice(0, 20_000).text());
  return (await Promise.all(tops).catch(() => [])).some((text) => /fissure1\.[\w-]{16}/.test(text));
}

/** An SVG file is a drawing of fractures, and not a picture. */
export const isPicture = ({ name }: File): boolean => /\.(png|jpe?g|webp|gif|bmp|avif|tiff?|heic)$/i.test(name);

/** There may be several files, as a shapefile comes in parts, and a picture with its world file. */
async function openFiles(list: FileList | null | undefined): Promise<void> {
  const files = [...(list ?? [])];
  if (files.length === 0) return;
  if (await areHandIns(files)) return usePage.setState({ files, dialog: 'marking' });
  if (files.some(isPicture)) return usePage.setState({ files, dialog: 'picture' });
  const areMeasured = usePage.getState().dialog === 'measurements' || (await holdsMeasurements(files));
  usePage.setState({ files, dialog: areMeasured ? 'measurements' : 'import' });
}

function choose(accept: string): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true, accept });
  input.addEventListener('change', () => void openFiles(input.files));
  input.click();
}

export const chooseFile = (): void => choose('');
export const choosePicture = (): void => choose('image/png,image/jpeg,image/webp,.pgw,.pngw,.jgw,.jpgw,.wld,.prj');

export function useFileDrop(): void {
  useEffect(() => {
    const listeners = new AbortController();
    const allowDrop = (event: DragEvent) => event.dataTransfer?.types.includes('Files') && event.preventDefault();
    addEventListener('dragover', allowDrop, listeners);
    const drop = (event: DragEvent): void => {
      if (event.dataTransfer?.files.length) event.preventDefault();
      void openFiles(event.dataTransfer?.files);
    };
    addEventListener('drop', drop, listeners);
    return () => listeners.abort();
  }, []);
}
