// The files and links in test/corpus were made by released versions. Add to them, and never change one.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { solve } from '../../src/core/solve';
import { fromLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { scenarioSchema } from '../../src/scenario/schema';
import { expectClose } from '../support/cases';

const folder = new URL('../corpus/v1/', import.meta.url);
const read = (name: string) => readFileSync(new URL(name, folder), 'utf8');
const names = readdirSync(folder).flatMap((file) => /^(.*)\.json$/.exec(file)?.[1] ?? []);

test.each(names)('%s opens whole, as a file and as a link, and solves', (name) => {
  const scenario = parseScenario(read(`${name}.json`));
  expect(scenario).toMatchObject(JSON.parse(read(`${name}.json`)));
  expect(fromLink(read(`${name}.link`))).toEqual(scenario);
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
  const { reopen, savedWork } = await import('../../src/state/autosave');
  const reopened = savedWork().map(reopen);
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

test('the corpus uses every field of the format', () => {
  const covered = new Set(names.flatMap((name) => used(JSON.parse(read(`${name}.json`)))));
  const fields = declared(z.toJSONSchema(scenarioSchema, { io: 'input' }));
  expect(fields.length).toBeGreaterThan(100);
  expect(fields.filter((field) => !covered.has(field))).toEqual([]);
});
