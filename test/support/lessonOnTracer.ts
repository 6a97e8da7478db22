// Checks the lesson on matrix diffusion.
import { expect } from 'vitest';
import { DAY } from '../../src/scenario/unitSizes';
import { expectBetween, expectClose } from './cases';
import { carried } from './tracers';

function arriving(scenario, diffusion = scenario.matrix.diffusion, days?: number[]) {
  const tracer = { ...scenario.tracer, outputs: days?.map((day) => day * DAY) };
  const { outlets, boundaries, times, mass } = carried({
    ...scenario,
    tracer,
    matrix: { ...scenario.matrix, diffusion },
  });
  const { peakTime, firstArrival, recovery } = outlets.boundaries.outlet;
  const staying = mass.left.map((left) => 1 - left / mass.entered[0]);
  const mean = times
    .slice(1)
    .reduce((sum, time, k) => sum + ((time - times[k]) * (staying[k] + staying[k + 1])) / 2, 0);
  return { peak: peakTime! / DAY, first: firstArrival! / DAY, mean: mean / DAY, recovery, curve: boundaries.outlet };
}

const narrowed = (scenario) => ({ ...scenario, fractures: [{ ...scenario.fractures[0], aperture: 5e-5 }] });

export const CHECKS_OF_TRACER: Record<string, ((scenario) => string)[]> = {
  'matrix-diffusion': [
    (s) => {
      const [before, after] = [arriving(s), arriving(s, 1e-10)];
      expectClose(before.peak, 10, 0.03);
      expectBetween(after.peak / before.peak, 2.6, 3.7);
      expect(after.first).toBeGreaterThan(1.3 * before.first);
      expectClose((2 * 0.01 * s.matrix.porosity) / s.fractures[0].aperture, 4, 1e-9);
      return 'About three times as late';
    },
    (s) => {
      const tails = [1e-10, 3e-11, 1e-11].map((diffusion) => arriving(s, diffusion, [500, 5000]).curve);
      for (const [early, late] of tails) expectBetween(early / late, 25, 37);
      expectClose(tails[2][0] / tails[0][0], Math.sqrt(0.1), 0.2);
      return 'It is lower, with the same slope';
    },
    (s) => {
      expectBetween(arriving(s).peak - 10, 2.8 * 7, 3.5 * 7);
      expectClose(arriving(narrowed(s), 0).peak, 40, 0.03);
      expectClose(arriving(narrowed(s)).peak - 40, 64 * 23, 0.2);
      expectClose(64 * 23, 4 * 365, 0.02);
      return 'About four years';
    },
    (s) => {
      expectClose(arriving(s, 0).peak, 10, 0.03);
      const [before, after] = [s.matrix.diffusion, 3e-10].map((diffusion) => arriving(s, diffusion, [300]).curve[0]);
      expect(after).toBeLessThan(before / 20);
      expectClose(arriving(s, 3e-10).mean, 90, 0.03);
      expectClose(arriving({ ...s, tracer: { ...s.tracer, end: 3000 * DAY } }).mean, 90, 0.05);
      return 'It gets shorter';
    },
  ],
};
