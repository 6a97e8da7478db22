// Breakthrough curves with many peaks or sharp ones, as channels and networks give.
import { expect, test } from 'vitest';
import { sumBy } from '../../src/core/lists';
import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { expectClose } from '../support/cases';
import { LONG } from '../support/long';
import { inverseGaussian, judgeJoints } from '../support/parallelJoints';
import { column, worstError } from '../support/tracers';

const resultOf = (scenario) => solve(parseScenario(scenario)).result;

/** The band should hold 19 curves in 20. */
function expectWithinBands(seed: number, draws: number, mayMiss: number) {
  const verdicts = judgeJoints(seed, draws);
  expect(verdicts.flatMap(({ warnings }) => warnings)).toEqual([]);
  expect(verdicts.filter(({ error, stated }) => error > 1.5 * stated)).toEqual([]);
  expect(verdicts.filter(({ error, stated }) => error > stated).length).toBeLessThanOrEqual(mayMiss);
  expect(sumBy(verdicts, ({ error }) => error) / draws).toBeLessThan(0.08);
  expect(sumBy(verdicts, ({ stated }) => stated) / draws).toBeLessThan(0.15);
}

test('a dose through parallel joints keeps a peak for each, within the stated error', () => expectWithinBands(1, 6, 1));

test('so do 60 more', LONG, () => expectWithinBands(2, 60, 6));

const spillInSand = (dispersivity: number) =>
  resultOf(column(2, { dispersivity }, { releases: [{ at: [1, 5], mass: 1 }], particles: 4000 }, 0));

test.each([0, 1e-6])('with a dispersivity of %f m a spill is a spike, whose height is not claimed', (dispersivity) => {
  const { tracer, warnings } = spillInSand(dispersivity);
  expect(warnings).toEqual([expect.stringContaining('peak at "out" is sharper than the curve can show')]);
  expect(tracer!.outlets.boundaries.out.isPeakUnresolved).toBe(true);
  expectClose(tracer!.outlets.boundaries.out.peakTime, 4.9e6, 1e-3);
});

test('with a dispersivity of a millimetre its height is met, with no warning', () => {
  const { tracer, warnings } = spillInSand(1e-3);
  const { peak, error } = tracer!.outlets.boundaries.out;
  expect(warnings).toEqual([]);
  expectClose(peak, inverseGaussian(4.9e6, 49_000)(4.9e6) / 1e-5, error);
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
    const { warnings } = resultOf({ ...rough, fractures: [{ ...rough.fractures[0], dispersivity: 0 }] });
    expect(warnings).toEqual([expect.stringContaining('its details depend on the mesh')]);
  },
);
