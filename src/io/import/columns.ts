// What a heading names, and the numbers under it in SI units. A unit may stand in the heading, below it or in each cell.
import { refuse } from '../../scenario/errors';
import { unitFactor, type UnitKind, UNITS } from '../units';
import type { Answers } from './questions';
import { looksNumeric, numberReader, type NumberReader, partUnit, type Row } from './rows';

const AXES = {
  x: 'x|x?coordx?|east(?:ing)?|lon(?:g|gitude)?',
  y: 'y|y?coordy?|north(?:ing)?|lat(?:itude)?',
  z: 'z|elevation',
};
const CENTRE = 'c|cent(?:er|re)|centroid|pt|point';
const START = 'start|from|begin|first|a';
const END = 'end|to|last|b';
/** The number given to a vertex called the end. */
const LAST_VERTEX = 9999;

const NAMES = Object.entries({
  id: 'f?id|name|label|(fracture|trace)(id|no|name)?',
  radius: 'r|radius',
  diameter: 'diameter',
  dip: 'dip(angle)?|inc(l|lination)?',
  dipDirection: 'dipdir(ection)?|dipaz(i|imuth)?|ddir|dd',
  azimuth: 'az(i|im|imuth)?|dir(ection)?',
  strike: 'strike(angle|rhr)?|rhrstrike',
  structure: 'structure|type|feature',
  // A shapefile cuts its names to ten letters.
  aperture: '(hydraulic)?aperture|width|opening',
  conductivity: '(hydraulic)?conductivi(ty)?',
  transmissivity: 'transmissi(vity)?',
  ...Object.fromEntries(
    Object.entries(AXES).flatMap(([axis, words]) =>
      [
        ['', CENTRE],
        ['0', START],
        [LAST_VERTEX, END],
      ].map(([vertex, marks]) => [
        `${axis}${vertex}`,
        `(${marks})(${words})|(${words})(${marks})${vertex === '' ? `|${words}` : ''}`,
      ]),
    ),
  ),
}).map(([name, pattern]) => ({ name, pattern: new RegExp(`^(${pattern})$`) }));

const NUMBERED = Object.entries(AXES).map(([axis, words]) => ({
  axis,
  pattern: new RegExp(`^(?:(?:${words})(\\d{1,3})|p(?:t|oint)?(\\d{1,3})(?:${words}))$`),
}));

export interface Column {
  /** A coordinate is x, y or z, with its vertex's number if it has one. */
  name: string;
  index: number;
  heading: string;
  unit: string | undefined;
}

export const isCoordinate = (name: string): boolean => /^[xyz]\d*$/.test(name);

export function columnFor(heading: string, index: number): Column | null {
  const text = heading.slice(0, 100).normalize('NFKC').toLowerCase();
  const [, start, bracketed, suffix] = /^(.*?)\s*(?:[([](.*)[)\]]|[_ /](k?m|[cmuμ]m|ft|deg|rad))?$/s.exec(text)!;
  const word = start.replace(/[^a-z0-9]/g, '');
  const [numbered] = NUMBERED.flatMap(({ axis, pattern }) => {
    const match = pattern.exec(word);
    return match ? `${axis}${Number(match[1] ?? match[2])}` : [];
  });
  const name = numbered ?? NAMES.find(({ pattern }) => pattern.test(word))?.name;
  return name ? { name, index, heading, unit: (bracketed ?? suffix)?.trim() } : null;
}

export const columnsOf = ({ cells }: Row): Column[] =>
  cells.slice(0, 600).flatMap((heading, index) => columnFor(heading, index) ?? []);

export const isGeographic = ({ name, heading, unit = '' }: Column): boolean =>
  /^[xy]/.test(name) && (/lon|lat/i.test(heading) || unitFactor(unit, 'angle') === 1);

function kindOf(column: Column): UnitKind {
  const { name } = column;
  if (name === 'conductivity' || name === 'transmissivity') return name;
  return /^(dip|azimuth|strike)/.test(name) || isGeographic(column) ? 'angle' : 'length';
}

/** `unit` is the value's own; without one it has the column's. */
export function inStoredUnit(value: number, column: Column, unit: string, place: string, answers: Answers): number {
  const kind = kindOf(column);
  const named = unit || column.unit || (column.name === 'aperture' && answers.aperture);
  const factor = named
    ? (unitFactor(named, kind) ??
      refuse(place, `the unit "${named}" is not known here; allowed are ${Object.keys(UNITS[kind]).join(', ')}`))
    : 1;
  return factor === 1 ? value : Number((value * factor).toPrecision(14));
}

/** Without its brackets. A dash stands for none. */
export const bareUnit = (cell = ''): string => cell.replace(/^[([]|[)\]]$/g, '').replace(/^-+$/, '');
export const isUnit = (text: string): boolean =>
  text !== '' && (Object.keys(UNITS) as UnitKind[]).some((kind) => unitFactor(text, kind) !== undefined);

/** A row under the header with no number in it, and with units, gives the columns theirs. Returns whether it is one. */
export function takeUnits({ cells }: Row, columns: Column[]): boolean {
  const units = columns.map(({ index }) => bareUnit(cells[index]));
  if (cells.some(looksNumeric) || !(units.some(isUnit) || cells.every((cell) => !bareUnit(cell)))) return false;
  for (const [k, column] of columns.entries()) column.unit = units[k] || column.unit;
  return true;
}

/** Reads the cells of some columns. */
export class Cells {
  private readonly number: NumberReader;
  private readonly withUnits: Set<Column>;

  constructor(
    body: Row[],
    columns: Column[],
    private readonly answers: Answers,
  ) {
    const parted = columns.map(({ index }) => body.map(({ cells }) => partUnit(cells[index] ?? '')));
    this.number = numberReader(
      parted.flat().map(([digits]) => digits),
      answers,
    );
    const isLength = ([digits, unit]: string[]) =>
      unit !== '' && looksNumeric(digits) && (unitFactor(unit, 'length') ?? 1) !== 1;
    this.withUnits = new Set(columns.filter((column, k) => !column.unit && parted[k].some(isLength)));
  }

  read({ cells, place }: Row, column: Column, cell = cells[column.index] ?? ''): number {
    const where = `${place}, column "${column.heading}"`;
    const [digits, unit] = partUnit(cell);
    const value = this.number(looksNumeric(digits) ? digits : cell, where);
    if (!unit && value !== 0 && this.withUnits.has(column))
      refuse(where, 'has no unit, where other cells of the column have one; give it one, or put one in the heading');
    return inStoredUnit(value, column, unit, where, this.answers);
  }
}
