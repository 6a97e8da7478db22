// Lays out a class's answers, right values and marks, for the page's table and for a spreadsheet.
import { isLooselyMarked, type RightAnswer } from '../../experiments/rightAnswer';
import type { Step } from '../../scenario/exercise';
import type { Point } from '../../scenario/schema';
import { scenarioAt } from '../../scenario/steps';
import type { Cell } from '../csv';
import type { Collected } from './collecting';
import { type Answer, kindOfQuestion, type Mark, markOf, unitOfAnswer } from './question';

/** There is a column for each step that asks something. */
export interface Column {
  step: Step;
  /** This is the step's place among all the steps, from 0. */
  index: number;
  unit: { name: string; size: number };
}

export interface Entry {
  given: Cell;
  right: Cell;
  /** This is how far off the answer may be, in the column's unit. */
  allowed: number | null;
  mark: Mark | null;
}

export interface Row {
  name: string;
  entries: Entry[];
  total: number;
  outOf: number;
  notes: string[];
}

export const columnsOf = (steps: Step[]): Column[] =>
  steps.flatMap((step, index) => {
    const kind = kindOfQuestion(step);
    const plain = { name: kind === 'line' ? 'm' : '', size: 1 };
    return kind ? { step, index, unit: step.number ? unitOfAnswer(step.number, scenarioAt(step, {}, {})) : plain } : [];
  });

const rounded = (value: number, digits = 7): number => Number(value.toPrecision(digits));

/** A line's ends are given to about a thousandth of its length, however far they are from the origin. */
function lineInWords(points: Point[]): string {
  const [from, to] = [points[0], points.at(-1)!];
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]) || 1;
  const decimals = Math.min(9, Math.max(0, 2 - Math.floor(Math.log10(length))));
  return [from, to].map((end) => `(${end.map((x) => x.toFixed(decimals)).join(', ')})`).join(' to ');
}

function entryOf({ step, unit }: Column, answer: Answer | null, right: RightAnswer | null): Entry {
  const mark = markOf(step, answer, right);
  const cell = (value: Answer | null | undefined): Cell => {
    if (value === null || value === undefined) return null;
    if (Array.isArray(value)) return lineInWords(value);
    return step.choices?.length ? (step.choices[value]?.text ?? null) : rounded(value / unit.size);
  };
  const truth = right ? ('trace' in right ? right.trace : right.value) : step.answer;
  const allowed = mark?.allowed === undefined ? null : rounded(mark.allowed / unit.size, 3);
  return { given: cell(answer), right: cell(truth), allowed, mark };
}

const LOOSE = 'The model’s own error is over twice your tolerance, and is allowed instead.';

/** `rights` has each column's right answer for this student. A choice needs none. */
export function rowOf(columns: Column[], handIn: Collected['handIns'][number], rights: (RightAnswer | null)[]): Row {
  const entries = columns.map((column, k) => entryOf(column, handIn.answers[column.index] ?? null, rights[k]));
  const notes = columns.flatMap(({ step, index }, k) => {
    const right = rights[k];
    if (kindOfQuestion(step) === 'choice') return [];
    if (!right) return `Step ${index + 1} is not marked, as its model gives no right answer.`;
    if ('trace' in right) return [];
    const isLoose = isLooselyMarked(step.number!, right);
    return [right.warning, isLoose && LOOSE].flatMap((note) => (note ? `Step ${index + 1}: ${note}` : []));
  });
  return {
    name: handIn.name,
    entries,
    total: entries.filter(({ mark }) => mark?.isRight).length,
    outOf: entries.filter(({ mark }) => mark).length,
    notes: handIn.isRepeated ? ['Handed in more than once, with different answers.', ...notes] : notes,
  };
}

export function markSheet(columns: Column[], rows: Row[]): Cell[][] {
  const headings = columns.flatMap(({ index, unit }) => {
    const [step, inUnit] = [`step ${index + 1}`, unit.name && ` (${unit.name})`];
    return [`${step} answer${inUnit}`, `${step} right${inUnit}`, `${step} allowed${inUnit}`, `${step} mark`];
  });
  return [
    ['name', 'total', 'out of', ...headings, 'notes'],
    ...rows.map(({ name, total, outOf, entries, notes }) => [
      name,
      total,
      outOf,
      ...entries.flatMap(({ given, right, allowed, mark }) => [given, right, allowed, mark && Number(mark.isRight)]),
      notes.join(' '),
    ]),
  ];
}
