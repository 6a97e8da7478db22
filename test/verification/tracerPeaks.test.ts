// Breakthrough curves with many peaks or sharp ones, as channels and networks give.
import { expect, test } from 'vitest';
import { sumBy } from '../../src/core/lists';
import { spillDosing } from '../../src/core/results/dosing';
import { solve } from '../../src/core/solve';
import { Breakthrough } from '../../src/core/tracer/Breakthrough';
import { timesToShow } from '../../src/core/tracer/curveTimes';
import { highestOf, OutletCurve } from '../../src/core/tracer/OutletCurve';
import { Random } from '../../src/core/tracer/Random';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { drawOf } from '../families';
import { expectClose } from '../support/cases';
import { LONG } from '../support/long';
import { drawDose, drawSpill, inverseGaussian, judgeJoints, levy } from '../support/parallelJoints';
import { column, slot, TANG, worstError } from '../support/tracers';

const resultOf = (scenario) => solve(parseScenario(scenario)).result;

/** The band should hold 19 curves in 20. `means` limit the mean error and the mean stated error. */
function expectWithinBands(verdicts, mayMiss: number, means: { error: number; stated: number }) {
  expect(verdicts.filter(({ error, stated }) => error > 1.5 * stated)).toEqual([]);
  expect(verdicts.filter(({ error, stated }) => error > stated).length).toBeLessThanOrEqual(mayMiss);
  for (const key of ['error', 'stated'])
    expect(sumBy(verdicts, (own) => own[key]) / verdicts.length).toBeLessThan(means[key]);
}

function expectDoses(seed: number, draws: number, mayMiss: number) {
  const verdicts = judgeJoints(drawDose, seed, draws);
  expect(verdicts.flatMap(({ warnings }) => warnings)).toEqual([]);
  expectWithinBands(verdicts, mayMiss, { error: 0.08, stated: 0.15 });
}

test('a dose through parallel joints keeps a peak for each, within the stated error', () => expectDoses(1, 4, 1));

test('so do 30 more', LONG, () => expectDoses(2, 30, 3));

test('so do 40 spills, with a warning only where the error is over 30%', LONG, () => {
  const verdicts = judgeJoints(drawSpill, 2, 40);
  for (const { warnings, stated } of verdicts)
    expect(warnings).toEqual(stated > 0.3 ? [expect.stringMatching(/^Too few particles/)] : []);
  expectWithinBands(verdicts, 3, { error: 0.15, stated: 0.3 });
});

test.each([1, 2, 3])('a weak, fast path shows no tracer long before its water arrives (draw %i)', (seed) => {
  // The rock delays each path as in Neretnieks' solution, so the first starts with a sheer front at an age of 1.
  const random = new Random();
  random.restart(seed, 0);
  const ages = Array.from({ length: 2000 }, (_, k) => (k % 40 === 0 ? 1 : 3) * (1 + 0.02 / random.normal() ** 2));
  const reading = { dosing: spillDosing(0, 1), arrivals: { ages }, particles: 2000, flow: 1 };
  const [before, after] = new OutletCurve([new Breakthrough(reading, 0, 10)], Infinity, 10).sample([0.97, 1.015]);
  expect(before.concentration).toBe(0);
  expect(Math.abs(after.concentration - levy(1, 0.2)(1.015) / 40)).toBeLessThan(after.uncertainty);
});

test.each([
  ['a spill', 1, 0],
  ['30 spills', 30, 0],
  ['30 short doses', 0, 30],
])(
  'the default times follow each sheer front of %s, so the curve holds the mass that has left',
  LONG,
  (_, spills, doses) => {
    const onsets = (length: number) => Array.from({ length }, (_, k) => 1e6 * k);
    const releases = onsets(spills).map((time) => ({ at: [1, 0], mass: 1, time }));
    const steps = onsets(doses).flatMap((time) => [
      [time, 1],
      [time + 60, 0],
    ]);
    for (const diffusion of [1e-12, 1e-11, 1e-10]) {
      const { tracer } = resultOf({
        version: 1,
        domain: { shape: 'box', min: [0, -5], max: [50, 5] },
        matrix: { conductivity: 1e-14, porosity: 0.005, diffusion },
        fractures: [
          {
            points: [
              [0, 0],
              [50, 0],
            ],
            aperture: 3e-4,
          },
        ],
        boundaries: [
          { on: 'xmin', head: 1, concentration: doses ? { steps } : 0 },
          { id: 'out', on: 'xmax', head: 0 },
        ],
        method: { kind: 'network' },
        tracer: { end: 4e7, releases, particles: 20_000 },
      });
      const { times, boundaries, outlets, mass } = tracer!;
      const area = sumBy(
        times.slice(1),
        (time, k) => ((time - times[k]) * (boundaries.out[k] + boundaries.out[k + 1])) / 2,
      );
      expectClose(area * outlets.boundaries.out.flow, mass.left.at(-1)!, spills === 1 ? 0.02 : 0.05);
    }
  },
);

test('a front that is nearly too sheer to resolve is within its band, or its peak is called unresolved', () => {
  const random = new Random();
  for (const [stream, scale] of [2e-5, 4e-5, 6e-5, 1e-4, 3e-4].entries()) {
    random.restart(stream, 0);
    const ages = Array.from({ length: 40_000 }, () => 1 + scale / random.normal() ** 2).filter((age) => age < 5);
    const reading = { dosing: spillDosing(0, 1), arrivals: { ages }, particles: 40_000, flow: 1 };
    const curve = new OutletCurve([new Breakthrough(reading, 0, 3)], Infinity, 3);
    const points = curve.sample(timesToShow([curve], 3, 3));
    const exactAt = levy(1, Math.sqrt(2 * scale));
    const error = Math.max(...points.map(({ time, concentration }) => Math.abs(concentration - exactAt(time))));
    expect(curve.isPeakUnresolved(points)).toBe(scale < 3e-4);
    if (scale === 3e-4) expect(error).toBeLessThan(1.39 * highestOf(points, 'uncertainty'));
  }
});

const spillInSand = (dispersivity: number, fields = {}, time = 0) =>
  resultOf(column(2, { dispersivity }, { releases: [{ at: [1, 5], mass: 1, time }], particles: 4000, ...fields }, 0));

test.each([
  [0, undefined],
  [1e-10, undefined],
  [0, 2e5],
])(
  'with a dispersivity of %f m and a half-life of %s s, a spill is a spike of unknown height',
  (dispersivity, halfLife) => {
    const { tracer, warnings } = spillInSand(dispersivity, { halfLife });
    expect(warnings).toEqual([expect.stringContaining('peak at "out" is sharper than the curve can show')]);
    expect(tracer!.outlets.boundaries.out.isPeakUnresolved).toBe(true);
    expectClose(tracer!.outlets.boundaries.out.peakTime, 4.9e6, 1e-3);
  },
);

test.each([
  [1e-3, 0],
  [1e-6, 0],
  [0.1, 1e13],
])('with a dispersivity of %f m, the peak of a spill at %f s is met with no warning', (dispersivity, time) => {
  const { tracer, warnings } = spillInSand(dispersivity, { end: time + 1.5e7 }, time);
  const { peak, error } = tracer!.outlets.boundaries.out;
  expect(warnings).toEqual([]);
  expectClose(peak, inverseGaussian(4.9e6, 49 / dispersivity)(4.9e6) / 1e-5, Math.min(0.1, error));
});

test.each([1e-4, 1e-3, 1e-2])('so is that of a spill which the rock delays by %f of its time', (delay) => {
  const { aperture, velocity, length } = TANG;
  const [seconds, diffusion] = [(length - 1) / velocity, 1e-11];
  const uptake = Math.sqrt((6 * delay) / seconds);
  const scenario = slot({
    kind: 'network',
    fracture: { dispersivity: 0, diffusion: 0 },
    rock: { diffusion, porosity: (uptake * aperture) / (2 * Math.sqrt(diffusion)) },
    tracer: { end: 2 * seconds, halfLife: undefined, particles: 20_000, releases: [{ at: [1, 0], mass: 1 }] },
  });
  const { tracer, warnings } = resultOf({
    ...scenario,
    boundaries: scenario.boundaries.map((own) => ({ ...own, concentration: 0 })),
  });
  const { peak, error, flow } = tracer!.outlets.boundaries.out;
  expect(warnings).toEqual([]);
  expectClose(peak, levy(seconds, uptake)((1 + delay) * seconds) / flow, Math.min(0.15, error));
});

/** Each dose is its start and its concentration. */
const dosed = (seconds: number, ...doses: number[][]) => ({
  steps: doses.flatMap(([start, value]) => [
    [start, value],
    [start + seconds, 0],
  ]),
});

test.each([1, 3600])('with no dispersion, a dose of %i s arrives whole after two months', (seconds) => {
  const { tracer, warnings } = resultOf(column(2, {}, { particles: 1000 }, dosed(seconds, [0, 1])));
  expect(warnings).toEqual([]);
  expectClose(tracer!.outlets.boundaries.out.peak, 1, 1e-6);
});

test.each([3, 60])('each of %i doses has its own peak, and the last is the highest', (count) => {
  const [apart, seconds] = [1e8, 3600];
  const doses = Array.from({ length: count }, (_, k) => [k * apart, k + 1]);
  const fields = { end: count * apart, particles: 10_000 };
  const { tracer } = resultOf(column(2, { dispersivity: 0.1 }, fields, dosed(seconds, ...doses)));
  const { times, boundaries, outlets } = tracer!;
  const ofEach = seconds * inverseGaussian(5e6, 500)(5e6);
  for (const [start, value] of doses) {
    const own = boundaries.out.filter((_, k) => times[k] > start && times[k] < start + apart);
    expectClose(Math.max(...own), value * ofEach, 0.1);
  }
  expectClose(outlets.boundaries.out.peakTime! - (count - 1) * apart, 5e6, 0.05);
});

test('a weak leak long after a strong slug keeps its peak', () => {
  const [start, seconds] = [6e7, 20_000];
  const steps = [...dosed(1, [0, 1000]).steps, ...dosed(seconds, [start, 1]).steps];
  const { tracer } = resultOf(column(2, { dispersivity: 0.1 }, { end: 1.5e8, particles: 10_000 }, { steps }));
  const { peak, error } = tracer!.outlets.boundaries.out;
  expectClose(peak, seconds * inverseGaussian(5e6, 500)(5e6), Math.min(0.1, error));
});

test('a curve that too few particles make is warned of', () => {
  expect(spillInSand(0.5, { particles: 100 }).warnings).toEqual([expect.stringMatching(/^Too few.*tracer\.particles/)]);
});

test("a sharp tracer test toward a pump has no warning, as the well's index does not move its paths", () => {
  const { warnings } = resultOf({
    version: 1,
    domain: { shape: 'box', min: [-100, -100], max: [100, 100], thickness: 10 },
    matrix: { conductivity: 1e-5, porosity: 0.01, dispersivity: [0.01, 0.001] },
    boundaries: [{ on: 'all', head: 100 }],
    wells: [{ at: [0, 0], rate: -1e-3, radius: 0.1 }],
    tracer: { end: 1e5, particles: 20_000, releases: [{ at: [10, 0], mass: 1 }] },
  });
  expect(warnings).toEqual([]);
});

test('a smooth pulse late in a long run keeps its peak', () => {
  const [start, width] = [7.3e8, 3e6];
  const concentration = `exp(-((t - ${start}) / ${width})^2)`;
  const { tracer } = resultOf(column(2, {}, { end: 1e9, particles: 1000 }, concentration));
  expectClose(tracer!.outlets.boundaries.out.peak, 1, 0.02);
});

test('ten spills at one place give a monitoring well the curve and the error of one that is ten times as large', () => {
  const [one, ten] = [1, 10].map((count) => {
    const releases = Array(count).fill({ at: [5, 5], mass: 1 / count });
    const scenario = column(2, { dispersivity: [0.3, 0.03] }, { releases, particles: 2000 }, 0);
    return resultOf({ ...scenario, wells: [{ id: 'idle', at: [35, 5], rate: 0 }] }).tracer!.outlets.wells.idle;
  });
  expectClose(ten.peak, one.peak, one.error);
  expectClose(ten.error, one.error, 0.3);
});

test('the idle hole that a spill is put in reads none of it, and so does not dwarf the curve at the pump', LONG, () => {
  const { tracer, warnings } = resultOf(drawOf('convergentTracer', 16).scenario);
  expect(warnings).toEqual([]);
  expect(tracer!.outlets.wells.well2.peak).toBe(0);
  expect(tracer!.error).toBeCloseTo(tracer!.outlets.wells.well.error, 12);
});

test('the sheer front of a dose in an exact flow has no warning, and no band', () => {
  const { tracer, warnings } = resultOf(column(2, {}, { particles: 4000 }));
  expect(warnings).toEqual([]);
  expect(tracer!.error).toBeLessThan(0.01);
});

test(
  "the rough joint's curve is the same on a finer mesh, and without dispersion a warning says that it is not",
  LONG,
  () => {
    const rough = galleryScenario('rough-joint');
    const tracer = { ...rough.tracer, outputs: Array.from({ length: 300 }, (_, k) => 60_000 + 500 * k) };
    const [own, fine] = [{ tracer }, { tracer: { ...tracer, particles: 40_000 }, mesh: { unknowns: 80_000 } }].map(
      (changes) => resultOf({ ...rough, ...changes }),
    );
    expect(own.warnings).toEqual([]);
    expect(worstError(own.tracer!.boundaries.outlet, fine.tracer!.boundaries.outlet)).toBeLessThan(own.tracer!.error);
    // Decay leaves little to recover, but the curve is no surer for that.
    const fractures = [{ ...rough.fractures[0], dispersivity: 0 }];
    const { warnings } = resultOf({ ...rough, fractures, tracer: { ...rough.tracer, halfLife: 10_000 } });
    expect(warnings).toEqual([expect.stringContaining('its details depend on the mesh')]);
  },
);
