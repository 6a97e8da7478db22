// Reads a transient model as its charts do, and checks the lessons on time with that.
import { expect } from 'vitest';
import { numbersAt } from '../../src/core/results/moment';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { DAY } from '../../src/scenario/unitSizes';
import { knobOf } from '../../src/scenario/vary';
import { invert } from '../families/laplace';
import { responsesOf } from '../families/wellTest';
import { expectBetween, expectClose } from './cases';

const NEAR = 1.05;

/** Against the logarithm of time. */
const derivativeOf = (curve: (time: number) => number) => (time: number) =>
  (curve(time * NEAR) - curve(time / NEAR)) / (2 * Math.log(NEAR));

export function pumped(scenario) {
  const { timeline } = solve(parseScenario(scenario));
  const drawdown = (time: number) => numbersAt(timeline!, time).boreholes.borehole.drawdown!;
  const derivative = derivativeOf(drawdown);
  const times = timeline!.times.filter((time) => time > 0 && time * NEAR < timeline!.end);
  return {
    drawdown,
    derivative,
    times,
    slope: (from: number, to: number) => Math.log(derivative(to) / derivative(from)) / Math.log(to / from),
    /** When the derivative last climbs through a level. */
    reaches(level: number): number {
      let time = times.at(-1)!;
      while (time > times[0] && derivative(time) > level) time /= 1.01;
      return time;
    },
  };
}

/** The derivative of Theis's drawdown at late times. */
export const radialLevel = ({ wells, domain }, conductivity: number): number =>
  -wells[0].rate / (4 * Math.PI * conductivity * domain.thickness);

/** The exact derivative in a well of finite radius, as a share of that level. It is 2% short until the cone is ten radii wide. */
export function shareOfRadialLevel({ conductivity, specificStorage }, radius: number, time: number): number {
  const layer = { transmissivity: conductivity, storage: (s) => s.mul(specificStorage), rim: Infinity };
  return 4 * Math.PI * conductivity * time * invert(responsesOf(layer, { radius }).level, time);
}

export function spring(scenario) {
  const { timeline } = solve(parseScenario(scenario));
  const flow = (day: number) => -numbersAt(timeline!, day * DAY).boundaries.spring.inflow;
  return {
    flow,
    /** The recession coefficient between two days, in 1/s. */
    alpha: (from = 15, to = 25) => Math.log(flow(from) / flow(to)) / ((to - from) * DAY),
  };
}

const rock = (scenario, changes) => ({ ...scenario, matrix: { ...scenario.matrix, ...changes } });
const set = (scenario, parameter, value: number) => ({
  ...scenario,
  ...knobOf(scenario, scenario.fractures[0].id, parameter)!.at([value]),
});

/** Of the slowest mode of a slab that drains on one side. */
const slabAlpha = ({ matrix }) => (Math.PI ** 2 * matrix.conductivity) / (4 * matrix.specificStorage * 200 ** 2);

export const CHECKS_IN_TIME: Record<string, ((scenario) => string)[]> = {
  'pumping-test': [
    (s) => {
      const stored = rock(s, { specificStorage: 1e-4 });
      expectClose(stored.matrix.specificStorage, 10 * s.matrix.specificStorage, 1e-9);
      const rocks = [s, stored, rock(stored, { conductivity: 2e-6 })];
      const [before, after, open] = rocks.map(pumped);
      const level = radialLevel(s, s.matrix.conductivity);
      expectClose(level, 0.8, 0.01);
      for (const time of [100, 1e3, 1e4, 1e5, 8e5]) {
        const shares = rocks.map(({ matrix }) => shareOfRadialLevel(matrix, s.wells[0].radius, time));
        for (const share of shares) expectClose(share, 1, 0.03);
        expectClose(before.derivative(time), shares[0] * level, 0.02);
        expectClose(after.derivative(time), shares[1] * level, 0.02);
        expectClose(open.derivative(time), (shares[2] * level) / 2, 0.02);
        expectClose(after.drawdown(time), before.drawdown(time / 10), 0.02);
      }
      return 'It stays at the same level';
    },
    (s) => {
      expect(knobOf(s, 'fracture', 'size')!.at([120]).fractures![0].points).toEqual(s.fractures[0].points);
      const short = set(s, 'size', 60);
      const [whole, half, narrow] = [s, short, set(short, 'aperture', 4e-4)].map(pumped);
      const level = radialLevel(s, s.matrix.conductivity);
      expectClose(whole.slope(10, 300), 1 / 2, 0.06);
      for (const share of [0.5, 0.8]) expectClose(half.reaches(share * level), whole.reaches(share * level) / 4, 0.1);
      expectBetween(
        whole.reaches(0.9 * level) / ((s.matrix.specificStorage * 120 ** 2) / s.matrix.conductivity),
        0.5,
        2,
      );
      expectClose(narrow.slope(50, 600), 1 / 4, 0.15);
      return 'In a quarter of the time';
    },
    (s) => {
      expectClose(s.matrix.specificStorage, 1e-4 / 2, 1e-9);
      const [before, after] = [s, rock(s, { specificStorage: 1e-4 })].map(pumped);
      expectClose(after.reaches(0.6), 2 * before.reaches(0.6), 0.1);
      for (const { derivative, times } of [before, after])
        expect(Math.min(...times.filter((time) => time > 100).map(derivative))).toBeLessThan(
          before.derivative(14 * DAY) / 5,
        );
      return 'It lasts about twice as long';
    },
  ],
  recession: [
    (s) => {
      expectClose(s.matrix.specificStorage, 4e-3 / 2, 1e-9);
      const [before, after] = [s, rock(s, { specificStorage: 4e-3 })].map(spring);
      const onRock = 2e-9 * 1000 * 400 * 20;
      expect(before.flow(2)).toBeGreaterThan(4 * onRock);
      expect(before.flow(3)).toBeLessThan(onRock);
      for (const day of [5, 10, 20]) expectClose(Math.LN2 / before.alpha(day, day + 5), 5 * DAY, 0.08);
      expectClose(before.alpha(8, 10), before.alpha(28, 30), 0.01);
      expectClose(after.alpha(), before.alpha() / 2, 0.02);
      return 'Twice as long';
    },
    (s) => {
      expect([s.view.moment, s.matrix.conductivity]).toEqual([20 * DAY, 1e-4 / 2]);
      const open = rock(s, { conductivity: 1e-4 });
      const [before, after, both] = [s, open, rock(open, { specificStorage: 4e-3 })].map(spring);
      expect(after.flow(20)).toBeLessThan(before.flow(20) / 5);
      expectClose(after.flow(1), before.flow(1), 1e-4);
      expectClose(before.alpha(), slabAlpha(s), 0.03);
      expectClose(after.alpha(), slabAlpha(open), 0.05);
      expectClose(both.alpha(), before.alpha(), 0.03);
      return 'Far less';
    },
    (s) => {
      expect(s.fractures[0].conductivity).toBe(500 / 10);
      const [before, open, choked] = [s, set(s, 'conductivity', 500), set(s, 'conductivity', 0.5)].map(spring);
      // With no conduit, the spring's own mouth draws little from the rock.
      const inRock = spring({ ...s, fractures: [] });
      expect(inRock.alpha()).toBeLessThan(before.alpha() / 20);
      expectBetween(open.alpha() / before.alpha(), 1, 1.05);
      expect(open.flow(2.1)).toBeLessThan(0.7 * before.flow(2.1));
      expect(choked.alpha()).toBeLessThan(before.alpha() / 2);
      return 'Under 5% faster';
    },
  ],
};
