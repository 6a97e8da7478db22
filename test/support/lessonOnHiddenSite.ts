// Does the hidden site's lesson as its text tells a student to, with no look at the model.
import { expect } from 'vitest';
import { rightAnswer } from '../../src/experiments/rightAnswer';
import { drill, pump } from '../../src/experiments/survey';
import { markOf } from '../../src/io/homework/question';

const verdict = (step, answer) =>
  markOf(step, answer, rightAnswer(step))!.isRight ? 'Found within the budget' : 'Missed';

export const CHECKS_OF_HIDDEN_SITE = {
  'hidden-site': [
    (scenario) => {
      const levelFor = (conductivity: number) =>
        drill({ ...scenario, matrix: { conductivity } }, { noise: 0 } as never, [120, 120], '')!;
      for (const conductivity of [1e-5, 1e-4]) expect(levelFor(conductivity)).toBeCloseTo(27, 5);
      return 'It stays where it is';
    },
    (scenario, step) => {
      const holes = [0, 20, 190].map((x) => [x, 0]);
      const { rate, drawdowns } = pump(scenario, step.site, holes, 0, '')!;
      const thiem = (hole: number, r: number) => (rate * Math.log(200 / r)) / (2 * Math.PI * 10 * drawdowns[hole]!);
      expect(verdict(step, thiem(1, 20))).toBe(verdict(step, thiem(0, 0.1)));
      expect(drawdowns[2]).toBeLessThan(5 * step.site.noise);
      return verdict(step, thiem(0, 0.1));
    },
    (scenario, step) => {
      const crossing = (y: number) => {
        let [west, east] = [0, 400];
        for (let hole = 0; hole < step.site.boreholes / 2; hole++) {
          const x = (west + east) / 2;
          const level = drill(scenario, step.site, [x, y], '')!;
          expect(Math.min(30 - level, level - 20)).toBeLessThan(0.6);
          [west, east] = level > 25 ? [x, east] : [west, x];
        }
        return [(west + east) / 2, y];
      };
      const upright = [10, 230].map((y) => [200, y]);
      expect(verdict(step, upright)).toBe('Missed');
      return verdict(step, [crossing(10), crossing(230)]);
    },
  ],
};
