// Finds which columns of a table of measurements hold the times, the readings and the wells.
import { refuseWith } from '../../scenario/errors';
import { stampOf } from './clockTimes';
import { type Heading, type Meaning, concentrationIn, metresIn, rateIn, secondsIn } from './levelHeadings';
import { isBlank, isQuantity, type LevelTable } from './levelTable';
import { type Answers, answerTo } from './questions';
import { listing } from './reading';
import { plainNumber, type Row, splitUnit } from './rows';

export interface LevelColumn extends Heading {
  at: number;
  /** Messages call the column by this name. */
  label: string;
  holds: 'dates' | 'clocks' | 'numbers' | 'text' | 'nothing';
}

/** A table is read for one of these. */
export type Sought = 'levels' | 'concentrations' | 'rates';

const NEEDED = {
  levels: 'heads, drawdowns or depths to water, as lengths',
  concentrations: 'concentrations, in a unit such as mg/L, µg/L, ppm or kg/m³',
  rates: 'flow rates, in a unit such as L/s, L/min or m³/h',
};

export interface LevelLayout {
  /** Each level's time is in one column, or in a date's and a clock's. */
  levels: { column: LevelColumn; time: LevelColumn[] }[];
  /** A `depth` could be to the water or of it. */
  meaning?: Meaning | 'depth';
  group?: LevelColumn;
  /** A logger may write this column beside a clock that shows whole seconds. */
  milliseconds?: LevelColumn;
}

function columnsOf({ headings, rows }: LevelTable): LevelColumn[] {
  return headings.map((heading, at) => {
    const sample: string[] = [];
    for (let k = 0; k < rows.length && sample.length < 20; k++)
      if (!isBlank(rows[k].cells[at])) sample.push(rows[k].cells[at]);
    // The majority decides, so that one damaged cell is refused by its line and does not hide the column.
    const mostly = (test: (cell: string) => unknown) => 2 * sample.filter(test).length >= sample.length;
    let holds: LevelColumn['holds'] = 'text';
    if (sample.length === 0) holds = 'nothing';
    else if (mostly(stampOf)) holds = sample.some((cell) => stampOf(cell)?.date) ? 'dates' : 'clocks';
    else if (mostly(isQuantity)) holds = 'numbers';
    const isTimed =
      heading.role === 'unknown' && holds === 'numbers' && mostly((cell) => secondsIn(splitUnit(cell)[1]));
    return { ...heading, role: isTimed ? 'time' : heading.role, at, label: heading.text || `column ${at + 1}`, holds };
  });
}

function millisecondsColumn(columns: LevelColumn[], { rows }: LevelTable): LevelColumn | undefined {
  return columns.find(
    ({ at, unit, holds }) =>
      secondsIn(unit) === 1e-3 &&
      holds === 'numbers' &&
      ['clocks', 'dates'].includes(columns[at - 1]?.holds) &&
      !rows.some(({ cells }) => plainNumber(cells[at] ?? '') >= 1000),
  );
}

function timeColumns(columns: LevelColumn[], place: string, answers: Answers): LevelColumn[][] {
  const named = columns.filter(({ role, holds }) => role === 'time' && holds !== 'nothing');
  const dates = columns.filter(({ holds }) => holds === 'dates');
  const clocks = columns.filter(({ holds }) => holds === 'clocks');
  const unread = named.filter(({ holds }) => holds === 'text');
  // Time since the start knows when the pump went on, which a clock does not.
  const elapsed = named.filter(({ holds, text }) => holds === 'numbers' && !/date/i.test(text));
  const stopwatches = clocks.filter(({ text }) => /elaps|since/i.test(text));
  if (elapsed.length + stopwatches.length > 0)
    return [...elapsed, ...stopwatches].sort((a, b) => a.at - b.at).map((column) => [column]);
  // Reading this column will name the bad cell. The dates alone would only seem to repeat.
  if (unread.length > 0) return [[unread[0]]];
  const serial = named.find(({ holds }) => holds === 'numbers');
  if (serial) refuseWith(place, `"${serial.label}" holds plain numbers; write dates as 2024-03-28 10:05`);
  if (dates.length === 1 && clocks.length > 0) return clocks.map((clock) => [dates[0], clock]);
  if (dates.length > 0) return dates.map((date) => [date, ...clocks.filter(({ at }) => at === date.at + 1)]);
  if (clocks.length > 0) return clocks.map((clock) => [clock]);
  const numbers = columns.filter(({ holds }) => holds === 'numbers');
  if (numbers.length === 2 && !numbers[0].text) return [[numbers[0]]];
  if (numbers.length < 2) refuseWith(place, 'a time and a reading are needed');
  return [[chooseTime(numbers, answers)]];
}

function chooseTime(columns: LevelColumn[], answers: Answers): LevelColumn {
  const options = columns.map(({ at, label }): [string, string] => [String(at + 1), label]);
  const answer = answerTo(answers, 'time-column', 'Which column is the time since the test began?', options);
  return columns.find(({ at }) => String(at + 1) === answer)!;
}

function groupColumn(
  columns: LevelColumn[],
  { rows }: LevelTable,
  timeAt: number,
  answers: Answers,
): LevelColumn | undefined {
  const countOf = ({ at }: LevelColumn) => new Set(rows.map(({ cells }) => cells[at]).filter(Boolean)).size;
  const named = (['well', 'id', 'distance'] as const)
    .flatMap((role) => columns.filter((column) => column.role === role && column.holds !== 'nothing'))
    // An id that never repeats only numbers the rows.
    .filter((column) => column.role !== 'id' || countOf(column) < rows.length);
  // A site's name, the same on every row, must not hide the wells beside it.
  if (named.length > 0) return named.find((column) => countOf(column) > 1) ?? named[0];
  const likely = columns.find(
    (column) =>
      column.role === 'unknown' &&
      column.holds === 'text' &&
      column.at < timeAt &&
      countOf(column) > 1 &&
      countOf(column) < rows.length,
  );
  if (!likely) return undefined;
  return answerTo(answers, 'groups', `Does "${likely.label}" name the well of each row?`) === 'yes'
    ? likely
    : undefined;
}

/**
 * Gives the columns that name a concentration, or else the numbers that name nothing. S1 is a spring here, and not a
 * drawdown.
 */
function concentrationColumns(columns: LevelColumn[], { rows }: LevelTable): LevelColumn[] {
  const stated = columns.filter(
    ({ role, unit, at }) =>
      (role === 'concentrations' && !metresIn(unit)) ||
      (role === 'unknown' && rows.slice(0, 20).some(({ cells }) => concentrationIn(splitUnit(cells[at] ?? '')[1]))),
  );
  if (stated.length > 0) return stated;
  return columns.filter(
    ({ role, holds, unit, name }) => holds === 'numbers' && !unit && (role === 'unknown' || /^[sh] ?\d*$/i.test(name)),
  );
}

/** An elevation that stays the same for each well is that of its casing, and not a reading. */
function varies({ at }: LevelColumn, rows: Row[], group?: LevelColumn): boolean {
  return rows.some(({ cells }, k) => {
    const above = rows[k - 1]?.cells;
    return (
      above && cells[at] && above[at] && cells[at] !== above[at] && (!group || cells[group.at] === above[group.at])
    );
  });
}

/** Gives the columns that have a unit of flow, or else those that are called a flow, or else the numbers that name nothing. */
function rateColumns(columns: LevelColumn[]): LevelColumn[] {
  const tests = [
    ({ unit }: LevelColumn) => rateIn(unit),
    ({ name, unit }: LevelColumn) =>
      !metresIn(unit) && /(?<![a-z])(rate|discharge|(in|out)?flow|q)(?![a-z])/i.test(name),
    ({ role, unit }: LevelColumn) => role === 'unknown' && !unit,
  ];
  return tests.map((test) => columns.filter(test)).find(({ length }) => length > 0) ?? [];
}

export function levelLayoutOf(table: LevelTable, sought: Sought, answers: Answers, remarks: string[]): LevelLayout {
  const columns = columnsOf(table);
  const { place } = table.rows[0];
  const numberCount = columns.filter(({ holds }) => holds === 'numbers').length;
  const hasClock = columns.some(({ holds }) => holds === 'dates' || holds === 'clocks');
  if (columns.every(({ text }) => !text) && numberCount > (hasClock ? 1 : 2))
    refuseWith(place, 'more than a time and a reading need a header that names the columns');
  const milliseconds = millisecondsColumn(columns, table);
  const others = columns.filter((column) => column !== milliseconds);
  let times = timeColumns(others, place, answers);
  const free = others.filter((column) => !times.flat().includes(column));
  const group = groupColumn(free, table, times[0][0].at, answers);
  const withRole = (...roles: Heading['role'][]) =>
    free.filter((column) => column !== group && roles.includes(column.role) && column.holds !== 'nothing');
  // A sheet often has the depths beside the drawdowns that were worked out from them.
  const stated = (['drawdowns', 'heads', 'depths', 'heights', 'depth'] as const).filter(
    (role) => withRole(role).length > 0,
  );
  const varying = stated.find((role) => withRole(role).some((column) => varies(column, table.rows, group)));
  const meaning = sought !== 'levels' ? sought : (varying ?? stated.at(0));
  const unnamed = withRole('level', 'unknown').filter(({ holds, role }) => holds === 'numbers' || role === 'level');
  const lengths = unnamed.filter(({ role, unit }) => role === 'level' || metresIn(unit));
  let levels = meaning ? withRole(meaning) : lengths.length > 0 ? lengths : unnamed;
  if (sought === 'concentrations')
    levels = concentrationColumns(withRole('concentrations', 'unknown', 'drawdowns', 'heads'), table);
  if (sought === 'rates') levels = rateColumns(free.filter((column) => column !== group && column.holds === 'numbers'));
  if (levels.length === 0) refuseWith(place, `no column holds ${NEEDED[sought]}`);
  const endOf = (time: LevelColumn[]) => time.at(-1)!;
  // Wells may stand side by side, each after a time column of its own.
  const isPaired = times.every((time, k) =>
    levels.some(({ at }) => at > endOf(time).at && (k + 1 === times.length || at < endOf(times[k + 1]).at)),
  );
  if (times.length > 1 && !isPaired) {
    const chosen = chooseTime(times.map(endOf), answers);
    times = times.filter((time) => endOf(time) === chosen);
  }
  const used = [...times.flat(), ...levels, group, milliseconds];
  const unused = columns.filter((column) => !used.includes(column) && (column.text || column.holds !== 'nothing'));
  const labels = unused.map(({ label }) => label);
  remarks.push(...listing('Columns not used', labels));
  // Beside the casing's elevation a depth was dipped from there, unless a logger's pressures show otherwise.
  const isDipped = meaning === 'depth' && stated.includes('heads') && !columns.some(({ text }) => /press/i.test(text));
  const timeFor = (column: LevelColumn) => times.findLast((time) => endOf(time).at < column.at) ?? times[0];
  const timed = levels.map((column) => ({ column, time: timeFor(column) }));
  return { levels: timed, meaning: isDipped ? 'depths' : meaning, group, milliseconds };
}
