import { expect, test } from 'vitest';
import type { Outlet, TracerResult } from '../../src/core/results/tracerResult';
import { describeScatter, outletsOf } from '../../src/io/outlets';
import { concentrationUnit } from '../../src/io/readable';
import { breakthroughSeries, outletsDrawn } from '../../src/ui/charts/breakthroughCurves';
import { asGood } from '../../src/ui/explore/asGood';

const times = [0, 1, 10, 100, 1000];
const curve = [0, 0, 2e-3, 1e-3, 1e-9];
const outlet = (recovery: number): Outlet => ({
  flow: 1,
  firstArrival: recovery > 0 ? 5 : null,
  halfTime: recovery > 0 ? 7 : null,
  peakTime: recovery > 0 ? 10 : null,
  peak: recovery > 0 ? 2e-3 : 0,
  recovery,
  uncertainty: curve.map((value) => value / 10),
});

function tracerWith(boundaries: Record<string, number>, wells: Record<string, number> = {}): TracerResult {
  const each = <Value>(shares: Record<string, number>, make: (share: number) => Value) =>
    Object.fromEntries(Object.entries(shares).map(([id, share]) => [id, make(share)]));
  return {
    times,
    boundaries: each(boundaries, () => curve),
    wells: each(wells, () => curve),
    outlets: { boundaries: each(boundaries, outlet), wells: each(wells, outlet) },
    mass: { entered: [], left: [], decayed: [], matrix: [], zones: {}, fractures: {} },
    particles: 12_000,
    error: 0.0312,
  };
}

test('a well and a boundary with one id are told apart', () => {
  expect(outletsOf(tracerWith({ a: 0.2 }, { a: 0.8 })).map(({ name, recovery }) => [name, recovery])).toEqual([
    ['a', 0.8],
    ['a (boundary)', 0.2],
  ]);
});

test('the scatter is rounded up, and is not claimed where there is no curve', () => {
  expect(describeScatter(tracerWith({ a: 1 }))).toMatch(/^12,000 particles.* 4% of the highest peak/);
  expect(describeScatter(tracerWith({ a: 0 }))).toBe('12,000 particles');
});

test('of too many outlets, the measured and the largest are drawn, in their own order', () => {
  const tracer = tracerWith({ a: 0, b: 0.01, c: 0.02, d: 0.1, e: 0.3, f: 0.2, g: 0.15, h: 0.12 });
  const drawn = outletsDrawn(tracer, [{ of: 'a', times: [1], concentrations: [1] }], 6);
  expect(drawn.map(({ id }) => id).join('')).toBe('adefgh');
});

test('logarithmic axes leave out the wait and stray particles, but no measurement that they can show', () => {
  const measured = [{ of: 'b', times: [0, 0.5, 20], concentrations: [0, 1e-9, 0] }];
  const axes = { time: 10, concentration: 1e-3, isLogTime: true, isLogConcentration: true };
  const [line, rings, ...others] = breakthroughSeries(times, outletsOf(tracerWith({ a: 0, b: 1 })), measured, axes);
  expect(others).toEqual([]);
  expect([line.colour, rings.colour]).toEqual([1, 1]);
  expect(line.points.flat()).toEqual([1, 2, 10, 1, 100, Number.NaN]);
  expect(line.spread?.[0]).toBeCloseTo(0.2);
  expect(rings.points.flat()).toEqual([0.05, 1e-6, 2, Number.NaN]);
});

test('a concentration is written in a unit that suits it', () => {
  expect([1, 0.02, 3e-5, 1e-12, 0].map((value) => concentrationUnit(value)[0])).toEqual([
    'kg/m³',
    'mg/L',
    'µg/L',
    'ng/L',
    'kg/m³',
  ]);
});

test('a band of angles is found though tracer never arrives at others', () => {
  const samples = [0, 5, 10, 15, 175].map((angle) => ({ setting: [angle], value: angle === 15 ? 9 : 1 }));
  expect(asGood(samples, -1, { word: 'early', gaps: 31 }).words).toMatch(/from 175° to 10° is as early/);
});
