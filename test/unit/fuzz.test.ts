// A valid file gives back what was written, and solves. Whatever else is put in, out comes an answer or an InputError.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { importText } from '../../src/io/import';
import { Ambiguity, ANSWERS, type Answers } from '../../src/io/import/reading';
import { decodeText } from '../../src/io/text';
import { InputError } from '../../src/scenario/errors';
import { GALLERY_NAMES, galleryScenario } from '../../src/scenario/gallery';
import { fromLink, toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { expectClose, run } from '../support/cases';
import { FILES } from '../support/fractureFiles';
import { FORMATS, randomFile } from '../support/randomFiles';

/** Null if it is refused, with a reason. */
function unlessRefused<Value>(work: () => Value) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message.length).toBeGreaterThan(10);
    return null;
  }
}

const onSmallMesh = (scenario) => ({ ...scenario, mesh: { unknowns: 300 } });

/** Answers a question only once it is asked, as a user does. */
function importAnswering(text: string, truth: Answers, given: Answers = {}) {
  try {
    return importText(text, given).scenario;
  } catch (error) {
    if (!(error instanceof Ambiguity) || error.topic in given) throw error;
    return importAnswering(text, truth, { ...given, [error.topic]: truth[error.topic] });
  }
}

/** The same shape, with each number free to differ by round-off. */
const roughly = (value) =>
  typeof value === 'number'
    ? expect.closeTo(value, 8)
    : typeof value === 'string'
      ? value
      : Array.isArray(value)
        ? value.map(roughly)
        : Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, roughly(inner)]));

describe.each(FORMATS)('valid %s', (format) => {
  function forFiles(count: number, check: (scenario, file: ReturnType<typeof randomFile>) => void) {
    for (let seed = 1; seed <= count; seed++) {
      const file = randomFile(format, seed);
      try {
        check(importAnswering(decodeText(file.bytes), file.answers), file);
      } catch (cause) {
        throw new Error(`Seed ${seed} wrote:\n${file.text}`, { cause });
      }
    }
  }

  test('files give back what was written', () => {
    forFiles(200, (scenario, { fractures, domain }) => {
      expect(scenario.fractures).toMatchObject(roughly(fractures));
      if (domain) expect(scenario.domain).toMatchObject(domain);
    });
  });

  test('files come through a scenario file and a link unchanged', () => {
    forFiles(10, (scenario) => {
      for (const text of [JSON.stringify(scenario), toLink(scenario, 'https://example.org/')])
        expect(importText(text).scenario).toEqual(scenario);
    });
  });

  test('files solve, and the budget closes', () => {
    forFiles(10, (scenario) => {
      const { left, right } = run(onSmallMesh(scenario)).boundaries;
      expect(left.inflow).toBeGreaterThan(0);
      expectClose(-right.inflow, left.inflow, 1e-6);
    });
  });
});

/** A reader that refuses everything must not pass, so `leastShare` of the inputs must be accepted, and some of those solve. */
function expectScenarioOrRefusal<Input>(
  inputs: fc.Arbitrary<Input>,
  read: (input: Input) => object,
  { numRuns = 1000, leastShare = 0, solves = 10 } = {},
) {
  let [accepted, solved] = [0, 0];
  const property = fc.property(inputs, (input) => {
    const scenario = unlessRefused(() => read(input));
    if (!scenario) return;
    expect(parseScenario(JSON.stringify(scenario))).toHaveProperty('version', 1);
    if (++accepted > solves) return;
    const solution = unlessRefused(() => solve(parseScenario(onSmallMesh(scenario))));
    if (!solution) return;
    expect(solution.result.flow).toSatisfy(Number.isFinite);
    solved++;
  });
  fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  expect(accepted / numRuns).toBeGreaterThanOrEqual(leastShare);
  if (leastShare > 0) expect(solved).toBeGreaterThanOrEqual(solves / 2);
}

const SCRAPS = [
  '',
  '\n',
  ',',
  ';',
  '\t',
  ' ',
  '"',
  '#',
  '{',
  '}',
  '[',
  ']',
  '-',
  '.',
  '0',
  '1e308',
  '1e-320',
  '9'.repeat(30),
  'NaN',
  'null',
  '__proto__',
  'BEGIN FRACTURE\n',
];

/** The text with a few stretches replaced. */
const damaged = (text: string) =>
  fc
    .array(
      fc.tuple(fc.nat(text.length), fc.nat(8), fc.oneof(fc.constantFrom(...SCRAPS), fc.string({ maxLength: 3 }))),
      { minLength: 1, maxLength: 4 },
    )
    .map((edits) =>
      edits.reduce((whole, [at, length, scrap]) => whole.slice(0, at) + scrap + whole.slice(at + length), text),
    );

const answers = fc.record(
  Object.fromEntries(Object.entries(ANSWERS).map(([topic, allowed]) => [topic, fc.constantFrom(...allowed)])),
  { requiredKeys: [] },
);

test.each(Object.entries(FILES))('damaged %s', (_, text) => {
  expectScenarioOrRefusal(fc.tuple(damaged(text), answers), ([content, given]) => importText(content, given).scenario, {
    leastShare: 0.02,
  });
});

// A slip that keeps the syntax reaches the geometry, which heavier damage seldom does.
test.each(Object.entries(FILES))('%s with one digit mistyped', (_, text) => {
  const places = [...text.matchAll(/\d/g)].map(({ index }) => index);
  expectScenarioOrRefusal(
    fc.tuple(fc.constantFrom(...places), fc.nat(9)),
    ([at, digit]) => importText(text.slice(0, at) + digit + text.slice(at + 1), { coordinates: 'metres' }).scenario,
    { numRuns: 100, leastShare: 0.5 },
  );
});

test('arbitrary bytes', () => {
  expectScenarioOrRefusal(fc.uint8Array({ maxLength: 200 }), (bytes) => importText(decodeText(bytes)).scenario);
});

test('damaged and invented links', () => {
  const link = toLink(galleryScenario('crack-and-fault'), '');
  const invented = fc
    .uint8Array({ maxLength: 300 })
    .map((bytes) => `#s=${Buffer.from([1, ...bytes]).toString('base64url')}`);
  expectScenarioOrRefusal(fc.oneof(damaged(link), invented), fromLink);
});

test('scenarios with one value replaced', () => {
  const paths = (value): string[][] =>
    value && typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => [[key], ...paths(inner).map((path) => [key, ...path])])
      : [];
  const texts = GALLERY_NAMES.map((name) => JSON.stringify(galleryScenario(name)));
  const replacement = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.double(), fc.constantFrom(0, -1, [], [[]], {}));
  expectScenarioOrRefusal(
    fc.tuple(fc.constantFrom(...texts), fc.nat(), replacement),
    ([text, pick, value]) => {
      const scenario = JSON.parse(text);
      const all = paths(scenario);
      const path = all[pick % all.length];
      path.slice(0, -1).reduce((inner, key) => inner[key], scenario)[path.at(-1)!] = value;
      return parseScenario(JSON.stringify(scenario));
    },
    { numRuns: 3000, leastShare: 0.05 },
  );
});

test('expressions', () => {
  const token = fc.constantFrom(
    ...'x y z pi e 1 2.5 1e9 . + - * / ^ ( ) , sin( max( constructor __proto__ ` ; = ['.split(' '),
    ' ',
  );
  const source = fc.oneof(
    fc.array(token, { maxLength: 12 }).map((tokens) => tokens.join('')),
    fc.string(),
  );
  const scenario = galleryScenario('crack-and-fault');
  expectScenarioOrRefusal(source, (head) => parseScenario({ ...scenario, boundaries: [{ on: 'all', head }] }), {
    numRuns: 3000,
    leastShare: 0.02,
  });
});
