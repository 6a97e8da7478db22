// Reads the water levels, flow rates or concentrations that were measured during a test, from a pasted or dropped table.
import { refuseWith } from '../../scenario/errors';
import { YEAR } from '../../scenario/unitSizes';
import { checkFileSize, decodeText } from '../text';
import { stampedTimes } from './clockTimes';
import { type LevelColumn, type LevelLayout, levelLayoutOf, type Sought } from './levelColumns';
import { concentrationIn, metresIn, rateIn, secondsIn } from './levelHeadings';
import { type Levels, levelsFrom, type Written } from './levelMeanings';
import { isBlank, levelTable } from './levelTable';
import { type Answers, answerTo } from './questions';
import { listing, listingPlaces } from './reading';
import { type NumberReader, numberReader, splitUnit, type Row } from './rows';
import { delayIn, fromStart } from './testStart';

export type MeasurementReading = Levels & { remarks: string[]; location?: string };

const MOST_POINTS = 10_000;
const MOST_SERIES = 100;
/** A later time suggests that the times are counted from 1970, or that a year is mistyped. */
const LONGEST_TEST = 30 * YEAR;

const UNIT_SIZES = { time: secondsIn, length: metresIn, concentration: concentrationIn, rate: rateIn };

interface Context {
  answers: Answers;
  remarks: string[];
  numberOf: NumberReader;
}

/** Rounds off the binary noise of a change of unit, so that 0.1 h and 6 min are one time. */
const rounded = (value: number): number => Number(value.toPrecision(13));

function numbersFor(rows: Row[], { levels }: LevelLayout, answers: Answers): NumberReader {
  const columns = new Set(
    levels.flatMap(({ column, time }) => [column, ...time.filter(({ holds }) => holds === 'numbers')]),
  );
  const numbersIn = ({ cells }: Row) =>
    [...columns].flatMap(({ at }) => (isBlank(cells[at]) ? [] : splitUnit(cells[at])[0]));
  const cells = rows.flatMap(numbersIn);
  // Beside decimal commas 2.513 is read as thousands, which is wrong if points are decimal too.
  const point = cells.find((cell) => /^[+-]?(0?\.\d+|\d+\.(\d\d?|\d{4,}))$/.test(cell));
  const comma = point && cells.find((cell) => /^[+-]?(0?,\d+|\d+,(\d\d?|\d{4,}))$/.test(cell));
  if (comma && cells.some((cell) => /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)))
    refuseWith(
      rows.find((row) => numbersIn(row).includes(comma))!.place,
      `${comma} has a decimal comma, but ${point} a point; use one or the other`,
    );
  return numberReader(cells, answers);
}

/** Gives a function that reads a column in s, m, m³/s or kg/m³. A cell's own unit comes before its column's. */
function quantityReader(column: LevelColumn, kind: keyof typeof UNIT_SIZES, { answers, numberOf }: Context) {
  const sizeOf = UNIT_SIZES[kind];
  const ask = () => answerTo(answers, `${kind}-unit`, `In what unit of ${kind} is "${column.label}"?`);
  let assumed = sizeOf(column.unit) ? column.unit : undefined;
  const sizes = new Map<string, number | undefined>();
  return ({ cells, place }: Row) => {
    const [digits, own] = splitUnit(cells[column.at]);
    const value = numberOf(digits, place);
    const unit = own || (assumed ??= ask());
    if (!sizes.has(unit)) sizes.set(unit, sizeOf(unit));
    const size = sizes.get(unit) ?? refuseWith(place, `"${unit}" in "${cells[column.at]}" is not a unit of ${kind}`);
    return { value: rounded(value * size), unit, size };
  };
}

const timeText = ({ cells }: Row, time: LevelColumn[]): string =>
  time.flatMap(({ at }) => (isBlank(cells[at]) ? [] : cells[at])).join(' ');

/** Gives each row's time, or undefined where it has none. */
function timesOf(rows: Row[], groups: string[], time: LevelColumn[], { milliseconds }: LevelLayout, context: Context) {
  const last = time.at(-1)!;
  const hasTime = (row: Row) => !isBlank(row.cells[last.at]);
  const { start = '' } = context.answers;
  const delay = start ? delayIn(start, last.holds !== 'numbers') : 0;
  // The difference is rounded to the microsecond, so that a reading at the start is not a hair before it.
  const since = (seconds: number, zero: number) => (zero ? Number((seconds - zero).toFixed(6)) : seconds);
  if (last.holds === 'numbers') {
    const read = quantityReader(last, 'time', context);
    return rows.map((row) => (hasTime(row) ? since(read(row).value, delay!) : undefined));
  }
  const fractionOf = ({ cells, place }: Row) =>
    milliseconds?.at === last.at + 1 && !isBlank(cells[milliseconds.at])
      ? context.numberOf(cells[milliseconds.at], place) / 1000
      : 0;
  const stamped = rows.flatMap((row, k) =>
    hasTime(row) ? { place: row.place, text: timeText(row, time), group: groups[k], fraction: fractionOf(row) } : [],
  );
  // The start is read as the second row, so that if it has no date it takes the first row's.
  if (delay === undefined)
    stamped.splice(1, 0, { place: 'the start of the test', text: start, group: '\n', fraction: 0 });
  const seconds = stampedTimes(stamped, time.map(({ text }) => text).join(' '), context.answers, context.remarks);
  const [zero] = delay === undefined ? seconds.splice(1, 1) : [delay];
  let next = 0;
  return rows.map((row) => (hasTime(row) ? since(seconds[next++], zero) : undefined));
}

/** Gives the well of each row. A spreadsheet's merged cell names it only on the first. */
function groupsOf(rows: Row[], column: LevelColumn | undefined, remarks: string[]): string[] {
  if (!column) return rows.map(() => '');
  const unnamed = rows.filter(({ cells }) => !cells[column.at]);
  remarks.push(...listingPlaces(`Given the "${column.label}" of the row above`, unnamed));
  let name = rows[0].cells[column.at] || refuseWith(rows[0].place, `"${column.label}" is missing`);
  const spellings = new Map<string, string>();
  return rows.map(({ cells }) => {
    const typed = (cells[column.at] || name).normalize('NFKC').replace(/\s+/g, ' ');
    name = spellings.get(typed.toLowerCase()) ?? typed;
    spellings.set(typed.toLowerCase(), name);
    if (column.role !== 'distance' || !/^\d[\d.,]*$/.test(name)) return name;
    // 30 and 30.0 are one well.
    return `${name.replace(/[.,]0{1,2}$/, '').replace(',', '.')} ${column.unit}`.trim();
  });
}

/** Keeps every early reading and then ever fewer, as curves are drawn against the logarithm of time. */
function thinned(series: Written, remarks: string[]): Written {
  const { name, times, values } = series;
  if (times.length <= MOST_POINTS) return series;
  remarks.push(`"${name}" is thinned from ${times.length} readings to ${MOST_POINTS}, keeping the early ones.`);
  let at = -1;
  const kept = Array.from(
    { length: MOST_POINTS },
    (_, k) => (at = Math.max(at + 1, Math.round(times.length ** (k / (MOST_POINTS - 1))) - 1)),
  );
  return { ...series, times: kept.map((k) => times[k]), values: kept.map((k) => values[k]) };
}

function seriesOf(rows: Row[], layout: LevelLayout, context: Context): Written[] {
  const { levels, group, meaning } = layout;
  const isTracer = meaning === 'concentrations';
  const groups = groupsOf(rows, group, context.remarks);
  const count = new Set(groups).size * levels.length;
  if (count > MOST_SERIES) refuseWith('', `The table holds ${count} series, more than the limit of ${MOST_SERIES}.`);
  const timeColumns = [...new Set(levels.map(({ time }) => time))];
  const clocks = new Map(timeColumns.map((time) => [time, timesOf(rows, groups, time, layout, context)]));
  const skipped = new Set<string>();
  const series = levels.flatMap(({ column, time }, index) => {
    const read = quantityReader(column, isTracer ? 'concentration' : meaning === 'rates' ? 'rate' : 'length', context);
    const seconds = clocks.get(time)!;
    const title = column.name || 'Measured';
    const own =
      levels.filter((other) => other.column.name === column.name).length > 1 ? `${title} ${index + 1}` : title;
    const wells = new Map<string, Written & { last: Row }>();
    rows.forEach((row, k) => {
      const now = seconds[k];
      if (now === undefined || isBlank(row.cells[column.at])) return void skipped.add(row.place);
      const refuseTime = (why: string) => refuseWith(row.place, `the time ${timeText(row, time)} ${why}`);
      if (now < 0 && !context.answers.start) refuseTime('is before the start of the test');
      const name = !group ? own : levels.length > 1 ? `${groups[k]}: ${own}` : groups[k];
      const { value, unit, size } = read(row);
      const well = wells.get(name) ?? { name, times: [], values: [], unit, size, last: row };
      // A plume may be followed for longer, once its first reading shows that the times are not dates.
      if (now > LONGEST_TEST && !(isTracer && wells.size > 0))
        refuseTime('is over 30 years from the start of the test');
      const before = well.times.at(-1) ?? -Infinity;
      if (now <= before)
        refuseTime(`${now === before ? 'repeats' : 'is earlier than'} that on ${well.last.place}; times must rise`);
      well.times.push(now);
      well.values.push(value);
      well.last = row;
      wells.set(name, well);
    });
    return [...wells.values()];
  });
  context.remarks.push(...listing('Skipped, for a blank or missing reading', [...skipped], 5));
  return series.length > 0 ? series : refuseWith('', 'No row has both a time and a reading.');
}

/** Laboratories write <0.01, or BDL, for less than they can detect. */
function zeroUndetected(rows: Row[], remarks: string[]): void {
  const isUndetected = (cell: string) => /^([<≤] ?(\d*[.,]?\d.*|lo[dq]|m?dl)|bdl)$/i.test(cell);
  const found = rows.filter(({ cells }) => cells.some(isUndetected));
  for (const row of found) row.cells = row.cells.map((cell) => (isUndetected(cell) ? '0' : cell));
  remarks.push(...listingPlaces('Below the limit of detection, and taken as 0', found));
}

/**
 * Throws an Ambiguity until `answers` holds all that it needs, or an InputError that names the line and the cause. In a slug test the
 * level starts `slug` metres above its rest.
 */
export function readMeasurements(
  source: string | Uint8Array,
  answers: Answers,
  sought: Sought = 'levels',
  slug = 0,
): MeasurementReading {
  const remarks: string[] = [];
  checkFileSize(source.length);
  const bytes = typeof source === 'string' ? new TextEncoder().encode(source) : source;
  const noteEncoding = () => remarks.push('The file is not UTF-8, so it is read as Windows-1252.');
  const table = levelTable(decodeText(bytes, noteEncoding, answers.encoding), remarks);
  if (sought === 'concentrations') zeroUndetected(table.rows, remarks);
  const layout = levelLayoutOf(table, sought, answers, remarks);
  const numberOf = numbersFor(table.rows, layout, answers);
  const series = seriesOf(table.rows, layout, { answers, remarks, numberOf }).map((each) =>
    thinned(fromStart(each, sought === 'levels', remarks), remarks),
  );
  const levels = levelsFrom(series, layout, answers, remarks, slug);
  const lone = series.filter(({ times }) => times.length === 1).map(({ name }) => name);
  if (lone.length < series.length) remarks.push(...listing('Only one reading, so perhaps a mistyped name', lone, 5));
  // A logger hangs in one place, which cannot be that of several series.
  const location = series.length === 1 ? table.location : undefined;
  return { ...levels, remarks: [...new Set(remarks)], ...(location && { location }) };
}
