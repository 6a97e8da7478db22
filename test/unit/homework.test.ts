import { readFileSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { rightAnswer } from '../../src/experiments/rightAnswer';
import { toCsv } from '../../src/io/csv';
import { codeOf, fingerprintOf, handInOf } from '../../src/io/homework/code';
import { collect, sourcesIn } from '../../src/io/homework/collecting';
import { columnsOf, markSheet, rowOf } from '../../src/io/homework/markSheet';
import { markOf } from '../../src/io/homework/question';
import { scenarioInPage } from '../../src/io/pageTemplate';
import { Units } from '../../src/io/readable';
import { stepFor } from '../../src/scenario/homework/draws';
import { stepAfter } from '../../src/scenario/homework/renaming';
import { fromLink, toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { forStudents, scenarioAt, stepsAsWritten } from '../../src/scenario/steps';
import { flawsOf } from '../../src/ui/guide/controlWords';
import { fissure, scratchFile } from '../support/cli';
import { CRACKED, crackedFlow, DRAWS, homeworkOf } from '../support/homework';

const FLOW = { number: { quantity: { kind: 'flow' }, unit: 'L/s' }, draws: DRAWS, question: 'How much flows?' };
const CHOICE = { choices: [{ text: '=1+1' }, { text: 'No' }], answer: 1 };
const LOCATE = { site: { boreholes: 4, tests: 0, noise: 0, drawdown: 1, locate: { of: 'crack', within: 5 } } };
const homework = homeworkOf([FLOW, CHOICE, LOCATE]);
const steps = homework.exercise!.steps!;
const fingerprint = fingerprintOf(steps);
const drawn = (name: string, step = steps[0]) => {
  const { matrix, fractures } = scenarioAt(stepFor(step, name), {}, {});
  return [matrix.conductivity as number, fractures[0].aperture as number];
};

describe('draws', () => {
  test('cover their ranges evenly in the logarithm, and independently', () => {
    const shares = Array.from({ length: 400 }, (_, k) =>
      drawn(`s${k}`).map((value, j) => Math.log(value / DRAWS[j].min) / Math.log(DRAWS[j].max / DRAWS[j].min)),
    );
    expect(shares.flat().filter((share) => share < 0 || share > 1)).toEqual([]);
    const quadrants = [0, 1, 2, 3].map(
      (q) => shares.filter(([a, b]) => 2 * Number(a > 0.5) + Number(b > 0.5) === q).length,
    );
    for (const count of quadrants) expect(Math.abs(count - 100)).toBeLessThan(30);
  });

  test('ignore capitals, spaces and how an accent is typed', () => {
    expect(drawn('  E\u0301VA   s12 ')).toEqual(drawn('éva s12'));
    expect(drawn('eva s12')).not.toEqual(drawn('éva s12'));
  });

  test('are made again where they give no valid model', () => {
    const [step] = homeworkOf([{ draws: [{ parameter: 'matrix.porosity', min: 0.7, max: 1.3 }] }]).exercise!.steps!;
    for (let k = 0; k < 20; k++)
      expect(scenarioAt(stepFor(step, `s${k}`), {}, {}).matrix.porosity).toBeLessThanOrEqual(1);
    expect(flawsOf({ ...homework, exercise: { ...homework.exercise!, steps: [step] } }, new Units())).toEqual([
      expect.stringContaining('The most rock porosity gives no valid model'),
    ]);
  });
});

describe('a code', () => {
  const handIn = { fingerprint, name: 'Zoë <b>王</b>', answers: [1.25e-7, 1, null] };
  const code = codeOf(handIn);
  const pasted = (text: string) => collect([{ name: 'mail', text }], fingerprint);

  test('is short, and gives back what went in', () => {
    expect(code.length).toBeLessThan(90);
    expect(handInOf(code)).toEqual(handIn);
  });

  test('is named as damaged if any one letter is lost or changed', () => {
    // The last letter has bits that mean nothing.
    for (let k = 0; k < code.length - 1; k++)
      for (const instead of ['', code[k] === 'Q' ? 'R' : 'Q']) {
        const { handIns, problems } = pasted(`${code.slice(0, k)}${instead}${code.slice(k + 1)}`);
        expect([handIns.length, problems.length], `letter ${k}`).toEqual([0, 1]);
      }
  });

  test('is named among good ones if it has lost its start', () => {
    expect(pasted(`${code}\n${code.slice(9)}`).problems).toEqual([
      expect.stringMatching(/^mail, line 2: .* is damaged/),
    ]);
  });

  test('is found in a mail that has wrapped and quoted it', () => {
    const text = `Dear all,\r\n> here: ${code.slice(0, 30)}\r\n> ${code.slice(30)}\r\nThanks`;
    expect(pasted(text)).toEqual({ handIns: [{ ...handIn, isRepeated: false }], problems: [] });
  });

  test('of other homework is named with its student, and a second try is flagged', () => {
    const foreign = codeOf({ ...handIn, name: 's2', fingerprint: fingerprintOf(steps.slice(1)) });
    const { handIns, problems } = pasted([code, code, foreign, codeOf({ ...handIn, answers: [] })].join('\n'));
    expect(problems).toEqual([expect.stringMatching(/line 3: the code of “s2” is for other homework/)]);
    expect(handIns.map(({ isRepeated }) => isRepeated)).toEqual([true, true]);
  });

  test("is read from a course system's zip, and from UTF-16", () => {
    const wide = new Uint8Array(Buffer.from(`\uFEFF${codeOf({ ...handIn, name: 's2' })}`, 'utf16le'));
    const zip = zipSync({ 'a/one.txt': strToU8(code), 'b/two.txt': wide, 'c/essay.txt': strToU8('I forgot') });
    const { handIns, problems } = collect(
      [...sourcesIn('all.zip', zip), ...sourcesIn('cut.zip', zip.slice(0, 50))],
      fingerprint,
    );
    expect(handIns).toHaveLength(2);
    expect(problems).toEqual(['c/essay.txt: there is no code in it.', 'cut.zip: there is no code in it.']);
  });
});

test('a fingerprint outlasts sharing and the mending of a tolerance, but not another model', () => {
  const reopened = fromLink(toLink(forStudents(homework), ''));
  expect(fingerprintOf(stepsAsWritten(reopened))).toBe(fingerprint);
  expect(fingerprintOf(stepsAsWritten({ ...homework, view: { step: 2, mesh: true } }))).toBe(fingerprint);
  const mended = { ...FLOW, explanation: 'So.', number: { ...FLOW.number, tolerance: 0.2 } };
  expect(fingerprintOf(homeworkOf([mended, { ...CHOICE, answer: 0 }, LOCATE]).exercise!.steps!)).toBe(fingerprint);
  expect(fingerprintOf(stepsAsWritten({ ...homework, matrix: { conductivity: 2e-6 } }))).not.toBe(fingerprint);
});

test('a released code is still marked right', () => {
  const read = (name: string) => readFileSync(new URL(`../corpus/v1/${name}`, import.meta.url), 'utf8');
  const released = stepsAsWritten(parseScenario(read('homework.json')));
  const { handIns, problems } = collect([{ name: 'code', text: read('homework.code') }], fingerprintOf(released));
  expect(problems).toEqual([]);
  const columns = columnsOf(released);
  const row = rowOf(
    columns,
    handIns[0],
    columns.map(({ step }) => rightAnswer(step, handIns[0].name)),
  );
  expect([row.total, row.outOf]).toEqual([4, 4]);
});

test('the sheet has each answer, right value and mark, and keeps text as text', () => {
  const name = '=HYPERLINK("x")';
  const exact = crackedFlow(...(drawn(name) as [number, number]));
  const columns = columnsOf(steps);
  const rights = [rightAnswer(steps[0], name), null, rightAnswer(steps[2], name)];
  const row = (answers) => rowOf(columns, { fingerprint, name, answers, isRepeated: false }, rights);
  const line = (y: number, from = 0, to = 100) => [
    [from, y],
    [to, y],
  ];
  const rows = [
    row([1.049 * exact, 1, line(34)]),
    row([1.051 * exact, 0, line(36)]),
    row([null, 7, line(30, 45, 55)]),
    row([line(1), line(1), 3]),
  ];
  expect(rows.map(({ total, outOf }) => `${total}/${outOf}`)).toEqual(['3/3', '0/3', '0/3', '0/3']);
  const sheet = markSheet(columns, rows);
  expect(sheet[0].slice(3, 5)).toEqual(['step 1 answer (L/s)', 'step 1 right (L/s)']);
  expect((sheet[1][4] as number) / (1000 * exact)).toBeCloseTo(1, 4);
  expect(toCsv(sheet)).toContain(`"'=HYPERLINK(""x"")"`);
  expect(toCsv(sheet)).toContain(`"'=1+1"`);
});

test("marking is never tighter than the model's error", () => {
  const step = { ...steps[0], number: { quantity: { kind: 'flow' as const }, tolerance: 1e-6 } };
  expect([1.019, 1.021].map((answer) => markOf(step, answer, { value: 1, error: 0.02 })!.isRight)).toEqual([
    true,
    false,
  ]);
});

test.each([
  [{ number: {} }, 'number: must have a quantity or a parameter'],
  [{ number: { quantity: { kind: 'probe', id: 'hole' } } }, 'number.within'],
  [{ number: { parameter: 'matrix.nothing' } }, 'number.parameter'],
  [{ ...FLOW, ...CHOICE }, 'may ask one thing'],
  [{ draws: [{ parameter: 'rock', min: 2, max: 1 }] }, 'draws[0].max'],
  [{ site: { ...LOCATE.site, boreholes: 0 } }, 'site.boreholes'],
])('%j is refused by its field', (step, words) => expect(() => homeworkOf([step])).toThrow(words));

test('a question follows its item when it is renamed, and is flagged when that is gone', () => {
  const asked = { number: { quantity: { kind: 'probe', id: 'hole' }, within: 0.1 }, hide: { readings: ['hole'] } };
  const [step] = homeworkOf([asked]).exercise!.steps!;
  const renamed = stepAfter(step, homework, 'probes', 'hole', 'P1');
  expect([renamed.number!.quantity!.id, renamed.hide!.readings]).toEqual(['P1', ['P1']]);
  expect(stepAfter(steps[0], homework, 'fractures', 'crack', 'joint').draws![1].of).toBe('joint');
  expect(flawsOf(homeworkOf([renamed]), new Units())).toEqual([expect.stringContaining('no longer has the number')]);
  expect(rightAnswer(renamed)).toBeNull();
});

describe('fissure page', () => {
  const saved = (scenario: object, ...flags: string[]) => {
    const out = scratchFile('page.html');
    const { status, stderr } = fissure(
      'page',
      scratchFile('in.json', JSON.stringify(scenario)),
      '--out',
      out,
      ...flags,
    );
    expect([status, stderr]).toEqual([0, '']);
    return { out, page: readFileSync(out, 'utf8') };
  };

  test("writes one file of under 4 MB, in which the user's text stays text", () => {
    const scenario = { version: 1, ...CRACKED, title: "</script><script>alert(1)</script><!-- $& $' " };
    const { out, page } = saved(scenario);
    expect(Buffer.byteLength(page)).toBeLessThan(4e6);
    expect(page).not.toContain('<script>alert');
    expect(parseScenario(scenarioInPage(page))).toEqual(parseScenario(scenario));
    expect(JSON.parse(fissure('solve', out, '--json').stdout).flow / crackedFlow(1e-6, 4e-4)).toBeCloseTo(1, 5);
  });

  test('gives an exercise as students meet it, unless it is for the teacher', () => {
    const viewOf = (...flags: string[]) => parseScenario(scenarioInPage(saved(homework, ...flags).page)).view;
    expect([viewOf()?.present, viewOf('--teacher')?.present]).toEqual([true, undefined]);
  });

  test('warns when a picture takes it over 4 MB', () => {
    const corners = [0, 1, 2].map((k) => [k % 2, k >> 1]);
    const view = { backdrop: { image: `data:image/png;base64,${'A'.repeat(1e6)}`, corners } };
    const file = scratchFile('in.json', JSON.stringify({ version: 1, ...CRACKED, view }));
    expect(fissure('page', file, '--out', scratchFile('page.html'))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/The page has 4\.\d MB.*shrinks its picture/),
    });
  });

  test('asks where to write', () => {
    expect(fissure('page', scratchFile('in.json', '{}'))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--out'),
    });
  });
});
