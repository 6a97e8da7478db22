// Whatever is put in, out comes a scenario or an InputError.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { importText } from '../../src/io/import';
import { ANSWERS } from '../../src/io/import/reading';
import { decodeText } from '../../src/io/text';
import { InputError } from '../../src/scenario/errors';
import { GALLERY_NAMES, galleryScenario } from '../../src/scenario/gallery';
import { fromLink, toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { FILES } from '../support/fractureFiles';

function expectScenarioOrRefusal<Input>(inputs: fc.Arbitrary<Input>, read: (input: Input) => object, numRuns = 1000) {
  const property = fc.property(inputs, (input) => {
    let scenario: object;
    try {
      scenario = read(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message.length).toBeGreaterThan(10);
      return;
    }
    expect(parseScenario(JSON.stringify(scenario))).toHaveProperty('version', 1);
  });
  fc.assert(property, { seed: 1, numRuns });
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
  expectScenarioOrRefusal(fc.tuple(damaged(text), answers), ([content, given]) => importText(content, given).scenario);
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
    3000,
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
  expectScenarioOrRefusal(source, (head) => parseScenario({ ...scenario, boundaries: [{ on: 'all', head }] }), 3000);
});
