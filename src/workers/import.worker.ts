// Reads a file of fractures away from the page's thread, and works out what each answer to a question would give.
import { expose } from 'comlink';
import { frame, type Framing, type Imported } from '../io/framing';
import { extentOf } from '../io/framing/defaultBox';
import { fracturesFrom } from '../io/framing/fractures';
import { type Contents, readFiles } from '../io/import';
import type { NamedFile } from '../io/import/bundle';
import { Ambiguity, type Answers, PROPERTY_TOPICS, type Question, type Topic } from '../io/import/questions';
import { dimensionOfFound, type Found } from '../io/import/reading';
import { checkFileSize } from '../io/text';
import { rangeOf } from '../core/arrays';
import type { Attitude } from '../geometry/shapes';
import { messageOf } from '../scenario/errors';
import { conductivityAlong } from '../scenario/defaults';
import type { Scenario } from '../scenario/schema';
import { type GisLayer, readGisLayer } from '../io/site/gisLayer';

const MOST_PICTURED = 2000;

/** One answer would give shapes, measured planes, the range of a property, or the reason why it cannot be right. */
export type Outlook =
  | (Pick<Scenario, 'domain' | 'fractures'> & { count: number })
  | { attitudes: Attitude[] }
  | { property: 'aperture' | 'conductivity'; range: number[] }
  | { error: string };

/** A preview adds the assumptions that the user may want to change. */
export interface Preview extends Imported {
  accented?: string;
  assumed: Answers;
}

export type Attempt =
  { ready: Scenario } | { question: Question; outlooks: Outlook[] } | { preview: Preview } | { layer: GisLayer };

/** Any further question takes its likeliest or its first answer, for the sake of the picture. */
async function outlookFor(files: NamedFile[], answers: Answers, topic: Topic): Promise<Outlook> {
  try {
    const contents = await readFiles(files, answers, PROPERTY_TOPICS.includes(topic));
    if ('scenario' in contents) return { ...contents.scenario, count: contents.scenario.fractures.length };
    const { attitudes, domain, fractures: found } = contents.reading;
    if (attitudes) return { attitudes: attitudes.slice(0, MOST_PICTURED) };
    const { fractures } = fracturesFrom(found);
    // A default would hide what the file's own values become.
    const given = fractures.filter((_, k) => found[k][topic as keyof Found] !== undefined);
    const shown = given.length > 0 ? given : fractures;
    if (topic === 'aperture') return { property: topic, range: rangeOf(shown.map(({ aperture }) => aperture)) };
    if (PROPERTY_TOPICS.includes(topic))
      return { property: 'conductivity', range: rangeOf(shown.map(conductivityAlong)) };
    const box = domain ?? extentOf(fractures, dimensionOfFound(found));
    return { domain: { shape: 'box', ...box }, fractures: fractures.slice(0, MOST_PICTURED), count: found.length };
  } catch (error) {
    if (!(error instanceof Ambiguity) || answers[error.question.topic] !== undefined)
      return { error: messageOf(error) };
    const next = error.question;
    // Only the scale has no options, and it is taken as 1.
    return outlookFor(files, { ...answers, [next.topic]: next.likeliest ?? next.options[0]?.[0] ?? 1 }, topic);
  }
}

/** Cropping and snapping need not read the file again. A worker serves one set of files. */
let last: { answers: string; contents: Contents } | undefined;

const api = {
  /** A GIS layer is read to be added to the `open` model, if it has more than lines or if the user `adds` it. */
  async read(given: File[], answers: Answers, framing: Framing, open: Scenario, adds: boolean): Promise<Attempt> {
    checkFileSize(given.reduce((sum, { size }) => sum + size, 0));
    const load = () =>
      Promise.all(given.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })));
    // The answers to a question about a layer are not pictured, as it need hold no fractures.
    let isLayer = true;
    try {
      const isKnown = last?.answers === JSON.stringify(answers);
      const layer = isKnown && !adds ? null : await readGisLayer(await load(), answers, open, adds);
      if (layer) return { layer };
      isLayer = false;
      if (!last || !isKnown)
        last = { answers: JSON.stringify(answers), contents: await readFiles(await load(), answers, true) };
    } catch (error) {
      if (!(error instanceof Ambiguity)) throw error;
      const { question } = error;
      const files = await load();
      const outlooks: Outlook[] = [];
      for (const [answer] of isLayer ? [] : question.options)
        outlooks.push(await outlookFor(files, { ...answers, [question.topic]: answer }, question.topic));
      return { question, outlooks };
    }
    const { contents } = last;
    if ('scenario' in contents) return { ready: contents.scenario };
    const { reading, accented } = contents;
    return { preview: { ...frame(reading, framing), accented, assumed: reading.assumed ?? {} } };
  },
};

export type ImportApi = typeof api;

expose(api);
