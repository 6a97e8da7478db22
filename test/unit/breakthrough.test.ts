import { expect, test } from 'vitest';
import type { Outlet, TracerResult } from '../../src/core/results/tracerResult';
import { describeScatter, outletsOf } from '../../src/io/outlets';
import { concentrationUnit, Units } from '../../src/io/readable';
import { arrivalRows, arrivalUnits, whyNothing } from '../../src/ui/charts/arrivalWords';
import { breakthroughSeries, outletsDrawn, referenceCurves } from '../../src/ui/charts/breakthroughCurves';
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
  const spiked = tracerWith({ a: 1 });
  spiked.outlets.boundaries.a.isPeakUnresolved = true;
  expect(describeScatter(spiked)).toBe('12,000 particles, with a peak that is too sharp to show');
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

test('the table has one unit for each quantity, and no figure that noise or decay has made', () => {
  const tracer = tracerWith({ a: 0.5 });
  const [plain] = outletsOf(tracer);
  const changes = [
    { peak: 0.85e-6, curve: [0, 0, 0.85e-6, 0, 0], uncertainty: [0, 0, 0, 0, 0] },
    { peak: 2e-7, curve: [0, 0, 2e-7, 1e-7, 1.9e-7], uncertainty: [0, 0, 2e-8, 1e-8, 2e-8] },
    { uncertainty: curve, recovery: 0.002 },
    { peak: 7e-271, recovery: 1e-265 },
    { peak: 5e-7, curve: [0, 0, 5e-7, 0, 0], uncertainty: [0, 0, 4e-7, 0, 0], isPeakUnresolved: true },
  ];
  const decaying = { ...tracer, mass: { ...tracer.mass, entered: [1], decayed: [0.5] } };
  const outlets = changes.map((change) => ({ ...plain, ...change }));
  const wells = Object.fromEntries(outlets.map((own, k) => [k, own]));
  const curves = Object.fromEntries(outlets.map((own, k) => [k, own.curve]));
  const run = { tracer: { ...decaying, wells: curves, outlets: { wells, boundaries: {} } }, end: 1000 };
  const rows = arrivalRows(outlets, run, new Units(), arrivalUnits(run, new Units()));
  expect(
    rows.map((row) => row.map((entry) => ('words' in entry ? entry.words : entry.figure + (entry.unit ?? '')))),
  ).toEqual([
    ['5s', '0.85µg/L', '10s', '50%'],
    ['5s', '0.2µg/L', 'the end', '50%'],
    ['too few particles to tell', '< 1%'],
    ['decays before it arrives'],
    ['5s', '> 0.5µg/L', '10s', '50%'],
  ]);
});

test('a comparison keeps the units of the run that stays', () => {
  const before = { tracer: tracerWith({ a: 1 }), end: 1000 };
  const later = { ...outlet(1), peak: 3e-6, firstArrival: 300, peakTime: 600, uncertainty: [0, 0, 0, 0, 0] };
  const now = { tracer: { ...before.tracer, outlets: { wells: {}, boundaries: { a: later } } }, end: 1000 };
  const rowOf = (other?: typeof before) =>
    arrivalRows(outletsOf(now.tracer), now, new Units(), arrivalUnits(now, new Units(), [], other))[0]
      .slice(0, 3)
      .map((entry) => 'figure' in entry && `${entry.figure} ${entry.unit}`);
  expect(rowOf()).toEqual(['5 min', '3 µg/L', '10 min']);
  expect(rowOf(before)).toEqual(['300 s', '0.003 mg/L', '600 s']);
});

test('where nothing arrives, it tells decay from a wait or still water', () => {
  const tracer = tracerWith({ a: 0 });
  const after = (decayed: number) => ({ ...tracer, mass: { ...tracer.mass, entered: [1], decayed: [decayed] } });
  expect(whyNothing(after(1), '6 years')).toMatch(/decays before it reaches/);
  expect(whyNothing(after(0.1), '6 years')).toMatch(/within 6 years. Either it needs longer, or .* does not flow/);
});

test("another run's curve takes the colour of the same outlet, and its absence is said", () => {
  const axes = { time: 1, concentration: 1e-3, isLogTime: false, isLogConcentration: false };
  const drawn = outletsOf(tracerWith({ a: 0.5, b: 0.5 }));
  const { series } = referenceCurves('Pinned', tracerWith({ b: 0.9, c: 0.1 }), drawn, axes);
  expect(series.map(({ name, colour, points }) => [name, colour, points[2]])).toEqual([['b', 1, [10, 2]]]);
  expect(referenceCurves('Pinned', tracerWith({ a: 0 }), drawn, axes).name).toBe('Pinned: too little arrives to draw');
});
