// The files and links in test/corpus were made by released versions. Add to them, and never change one.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { solve } from '../../src/core/solve';
import { scenarioJsonSchema } from '../../src/scenario/jsonSchema';
import { fromLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { scenarioSchema } from '../../src/scenario/schema';
import { withoutBackdrops } from '../../src/scenario/site/backdrop';
import { expectClose } from '../support/cases';

const folder = new URL('../corpus/v1/', import.meta.url);
const read = (name: string) => readFileSync(new URL(name, folder), 'utf8');
const names = readdirSync(folder).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);

test.each(names)('%s opens whole, as a file and as a link, and solves', (name) => {
  const scenario = parseScenario(read(`${name}.json`));
  expect(scenario).toMatchObject(JSON.parse(read(`${name}.json`)));
  expect(fromLink(read(`${name}.link`))).toEqual(withoutBackdrops(scenario));
  const { result } = solve(scenario);
  expect(result.converged).toBe(true);
  // These share a block with an open crack along the flow, which shows that the units and defaults still hold.
  if (name.startsWith('along')) expectClose(result.flow, (1e-6 * 60 + (9.81 * 4e-4 ** 3) / 12e-6) * 0.1, 1e-5);
  if (name.startsWith('conduit')) expectClose(result.flow, (1e-6 * 40 + 1e-4) * 60 * 0.1, 1e-5);
});

test('an autosave opens whole', async () => {
  const stored = JSON.parse(read('autosave.storage'));
  vi.stubGlobal('window', { localStorage: Object.defineProperty(stored, 'getItem', { value: (key) => stored[key] }) });
  vi.stubGlobal('location', { search: '', hash: '' });
  const { listWork, readWork, scenarioIn } = await import('../../src/state/savedWork');
  const reopened = await Promise.all((await listWork()).map(async ({ id }) => scenarioIn((await readWork(id))!)));
  vi.unstubAllGlobals();
  expect(reopened).toEqual([parseScenario(read('along-two-grid.json'))]);
});

const declared = (schema, path = ''): string[] => [
  ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
    `${path}.${key}`,
    ...declared(inner, `${path}.${key}`),
  ]),
  ...[schema.items ?? [], schema.oneOf ?? [], schema.anyOf ?? []].flat().flatMap((inner) => declared(inner, path)),
];

const used = (value, path = ''): string[] =>
  Array.isArray(value)
    ? value.flatMap((item) => used(item, path))
    : Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, inner]) => [
        `${path}.${key}`,
        ...used(inner, `${path}.${key}`),
      ]);

test('the JSON Schema describes its fields, and writing out its defaults changes no answer', () => {
  const schema = scenarioJsonSchema();
  const filled = (value, node) => {
    if (Array.isArray(value)) return value.map((item) => (node.items ? filled(item, node.items) : item));
    const { properties } =
      node.oneOf?.find((option) =>
        Object.entries(option.properties).some(([key, field]) => field.const && field.const === value[key]),
      ) ?? node;
    if (!properties) return value;
    for (const field of Object.values(properties)) expect(field.description).toMatch(/\w.*\.$/);
    const entries = Object.entries(properties).map(([key, field]) => [
      key,
      key in value ? filled(value[key], field) : field.default,
    ]);
    return Object.fromEntries(entries.filter(([, inner]) => inner !== undefined));
  };
  const least = { ...JSON.parse(read('along-least.json')), mesh: {}, view: {}, probes: [{ from: [0, 0], to: [9, 9] }] };
  least.fractures[0].points[1] = [60, 40];
  const whole = filled(least, schema);
  expect(whole).toMatchObject({ matrix: { porosity: 0.1 }, fractures: [{ xi: 1 }], mesh: { unknowns: 20_000 } });
  const [plain, written] = [least, whole].map((scenario) => ({
    ...solve(parseScenario(scenario)).result,
    seconds: null,
  }));
  expect(written).toEqual(plain);
});

test('the corpus uses every field of the format', () => {
  const covered = new Set(names.flatMap((name) => used(JSON.parse(read(`${name}.json`)))));
  const fields = declared(z.toJSONSchema(scenarioSchema, { io: 'input' }));
  expect(fields.length).toBeGreaterThan(100);
  expect(fields.filter((field) => !covered.has(field))).toEqual([]);
});
