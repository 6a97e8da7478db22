// Converts dates, times of day and stopwatch readings to seconds.
import { refuseWith } from '../../scenario/errors';
import { DAY } from '../../scenario/unitSizes';
import { type Answers, type AnswerTo, answerTo, optionsOf } from './questions';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const CLOCK =
  /(?:^|[t\s,]+)(\d{1,5})(?::([0-5]\d)(?::([0-5]\d))?([.,]\d+)?|(?=\s*[ap]\.?m))\s*(?:([ap])\.?m\.?)?\s*(?:z|(?:utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?)$/;
const DATE =
  /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\d{1,4}|[a-z]{3,9})[-/. ]+(\d\d?|[a-z]{3,9})[-/., ]+(\d{1,4})$/;

interface Clock {
  /** The first number is hours, unless a reading in two parts turns out to be minutes and seconds. */
  lead: number;
  /** The rest is in sixtieths of the first number's unit. */
  rest: number;
  hasSeconds: boolean;
  isOfDay: boolean;
  /** The time zone is this many seconds ahead of UTC. */
  zone?: number;
}

export interface Stamp {
  date?: string[];
  clock?: Clock;
}

export interface Stamped {
  place: string;
  text: string;
  /** Each well has its own run of times, so a row names its well. */
  group: string;
  /** A column of milliseconds adds this many seconds. */
  fraction: number;
}

const monthOf = (part: string): number => Number(part) || MONTHS.findIndex((name) => name.startsWith(part)) + 1;
const isWord = (part: string): boolean => /^[a-z]/.test(part);

/** Parses a date, a time with colons, or both. It gives undefined for anything else. */
export function stampOf(cell: string): Stamp | undefined {
  if (cell.length > 60 || !/[:/a-z]|\d[-.].*[-.]/i.test(cell)) return undefined;
  const text = cell.normalize('NFKC').toLowerCase().trim();
  const time = CLOCK.exec(text);
  const before = text.slice(0, time?.index).replace(/(?<=\d)(st|nd|rd|th)\b/, '');
  const date = DATE.exec(before)?.slice(1);
  if (date ? date.some((part) => isWord(part) && !monthOf(part)) : before !== '') return undefined;
  if (!time) return date && { date };
  const [, lead, minutes = '0', seconds, fraction = '', half, sign, zoneHours, zoneMinutes = '0'] = time;
  if (half && Number(lead) > 12) return undefined;
  const part = Number(fraction.replace(',', '.'));
  const clock: Clock = {
    lead: half ? (Number(lead) % 12) + (half === 'p' ? 12 : 0) : Number(lead),
    rest: Number(minutes) + (seconds ? (Number(seconds) + part) / 60 : part),
    hasSeconds: Boolean(seconds),
    isOfDay: Boolean(half || sign),
    zone: sign ? Number(`${sign}60`) * (Number(zoneHours) * 60 + Number(zoneMinutes)) : undefined,
  };
  return { date, clock };
}

type Order = AnswerTo<'date-order'>;

/** Gives the seconds since 1970, or NaN if there is no such day. */
function midnightOf(date: string[], order: Order): number {
  const [a, b, c] = date;
  const isYearFirst = /^\d{4}$/.test(a) || (order === 'year-first' && !date.some(isWord));
  const isMonthFirst = isWord(a) || (order === 'month-first' && !isWord(b));
  const [year, month, day] = isYearFirst ? [a, b, c] : isMonthFirst ? [c, a, b] : [c, b, a];
  const century = year.length > 2 ? 0 : Number(year) < 50 ? 2000 : 1900;
  const found = new Date(Date.UTC(century + Number(year), monthOf(month) - 1, Number(day)));
  const exists = year.length % 2 === 0 && found.getUTCMonth() === monthOf(month) - 1;
  return exists && found.getUTCDate() === Number(day) ? found.getTime() / 1000 : Number.NaN;
}

/** The order is asked for only if it would change the time between rows. */
function midnights(dates: string[][], rows: Stamped[], heading: string, answers: Answers): number[] {
  const stated = /dd?\W?mm?\W?yy/i.test(heading) ? 'day-first' : /mm?\W?dd?\W?yy/i.test(heading) && 'month-first';
  const orders = stated ? [stated as Order] : optionsOf('date-order').map(([order]) => order);
  const readings = orders.map((order) => ({ order, days: dates.map((date) => midnightOf(date, order)) }));
  const possible = readings.filter(({ days }) => !days.some(Number.isNaN));
  if (possible.length === 0) {
    const row = rows[Math.max(...readings.map(({ days }) => days.findIndex(Number.isNaN)))];
    refuseWith(row.place, `"${row.text}" is not a date, or not in the same order as the others`);
  }
  const first = possible[0].days;
  const differs = first.findIndex((day, k) => possible.some(({ days }) => days[k] - days[0] !== day - first[0]));
  if (differs < 0) return first;
  const offered = possible.map(({ order }) => order);
  const question = `In what order is the date in ${rows[differs].text}?`;
  const answer = answerTo(answers, 'date-order', question, optionsOf('date-order', offered));
  return possible.find(({ order }) => order === answer)!.days;
}

type Colons = AnswerTo<'colons'>;

function meaningOfColons(clocks: Clock[], example: string, heading: string, answers: Answers): Colons {
  if (clocks.some(({ isOfDay }) => isOfDay) || /clock|of.day/i.test(heading)) return 'clock';
  const hasHours = clocks.some(({ hasSeconds }) => hasSeconds) || /\bh+:m/i.test(heading);
  if (!hasHours && /\bm+(in)?:s/i.test(heading)) return 'minutes';
  const isElapsed = /elaps|since|duration|stopwatch/i.test(heading) || clocks.some(({ lead }) => lead > 24);
  if (hasHours && (isElapsed || clocks[0].lead === 0)) return 'hours';
  // Few tests start in the small hours, and few stopwatches are first read after six.
  if (!isElapsed && clocks[0].lead >= 6 && clocks[0].lead < 24) return 'clock';
  const possible: Colons[] = ['hours'];
  if (!hasHours) possible.push('minutes');
  if (!isElapsed) possible.push('clock');
  return answerTo(answers, 'colons', `What is a time such as ${example}?`, optionsOf('colons', possible));
}

/** A step back of half a day or more is midnight. A smaller one is left, to be refused as out of order. */
function pastMidnights(times: number[], rows: Stamped[], remarks: string[]): number[] {
  const latest = new Map<string, number>();
  return times.map((time, k) => {
    const before = latest.get(rows[k].group) ?? times[0];
    const passes = (before % DAY) - time >= DAY / 2;
    if (passes) remarks.push(`The clock is taken to pass midnight before ${rows[k].place}.`);
    const running = time + DAY * (Math.floor(before / DAY) + Number(passes));
    latest.set(rows[k].group, running);
    return running;
  });
}

/** Gives each row's time, in seconds from the start of the test. */
export function stampedTimes(rows: Stamped[], heading: string, answers: Answers, remarks: string[]): number[] {
  const stamps = rows.map(
    ({ place, text }) => stampOf(text) ?? refuseWith(place, `"${text.slice(0, 40)}" is not a time`),
  );
  const secondsOf = (clock?: Clock) => (clock ? clock.lead * 3600 + clock.rest * 60 - (clock.zone ?? 0) : 0);
  const checkHours = () => {
    const late = rows[stamps.findIndex(({ clock }) => clock && clock.lead * 60 + clock.rest > 24 * 60)];
    if (late) refuseWith(late.place, `"${late.text}" is not a time of day`);
  };
  let times = stamps.map(({ clock }, k) => secondsOf(clock) + rows[k].fraction);
  if (stamps.some(({ date }) => date)) {
    // A field sheet gives the date only when it changes.
    let date = stamps[0].date ?? refuseWith(rows[0].place, 'the date is missing');
    const dates = stamps.map((stamp) => (date = stamp.date ?? date));
    checkHours();
    times = midnights(dates, rows, heading, answers).map((midnight, k) => midnight + times[k]);
  } else {
    const clocks = stamps.map(({ clock }) => clock!);
    const meaning = meaningOfColons(clocks, rows[Math.min(1, rows.length - 1)].text, heading, answers);
    if (meaning !== 'clock') {
      const parts = meaning === 'hours' ? 'hours and minutes' : 'minutes and seconds';
      remarks.push(`Times are read as ${parts} since the start.`);
      return meaning === 'hours' ? times : times.map((time) => time / 60);
    }
    checkHours();
    times = pastMidnights(times, rows, remarks);
  }
  // In a table of several wells, the one that was read first need not be listed first.
  const start = times.reduce((first, time, k) => (time < times[first] ? k : first), 0);
  if (!answers.start)
    remarks.push(`The test is taken to start at the first reading, ${rows[start].text} (${rows[start].place}).`);
  return times.map((time) => Math.round((time - times[start]) * 1000) / 1000);
}
