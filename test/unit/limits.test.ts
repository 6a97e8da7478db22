// Each runs with a small heap and a deadline, so a refusal that comes after the allocation fails.
import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { unitBox } from '../support/cases';
import { BIN, scratchFile } from '../support/cli';
import { LONG } from '../support/long';

const file = (text: string) => scratchFile('input', text);
const scenario = (changes: object) => file(JSON.stringify({ ...unitBox(2, {}), ...changes }));
const withHead = (head: string) => scenario({ boundaries: [{ on: 'all', head }] });
const set = (count: number, value: number) => ({
  count,
  size: { distribution: 'fixed', value },
  aperture: { distribution: 'fixed', value: 1e-4 },
});

function hugeFile() {
  const path = file('');
  truncateSync(path, 3e9);
  return path;
}

const bomb = () =>
  file(
    `https://example.org/#s=${Buffer.concat([Buffer.from([1, 0, 0, 0, 0]), deflateRawSync(Buffer.alloc(1e8, 32))]).toString('base64url')}`,
  );

test.each([
  ['a huge file', 'import', hugeFile, /limit of 64 MB/],
  ['a link that inflates without end', 'solve', bomb, /limit of 16 MB/],
  ['too many fractures in a table', 'import', () => file('1,0,0,1,1\n'.repeat(60_000)), /50000 fractures/],
  ['too many vertices', 'import', () => file('1,2,3\n'.repeat(3e6)), /1000000 vertices/],
  ['too many fractures in sets', 'solve', () => scenario({ sets: [set(40_000, 0.01), set(40_000, 0.01)] }), /50,?000/],
  ['too many crossings', 'solve', () => scenario({ sets: [set(20_000, 1)] }), /cross/],
  ['too many unknowns', 'solve', () => scenario({ mesh: { unknowns: 1e9 } }), /mesh.unknowns.*3000000/],
  ['too fine a grid', 'solve', () => scenario({ mesh: { cells: [1e5, 1e5] } }), /mesh.cells/],
  [
    'too many samples',
    'solve',
    () => scenario({ probes: [{ from: [0, 0], to: [1, 1], samples: 1e9 }] }),
    /samples.*200000/,
  ],
  ['a long expression', 'solve', () => withHead(`${'1+'.repeat(1e5)}1`), /head.*1,?000/],
  ['a deep expression', 'solve', () => withHead(`${'('.repeat(400)}1${')'.repeat(400)}`), /head.*40/],
  ['deeply nested JSON', 'solve', () => file(`{"title":${'['.repeat(1e6)}${']'.repeat(1e6)}}`), /./],
])('%s is refused', LONG, (_, command, input, message) => {
  const { status, stderr } = spawnSync(process.execPath, ['--max-old-space-size=256', BIN, command, input()], {
    encoding: 'utf8',
    timeout: 30_000,
  });
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
