// Lines of cells, however they were separated, and numbers, however they were written.
import Papa from 'papaparse';
import { refuse } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';
import { type Answers, answerTo, checkCount } from './reading';

export interface Row {
  place: string;
  cells: string[];
  /** It began with #. A header may, too. */
  isComment: boolean;
}

export interface Line {
  place: string;
  text: string;
}

export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = (text.indexOf('\n', start) + 1 || text.length + 1) - 1;
    const line = text.slice(start, end).replace(/[\u200b\ufeff]/g, '');
    if (/[^\s,;|"]/.test(line)) checkCount(lines.push({ place: `line ${number}`, text: line }) / 2, 'vertices');
    start = end + 1;
  }
  return lines;
}

const tidied = (cell: string): string =>
  cell
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '');

/** With a point for decimals, and Fortran's 1.0D+03 and 1.0+003. NaN if it is not a number. */
export function plainNumber(cell: string): number {
  const match = cell.length > 80 ? null : /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([+-]?\d+)|([+-]\d{3}))?$/.exec(cell);
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : Number.NaN;
}

export const looksNumeric = (cell: string): boolean =>
  !Number.isNaN(plainNumber(cell)) ||
  (cell.length <= 80 &&
    !Number.isNaN(
      plainNumber(
        tidied(cell)
          .replace(/[.,](?=.*[.,])/g, '')
          .replace(',', '.'),
      ),
    ));

function split(text: string, delimiter: string): string[] {
  if (delimiter === ' ')
    return text
      .trim()
      .split(/\s+/, 3 * LIMITS.vertices)
      .map((cell) => cell.replace(/^"|"$/g, ''));
  const cells = text.includes('"')
    ? (Papa.parse<string[]>(text.replaceAll(`${delimiter} "`, `${delimiter}"`), { delimiter }).data[0] ?? [])
    : text.split(delimiter, 3 * LIMITS.vertices);
  const trimmed = cells.map((cell) => cell.trim());
  return trimmed.slice(0, trimmed.findLastIndex((cell) => cell !== '') + 1);
}

/** Tabs and semicolons come first, because with them a comma may be a decimal one. */
function findDelimiter(lines: Line[]): string {
  const sample = [...lines.slice(0, 40), ...lines.slice(40).slice(-20)].map(({ text }) => text.slice(0, 2000));
  // A vertex with a text id has only two numbers, so such rows count, but for little.
  const worth = (cells: string[]) => (cells.length < 3 ? 0 : ([0, 0, 1e-3][cells.filter(looksNumeric).length] ?? 1));
  const score = (delimiter: string) => sample.reduce((sum, text) => sum + worth(split(text, delimiter)), 0);
  const scores = ['\t', ';', '|', ',', ' '].map((delimiter) => ({ delimiter, score: score(delimiter) }));
  const best = scores.reduce((first, other) => (other.score > first.score ? other : first));
  // "1,5 2,5 3,5 4,5" splits at its commas too, but into cells such as "5 2".
  const isSpaced =
    best.delimiter === ',' &&
    scores[4].score >= best.score &&
    sample.some((text) => /\d +[-\d]/.test(text) && split(text, ' ').every(looksNumeric));
  return isSpaced ? ' ' : best.delimiter;
}

/** A spreadsheet's errors begin with # too, but they mark a row that is damaged. */
const COMMENT_MARK = /^(\s*(?:" ?)?)(#+(?!#|DIV\/0|N\/A|VALUE!|REF!|NAME\?|NUM!|NULL!)|\/\/|%)/;

export function rowsOf(text: string): Row[] {
  const lines = linesOf(text).filter(({ text: line }) => !/^"?sep=.?"?\s*$/i.test(line));
  const delimiter = findDelimiter(lines);
  let cellCount = 0;
  const rows = lines.map(({ place, text: line }) => {
    const cells = split(line.replace(COMMENT_MARK, '$1'), delimiter);
    checkCount((cellCount += cells.length) / 8, 'vertices');
    return { place, cells, isComment: COMMENT_MARK.test(line) };
  });
  // A spreadsheet's table may start some columns in.
  const indent = rows.reduce(
    (least, { cells }) => (cells.filter(Boolean).length < 3 ? least : Math.min(least, cells.findIndex(Boolean))),
    Infinity,
  );
  return rows
    .map((row) => ({ ...row, cells: row.cells.slice(Math.min(indent, Math.max(0, row.cells.findIndex(Boolean)))) }))
    .filter(({ cells }) => cells.length > 0);
}

export type NumberReader = (cell: string | undefined, place: string) => number;

/** Settles what a comma means from all the cells, so that one file is read one way. */
export function numberReader(cells: string[], answers: Answers): NumberReader {
  const marked = cells.filter((cell) => cell.includes(',') && looksNumeric(cell)).map(tidied);
  const isGrouped = (cell: string) => /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(cell);
  const groupsForSure =
    marked.some((cell) => /,.*[.,]/.test(cell)) ||
    cells.some(
      (cell) =>
        !cell.includes(',') && cell.includes('.') && !/^[+-]?[1-9]\d{0,2}(\.\d{3})+$/.test(cell) && looksNumeric(cell),
    );
  const meaning = !marked.every(isGrouped)
    ? 'decimal'
    : marked.length === 0 || groupsForSure
      ? 'thousands'
      : answerTo(answers, 'comma', `The comma in ${marked[0]} could be a decimal comma or separate thousands.`);
  return (cell = '', place) => {
    let text = Number.isNaN(plainNumber(cell)) ? tidied(cell.slice(0, 100)) : cell;
    if (meaning === 'thousands' && isGrouped(text)) text = text.replaceAll(',', '');
    if (meaning === 'decimal' && /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/.test(text)) text = text.replaceAll('.', '');
    const value = plainNumber(meaning === 'decimal' ? text.replace(',', '.') : text);
    return Number.isFinite(value)
      ? value
      : refuse(place, cell === '' ? 'a number is missing' : `"${cell.slice(0, 40)}" is not a number`);
  };
}
