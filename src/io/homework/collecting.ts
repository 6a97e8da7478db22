// Finds the codes in what a class has handed in: pasted text, files, or a course system's zip of files.
import { unzipSync } from 'fflate';
import { studentKey } from '../../scenario/homework/draws';
import { decodeText } from '../text';
import { unlessThrown } from '../unlessThrown';
import { CODE_PREFIX, type HandIn, handInOf } from './code';

/** A file of codes is small. A larger one is something else, and is not unpacked. */
export const LARGEST_SOURCE = 2e6;
const MOST_ZIPPED = 5000;

export interface Source {
  name: string;
  text: string;
}

export interface Collected {
  /** These are in the order of their names. */
  handIns: (HandIn & { isRepeated: boolean })[];
  /** Each names a code or a file that cannot be marked, and says why. */
  problems: string[];
}

/** Gives the texts in a file. One that cannot be read gives an empty text, so that it is named later. */
export function sourcesIn(name: string, bytes: Uint8Array): Source[] {
  const source = (own: string, content?: Uint8Array): Source => ({
    name: own,
    text: (content && content.length <= LARGEST_SOURCE && unlessThrown(() => decodeText(content))) || '',
  });
  if (!/\.zip$/i.test(name)) return [source(name, bytes)];
  const listed: string[] = [];
  let room = 10 * LARGEST_SOURCE;
  const entries = unlessThrown(() =>
    unzipSync(bytes, {
      filter({ name: path, originalSize }) {
        if (/\/$|^__MACOSX\/|\.DS_Store$/.test(path) || listed.push(path) > MOST_ZIPPED) return false;
        return originalSize <= LARGEST_SOURCE && (room -= originalSize) >= 0;
      },
    }),
  );
  return entries && listed.length > 0 ? listed.map((path) => source(path, entries[path])) : [source(name)];
}

/** A code that has lost its prefix still shows the start of its JSON, `["`, at this place. */
const CODES = /fissure1\.[\w-]*|(?<![\w-])[\w-]{5}[Fl1V]si[\w-]{16,}/gi;

/** Mail programs break long lines, so a code that fails is tried with the lines that follow it. */
function handInAt(text: string, start: number): HandIn | null {
  const pieces = text.slice(start + CODE_PREFIX.length, start + 4000).split(/[ \t]*=?\r?\n[> \t]*/, 30);
  let code = CODE_PREFIX;
  for (const piece of pieces) {
    const [letters] = /^[\w-]*/.exec(piece)!;
    const found = handInOf((code += letters));
    if (found || letters !== piece) return found;
  }
  return null;
}

export function collect(sources: Source[], fingerprint: string): Collected {
  const found = new Map<string, HandIn>();
  const problems: string[] = [];
  for (const { name, text } of sources) {
    const codes = [...text.matchAll(CODES)];
    if (codes.length === 0) problems.push(`${name}: there is no code in it.`);
    for (const { index, 0: code } of codes) {
      const where = codes.length > 1 ? `${name}, line ${text.slice(0, index).split(/\r\n|\r|\n/).length}` : name;
      const handIn = handInAt(text, index);
      if (!handIn) problems.push(`${where}: the code ${code.slice(0, 20)}… is damaged. Ask for it again.`);
      else if (handIn.fingerprint !== fingerprint)
        problems.push(
          `${where}: the code of “${handIn.name}” is for other homework, or for this one with other models or questions.`,
        );
      else found.set(JSON.stringify([studentKey(handIn.name), handIn.answers]), handIn);
    }
  }
  const keys = [...found.values()].map(({ name }) => studentKey(name));
  const handIns = [...found.values()].map((handIn, index) => ({
    ...handIn,
    isRepeated: keys.indexOf(keys[index]) !== keys.lastIndexOf(keys[index]),
  }));
  return { handIns: handIns.sort((a, b) => a.name.localeCompare(b.name)), problems };
}
