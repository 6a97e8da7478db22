// Converts the readings, as they were written, to heads or drawdowns. That needs their sign, and the static level (the
// level at rest).
import { messageOf, refuseWith } from '../../scenario/errors';
import { formatNumber } from '../format';
import { parseQuantity } from '../units';
import type { LevelLayout } from './levelColumns';
import { Ambiguity, type Answers, type AnswerTo, answerTo, optionsOf } from './questions';
import { listing } from './reading';

export interface Measured {
  name: string;
  /** The times are in seconds from the start of the test. They rise strictly, and none is negative. */
  times: number[];
  /** The values are in m, m³/s or kg/m³. */
  values: number[];
}

/** This adds the unit in which the first reading was written, and that unit's size. */
export interface Written extends Measured {
  unit: string;
  size: number;
}

export interface Levels {
  kind: 'drawdowns' | 'heads' | 'rates' | 'concentrations';
  series: Measured[];
  /** This is set if they were measured from a static level, which the user may give. */
  hasRest?: boolean;
}

type Level = AnswerTo<'meaning'>;

/** These answers about the static level take each series' first reading, or make the reader ask. */
export const REST = { first: 'first', ask: '' };

/** An answer overrules a heading, as a logger's "head" may be the water above it. */
function meaningOf({ meaning, levels }: LevelLayout, answers: Answers): Level {
  const { label } = levels[0].column;
  if (answers.meaning || !meaning) return answerTo(answers, 'meaning', `What does "${label}" hold?`);
  if (meaning !== 'depth') return meaning as Level;
  const question = `Is "${label}" the depth down to the water or, as loggers have it, the water above the sensor?`;
  return answerTo(answers, 'meaning', question, optionsOf('meaning', ['depths', 'heights']));
}

const isNegative = ({ values }: Measured): boolean =>
  values.every((value) => value <= 0) && values.some((value) => value < 0);

/** Some write a fall of the water as a negative drawdown, and a level below the ground as a negative depth. */
function runsUpward(series: Measured[], meaning: Level, answers: Answers): boolean {
  if (meaning === 'heads' || meaning === 'heights' || meaning === 'rises') return true;
  if (!answers.negative && !series.every(isNegative)) return false;
  if (meaning === 'drawdowns')
    return answerTo(answers, 'negative', 'The drawdowns are negative. Which way did the water go?') === 'down';
  const side = answerTo(answers, 'negative', 'The depths are negative. Where was the water?', [
    ['down', 'Below its datum'],
    ['up', 'Above its datum'],
  ]);
  return side === 'down';
}

function restLevels(series: Written[], answers: Answers, remarks: string[], slug: number): number[] {
  const isAtStart = !slug && series.every(({ times }) => times[0] === 0);
  const answer = answers.rest ?? (isAtStart ? REST.first : REST.ask);
  if (answer === REST.ask)
    throw new Ambiguity({
      topic: 'rest',
      text: `${isAtStart || slug ? '' : 'There is no reading at the start of the test. '}What was the reading at rest, before the test?`,
      // After a slug, the first reading is the farthest from rest.
      options: slug ? [] : [[REST.first, 'The first reading']],
      levels: series.map(({ name, unit, size }) => ({ name, unit, size })),
    });
  if (answer === REST.first) {
    remarks.push(`The ${isAtStart ? 'reading at the start' : 'first reading'} is taken as the level at rest.`);
    return series.map(({ values }) => values[0]);
  }
  const texts = answer.split(',');
  if (texts.length !== series.length)
    refuseWith('--rest', `must give one reading for each of: ${series.map(({ name }) => name).join(', ')}`);
  try {
    const rests = series.map(({ size }, k) => parseQuantity(texts[k], 'length', size));
    const said = series.map(({ unit, size }, k) => `${formatNumber(rests[k] / size, 8)} ${unit}`);
    remarks.push(...listing('The reading at rest', said));
    return rests;
  } catch (error) {
    return refuseWith('--rest', messageOf(error));
  }
}

const scaled = (series: Measured[], factor: number): Measured[] =>
  series.map((own) => ({ ...own, values: own.values.map((value) => factor * value + 0) }));

/** A scenario counts a flow into the rock as positive, and a field sheet whichever way the water went. */
function intoRock(series: Measured[], answers: Answers): Measured[] {
  const areNegative = series.every(isNegative);
  const question = areNegative ? 'The rates are negative. Which way did the water go?' : 'Which way did the water go?';
  return scaled(series, (answerTo(answers, 'direction', question) === 'in') === areNegative ? -1 : 1);
}

/** A slug test's displacement is written as positive or as negative, whichever way the level was moved. */
function displaced(series: Measured[], slug: number, remarks: string[]): Levels {
  remarks.push(`The displacements are taken as ${slug > 0 ? 'above' : 'below'} the level at rest, as the slug is.`);
  const sign = Math.sign(series[0].values.reduce((sum, value) => sum + value, 0)) || 1;
  return { kind: 'drawdowns', series: scaled(series, -Math.sign(slug) * sign) };
}

/** Heads stay heads, unless a level at rest is given. All else becomes drawdowns. */
export function levelsFrom(
  written: Written[],
  layout: LevelLayout,
  answers: Answers,
  remarks: string[],
  slug = 0,
): Levels {
  const series = written.map(({ name, times, values }) => ({ name, times, values }));
  if (layout.meaning === 'concentrations') return { kind: 'concentrations', series };
  if (layout.meaning === 'rates') return { kind: 'rates', series: intoRock(series, answers) };
  if (slug && !answers.meaning && /displacement/i.test(layout.levels[0].column.name))
    return displaced(series, slug, remarks);
  const meaning = meaningOf(layout, answers);
  if (meaning === 'heads' && answers.rest === undefined) return { kind: meaning, series };
  const hasRest = meaning !== 'drawdowns' && meaning !== 'rises';
  if (!hasRest && answers.rest !== undefined)
    refuseWith('--rest', 'is for depths or heads, and these are drawdowns already');
  const sign = runsUpward(series, meaning, answers) ? -1 : 1;
  const what = { depths: 'Depths to water', heights: 'Heights of water above the sensor', heads: 'Heads' };
  if (hasRest) remarks.push(`${what[meaning]} became drawdowns.`);
  const rests = hasRest ? restLevels(written, answers, remarks, slug) : series.map(() => 0);
  for (const [k, each] of series.entries())
    each.values = each.values.map((value) => Number((sign * (value - rests[k])).toFixed(12)) + 0);
  const rising = series.filter((own) => isNegative(own) && slug <= 0 && meaning !== 'rises').map(({ name }) => name);
  remarks.push(...listing('The drawdown is negative, so the water rose, in', rising, 5));
  return { kind: 'drawdowns', series, hasRest };
}
