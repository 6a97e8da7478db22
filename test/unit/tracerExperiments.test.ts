import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { measure, measureWithNoise, realise } from '../../src/experiments/measure';
import { upscale } from '../../src/experiments/upscale';
import { readMeasurements } from '../../src/io/import/measurements';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { withoutTracer } from '../../src/scenario/vary';
import { sweepScale } from '../../src/ui/explore/sweepScale';
import { expectClose } from '../support/cases';
import { fissure, scratchFile } from '../support/cli';

/** The water moves at 1e-4 m/s, so the spill's middle leaves after 8e5 s. */
const column = (end = 2e6, outlet = 'out') => ({
  version: 1,
  domain: { shape: 'box', min: [0, 0], max: [100, 20] },
  matrix: { conductivity: 1e-3, porosity: 0.1, dispersivity: 0.5 },
  boundaries: [
    { id: 'in', on: 'xmin', head: 1 },
    { id: outlet, on: 'xmax', head: 0 },
  ],
  tracer: { end, particles: 3000, releases: [{ at: [20, 10], mass: 2 }] },
  observations: [{ of: outlet, times: [1e5], concentrations: [0] }],
  mesh: { unknowns: 500 },
});
const fileOf = (input: object) => scratchFile('scenario.json', JSON.stringify(input));

test("a sweep reads an outlet's times, peak and recovery", () => {
  const [first, half, peakTime, peak, recovery] = (
    ['firstArrival', 'halfTime', 'peakTime', 'peak', 'recovery'] as const
  ).map((kind) => measure(parseScenario(column()), { kind, id: 'out' })!);
  const spread = Math.sqrt(2 * 0.5 * 80) / 1e-4;
  expect(first).toBeLessThan(half);
  expectClose(half, 8e5 - 1.18 * spread, 0.05);
  expectClose(peakTime, 8e5, 0.08);
  expect(peak).toBe(solve(parseScenario(column())).result.tracer?.outlets.boundaries.out.peak);
  expectClose(recovery, 1, 1e-3);
});

test('what has not arrived has no time, which is not the same as no answer', () => {
  const early = parseScenario(column(1e5));
  for (const id of ['out', 'in', 'constructor']) {
    expect(measure(early, { kind: 'firstArrival', id })).toBe(Infinity);
    expect(measure(early, { kind: 'recovery', id })).toBe(0);
  }
  expect(measure(withoutTracer(early), { kind: 'firstArrival', id: 'out' })).toBeNull();
  expect(realise(early, 1, { kind: 'peakTime', id: 'out' }).watched).toBe(Infinity);
});

test('a peak that has not passed has no time, though the front has one', () => {
  const rising = parseScenario(column(6.5e5));
  expect(measure(rising, { kind: 'peakTime', id: 'out' })).toBe(Infinity);
  expect(measure(rising, { kind: 'firstArrival', id: 'out' })).toBeLessThan(6e5);
});

test('work that reads only the flow never looks at the tracer', () => {
  const tracer = new Proxy({ end: 1 }, { get: () => expect.unreachable('The tracer was read.') });
  const scenario = { ...parseScenario(column()), tracer };
  expectClose(measure(scenario, { kind: 'flow' })!, 2e-4, 1e-6);
  expectClose(realise(scenario, 1).flow!, 2e-4, 1e-6);
  expectClose(upscale(scenario).conductivity[0][0], 1e-3, 1e-4);
});

test('solve sums a tracer up, and writes curves that balance and can be read back', () => {
  const out = scratchFile('curves.csv');
  const { stdout } = fissure('solve', fileOf(column(2e6, '=out')), '--curves', out);
  expect(stdout).toMatch(/Tracer: 3,000 particles, which scatter[^]*2 kg has entered[^]*\n=out +\d.* 100%/);
  const text = readFileSync(out, 'utf8');
  const [header, ...lines] = text.trim().split('\r\n');
  expect(header).toMatch(
    /^time \(s\),"'=out concentration \(kg\/m3\)","'=out uncertainty \(kg\/m3\)",entered \(kg\),left/,
  );
  const rows = lines.map((line) => line.split(',').map(Number));
  for (const [, , , entered, ...parts] of rows) expect(parts.reduce((a, b) => a + b)).toBeCloseTo(entered, 6);
  expect(readMeasurements(text, {}, 'concentrations')).toMatchObject({
    series: [{ values: rows.map((row) => expect.closeTo(row[1], 9)) }],
  });
});

test('solve lists an idle well, and writes its curve', () => {
  const out = scratchFile('idle.csv');
  expect(fissure('solve', 'test/data/numbers/idle-well.json', '--curves', out).stdout).toMatch(/\nw +\d.* 1 +0%/);
  const [header, ...lines] = readFileSync(out, 'utf8')
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  expect(header[1]).toMatch(/^w\b/);
  expect(Number(lines.at(-1)![1])).toBeCloseTo(1, 3);
});

test('solve says when nothing arrives', () => {
  const file = fileOf(column(1e5));
  expect(fissure('solve', file).stdout).toMatch(/2 kg remains.\nNone reaches a well or a boundary by the end/);
});

test("a sweep's noise covers what a crack that does not matter does to a tracer, or to a pumped level", () => {
  const turned = (scenario, centre, reach, quantity) =>
    sweepScale(
      [0.3, 1.2, 2].map((angle) => {
        const points = [-reach, reach].map((r) => [centre[0] + r * Math.cos(angle), centre[1] + r * Math.sin(angle)]);
        const fractures = [{ id: 'crack', points, aperture: 5e-3 }];
        return measureWithNoise(parseScenario({ ...scenario, fractures }), quantity)!;
      }),
    );
  const arrival = turned(column(), [50, 10], 0.2, { kind: 'halfTime', id: 'out' });
  expect(arrival.isAlike).toBe(true);
  expect(arrival.noise).toBeLessThan(6e4);
  const pumped = { ...galleryScenario('pumping-test'), mesh: { unknowns: 3000 } };
  const level = turned(pumped, [0, 0], 60, { kind: 'answer' });
  expect(level.isAlike).toBe(true);
  expect(level.range[1] - level.range[0]).toBeGreaterThan(0.05);
  expect(turned(pumped, [0, 0], 60, { kind: 'probe', id: 'piezometer' }).isAlike).toBe(false);
});
