import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { rightAnswer } from '../../src/experiments/rightAnswer';
import { columnsOf, rowOf } from '../../src/io/homework/markSheet';
import { markOf } from '../../src/io/homework/question';
import { Units } from '../../src/io/readable';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { headRangeOf, hidingFor, unitFor } from '../../src/ui/homework/defaults';
import { flawsOfQuestion, revealedEarlier } from '../../src/ui/homework/flaws';
import { digitsFor } from '../../src/ui/homework/NumberAnswer';
import { CRACKED, homeworkOf } from '../support/homework';

const cracked = parseScenario({ version: 1, ...CRACKED });
const stepOf = (step: object) => homeworkOf([step]).exercise!.steps![0];

test("margins on heads follow a well's drawdown, and not the model's width", () => {
  const island = parseScenario({
    version: 1,
    domain: { shape: 'disc', center: [0, 0], radius: 2000, thickness: 10 },
    matrix: { conductivity: 1e-4 },
    boundaries: [{ id: 'lake', on: 'rim', head: 100 }],
    wells: [{ id: 'well', at: [0, 0], radius: 0.1, head: 98 }],
    mesh: { unknowns: 1000 },
  });
  // The mesh holds only part of the cone of 2 m. The guess from the width is 400 m.
  expect(headRangeOf(island, solve(island))).toBeGreaterThan(0.5);
  expect(headRangeOf(island, solve(island))).toBeLessThan(3);
  expect(headRangeOf(cracked)).toBe(10);
});

test('a new question hides its own probe, a spring and a tracer', () => {
  const asked = { quantity: { kind: 'probe', id: 'hole' } } as const;
  expect(hidingFor(asked, cracked, { readings: ['other'] }).readings).toEqual(['other', 'hole']);
  expect(hidingFor(asked, cracked).field).toBe(true);
  const flow = { quantity: { kind: 'flow' } } as const;
  expect(hidingFor(flow, cracked).field).toBeUndefined();
  expect(hidingFor(flow, galleryScenario('earth-dam')).field).toBe(true);
  expect(hidingFor({ quantity: { kind: 'recovery', id: 'right' } }, cracked).field).toBe(true);
});

test('the editor warns of a control that shows the answer, and of a moment after the end', () => {
  const shown = stepOf({ number: { parameter: 'matrix.conductivity' }, controls: [{ parameter: 'rock' }] });
  expect(flawsOfQuestion(shown, cracked)).toEqual([expect.stringContaining('A control shows')]);
  const late = stepOf({ number: { quantity: { kind: 'flow', at: 1e9 } } });
  expect(flawsOfQuestion(late, galleryScenario('pumping-test'))).toEqual([expect.stringContaining('after the end')]);
});

test('a drawn place on a national grid is shown whole', () => {
  expect(new Units().amount(4_512_345.6, 'length', digitsFor(4_512_345.6, 'length')).replace(/\D/g, '')).toBe(
    '45123456',
  );
});

test('an outflow is right with either sign, but a head is not', () => {
  const right = { value: 2, error: 0 };
  expect(markOf(stepOf({ number: { quantity: { kind: 'boundary', id: 'right' } } }), -2, right)?.isRight).toBe(true);
  const head = stepOf({ number: { quantity: { kind: 'probe', id: 'hole' }, within: 0.1 } });
  expect(markOf(head, -2, right)?.isRight).toBe(false);
});

test("the marks say where the model's error swamps the tolerance", () => {
  const columns = columnsOf([stepOf({ number: { quantity: { kind: 'flow' } } })]);
  const notesAt = (error: number) =>
    rowOf(columns, { fingerprint: '', name: 'Ann', answers: [1], isRepeated: false }, [{ value: 1, error }]).notes;
  expect(notesAt(0.06)).toEqual([]);
  expect(notesAt(0.8)).toEqual([expect.stringContaining('over twice your tolerance')]);
});

test('a time is asked for in a unit that suits the run, unless the page has one chosen', () => {
  const unitOf = (kind: string, fields: object) =>
    unitFor({ quantity: { kind } }, parseScenario({ version: 1, ...CRACKED, ...fields }));
  const spill = (end: number) => ({ tracer: { end, releases: [{ at: [10, 30], mass: 1 }] } });
  expect([600, 6000, 4e5, 1e7, 1e10].map((end) => unitOf('peakTime', spill(end)))).toEqual([
    's',
    'min',
    'h',
    'd',
    'yr',
  ]);
  expect(unitOf('time', {})).toBe('d');
  expect(unitOf('time', { view: { units: { time: 'hours' } } })).toBe('h');
  expect(unitOf('flow', { view: { units: { flow: 'L/s' } } })).toBe('L/s');
});

test("a well's rate is right with either sign, and a head only with its own", () => {
  const model = { ...CRACKED, wells: [{ id: 'pump', at: [50, 10], rate: -2e-6 }] };
  const isRight = (number: object, answer: number) => {
    const step = stepOf({ model, number });
    return markOf(step, answer, rightAnswer(step))!.isRight;
  };
  const rate = { parameter: 'wells.rate', of: 'pump' };
  expect([2e-6, -2e-6, 3e-6].map((answer) => isRight(rate, answer))).toEqual([true, true, false]);
  const head = { parameter: 'boundaries.head', of: 'left' };
  expect([10, -10].map((answer) => isRight(head, answer))).toEqual([true, false]);
});

test('the editor warns when an earlier step shows the model that a question is about', () => {
  const number = { quantity: { kind: 'flow' } };
  const other = { ...CRACKED, matrix: { conductivity: 1e-7 } };
  const steps = homeworkOf([{ number }, { number, model: other }, { number }, {}]).exercise!.steps!;
  expect(steps.map((_, index) => revealedEarlier(steps, index)?.slice(0, 6))).toEqual([
    undefined,
    undefined,
    'Step 1',
    undefined,
  ]);
});
