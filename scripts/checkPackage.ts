// Installs the package elsewhere, from a tarball and from git (so from the last commit), and uses it as others would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { startServer } from '../test/support/cli';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const CORPUS = join(ROOT, 'test/corpus/v1');
const SCENARIO = join(CORPUS, 'along-least.json');
const FLOW = (1e-6 * 60 + (9.81 * 4e-4 ** 3) / 12e-6) * 0.1;

const PROGRAM = `import { fit, fromLink, parseScenario, solve, sweep, toLink, upscale } from 'fissure';
const scenario = parseScenario(${readFileSync(SCENARIO, 'utf8')});
const [flow]: number[] = [fromLink(toLink(scenario))].map(solve).map((result) => result.flow);
const [run] = sweep(scenario, { 'matrix.porosity': [0.2] }, { travelTimes: true });
const found: (number | undefined)[] = [run.result?.travelTimes?.median, upscale(scenario).conductivity[0][0]];
if (!found.every(Number.isFinite) || typeof fit !== 'function') throw new Error(String(found));
// @ts-expect-error The types are real ones, not any.
void scenario.fractures[0].nonsense;
console.log(flow);
`;

/** Solves the file that it is given, after checking how bad input is refused. */
const SOLVER = `import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { InputError, parseScenario, solve } from 'fissure';
assert.throws(() => solve({ version: 1 }), (error) => error instanceof InputError && 'path' in error.problems[0]);
console.log(JSON.stringify(solve(parseScenario(readFileSync(process.argv[2], 'utf8')))));
`;

const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'], maxBuffer: Infinity });
const assertFlow = (flow: number) => assert.ok(Math.abs(flow / FLOW - 1) < 1e-5, `the flow is ${flow}`);

/** Each link, given to the command, must answer as its file does when given to the function. */
function checkCorpus(project: string, bin: string) {
  writeFileSync(join(project, 'solver.js'), SOLVER);
  for (const name of readdirSync(CORPUS).filter((file) => file.endsWith('.link'))) {
    const link = readFileSync(join(CORPUS, name), 'utf8').trim();
    const [byCommand, byFunction] = [
      run(project, bin, 'solve', link, '--json'),
      run(project, process.execPath, 'solver.js', join(CORPUS, name.replace(/link$/, 'json'))),
    ].map((printed) => ({ ...JSON.parse(printed), seconds: null }));
    assert.ok(byCommand.converged, name);
    assert.deepEqual(byCommand, byFunction, name);
  }
}

/** Both commands need their worker, which is a file of its own in the package. */
function checkBatches(project: string, bin: string) {
  writeFileSync(join(project, 'runs.jsonl'), `${readFileSync(SCENARIO, 'utf8').trim()}\n`.repeat(2));
  const [solved, swept] = [
    run(project, bin, 'solve', 'runs.jsonl', '--lines'),
    run(project, bin, 'sweep', SCENARIO, '--vary', 'matrix.porosity', '--values', '0.1,0.2', '--json'),
  ].map((printed) =>
    printed
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
  assert.deepEqual([solved.length, swept.length], [2, 2]);
  for (const { flow } of [...solved, ...swept.map(({ result }) => result)]) assertFlow(flow);
}

/** The saved page is made from the built app, which the package must carry. */
function checkPage(project: string) {
  run(project, 'npx', '--no', 'fissure', 'page', SCENARIO, '--out', 'page.html');
  const page = readFileSync(join(project, 'page.html'), 'utf8');
  assert.match(page, /^<!doctype html>/i);
  assert.ok(page.length > 500_000, 'the page holds the app');
}

async function check(source: string, scratch: string) {
  const project = mkdtempSync(join(scratch, 'user-'));
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  writeFileSync(join(project, 'use.ts'), PROGRAM);
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source);
  const bin = join(project, 'node_modules/.bin/fissure');
  assertFlow(JSON.parse(run(project, bin, 'solve', SCENARIO, '--json')).flow);
  run(project, join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'use.ts');
  assertFlow(Number(run(project, process.execPath, 'use.js')));
  checkCorpus(project, bin);
  checkBatches(project, bin);
  checkPage(project);
  const { address, stop } = await startServer(bin);
  try {
    const script = /src="([^"]+index[^"]+\.js)"/.exec(await (await fetch(address)).text())![1];
    for (const path of [script, 'scenario.schema.json'])
      assert.ok((await (await fetch(address + path)).text()).length > 1000, path);
  } finally {
    stop();
  }
  console.log(`Works when installed from ${source}`);
}

const scratch = mkdtempSync(join(tmpdir(), 'fissure-package-'));
try {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1)!;
  await check(join(scratch, tarball), scratch);
  await check(`git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`, scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
