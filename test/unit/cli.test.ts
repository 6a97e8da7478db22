import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { conductor, expectClose, unitBox } from '../support/cases';
import { BIN, fissure, scratchFile, startServer } from '../support/cli';
import { stack } from '../support/crowds';
import { LONG } from '../support/long';

const scenario = unitBox(2, {
  title: 'Test',
  fractures: [
    conductor(
      [
        [0, 0.3],
        [1, 0.3],
      ],
      2,
    ),
  ],
  probes: [
    {
      id: 'p',
      points: [
        [0.25, 0.5],
        [9, 9],
      ],
    },
  ],
});
const file = scratchFile('scenario.json', JSON.stringify(scenario));

test('solve prints the result of the contract', () => {
  const { status, stdout } = fissure('solve', file, '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    converged: true,
    unknowns: expect.any(Number),
    iterations: expect.any(Number),
    seconds: {
      mesh: expect.any(Number),
      assemble: expect.any(Number),
      solve: expect.any(Number),
      total: expect.any(Number),
    },
    boundaries: {
      left: { inflow: expect.closeTo(3, 5), meanHead: 1 },
      right: { inflow: expect.closeTo(-3, 5), meanHead: 0 },
    },
    imbalance: expect.closeTo(0, 6),
    probes: { p: [expect.closeTo(0.75, 5), null] },
    warnings: [],
  });
  expect(fissure('solve', file).stdout).toMatch(/^Test\n\nConverged[^]*left +3 +1\n/);
});

test('solve takes the link that link prints', () => {
  const link = fissure('link', file, '--base', 'https://example.org/f/').stdout.trim();
  expect(link).toMatch(/^https:\/\/example\.org\/f\/#s=/);
  expectClose(JSON.parse(fissure('solve', link, '--json').stdout).boundaries.left.inflow, 3, 1e-5);
});

test.each([
  [
    ['solve', scratchFile('bad.json', JSON.stringify({ ...scenario, matrix: { conductivity: 'high' } }))],
    /matrix\.conductivity: must be/,
  ],
  [['solve', 'missing.json'], /Cannot read missing\.json: no such file/],
  [['solve', 'http://x/#s=AQAAAAAAAA'], /damaged/],
  [['solve'], /Expected one FILE/],
  [['solve', file, '--jsno'], /Unknown option '--jsno'/],
  [['slove'], /Unknown command "slove"/],
  [['--port', 'abc'], /--port: must be/],
])('bad input exits with 2: %j', (args, message) => {
  expect(fissure(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('the server gives the built files and nothing else', async () => {
  const { address, stop } = await startServer();
  try {
    const { port } = new URL(address);
    const statusOf = async (path: string) =>
      (await once(get({ host: '127.0.0.1', port, path }), 'response'))[0].resume().statusCode;
    expect(await statusOf('/?embed')).toBe(200);
    for (const path of ['/../cli/fissure.js', '/%2e%2e/%2e%2e/package.json', '/%', '/assets'])
      expect(await statusOf(path)).toBe(404);
  } finally {
    stop();
  }
});

test('verify prints rows under the names of the reference', () => {
  expect(JSON.parse(fissure('verify', 'cao', '--variant', 'p1', '--n', '4', '--json').stdout)).toEqual([
    // The conduit's H1 error is printed in Cao's Table 4.1.
    {
      study: 'cao',
      variant: 'p1',
      n: 4,
      matrixL2: expect.any(Number),
      matrixH1: expect.any(Number),
      fractureL2: expect.any(Number),
      fractureH1: expect.closeTo(3.867, 3),
    },
  ]);
  expect(fissure('verify', 'cao', '--n', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^n: must be whole numbers from 2/),
  });
  expect(fissure('verify', 'cao', '--variant', 'q1')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/allowed are p1, p2/),
  });
});

test('upscale prints the tensor of a block with a crack along x', () => {
  const [[xx, xy], [, yy]] = JSON.parse(fissure('upscale', file, '--json').stdout).conductivity;
  expectClose(xx, 3, 1e-4);
  expectClose(yy, 1, 1e-2);
  expect(xy).toBeCloseTo(0, 4);
});

test.each(['solve', 'link', 'verify', 'upscale', 'import', 'export'])('%s has its own help', (command) => {
  expect(fissure(command, '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: fissure ${command} `),
  });
});

test('solve says how long a long solve may take, before it starts', LONG, async () => {
  const long = scratchFile('long.json', JSON.stringify(unitBox(3, { fractures: stack(3, 5000) })));
  const child = spawn(process.execPath, [BIN, 'solve', long], { stdio: ['ignore', 'ignore', 'pipe'] });
  const [said] = await once(child.stderr, 'data');
  child.kill();
  expect(String(said)).toMatch(/needs about [\d,]+ unknowns, and perhaps \d+ minutes\. The network method/);
});
