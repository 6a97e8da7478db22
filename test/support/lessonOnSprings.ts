// Checks of the lesson on springs. Each returns the choice that it has shown to be right.
import { expect } from 'vitest';
import { solve } from '../../src/core/solve';
import { MM_A_YEAR } from '../../src/scenario/unitSizes';
import { parseScenario } from '../../src/scenario/parse';
import { expectBetween, expectClose } from './cases';

const DAY = 86_400;

/** Gives what comes out away from the river, in m^3 a day, and the water table on each side of the fault. */
function hillside(scenario, { rain = 400, x = 280, conductivity = scenario.fractures[0].conductivity } = {}) {
  const { springs, waterTable, boundaries } = solve(
    parseScenario({
      ...scenario,
      mesh: { unknowns: 4000 },
      fractures: [{ ...scenario.fractures[0], conductivity, points: [0, 200].map((y) => [x, y]) }],
      boundaries: scenario.boundaries.with(0, { ...scenario.boundaries[0], inflow: rain * MM_A_YEAR }),
      probes: [{ id: 'sides', points: [x - 10, x + 10].map((own) => [own, 5]) }],
    }),
  ).result;
  const spring = springs!.find(({ at }) => at[0] > 100);
  const [below, behind] = waterTable!.sides as number[];
  return { place: spring?.at[0], flow: DAY * (spring?.outflow ?? 0), below, behind, river: boundaries.river.leaving };
}

export const CHECKS_OF_SPRINGS = {
  springs: [
    (s) => {
      const [open, sealed] = [hillside(s), hillside(s, { conductivity: 2e-10 })];
      expect(open.flow).toBe(0);
      expectBetween(sealed.place!, 280, 290);
      expectClose(sealed.behind - open.behind, 50, 0.05);
      expect(sealed.below).toBeLessThan(open.below);
      return 'Just uphill of the fault';
    },
    (s) => {
      const [usual, wet] = [hillside(s), hillside(s, { rain: 800 })];
      expectClose(usual.flow, 27, 0.02);
      expect(wet.flow / usual.flow).toBeGreaterThan(2.1);
      expectClose(wet.flow - usual.flow, 400 * MM_A_YEAR * DAY * 100 * Math.hypot(320, 77), 0.1);
      expect(wet.behind - usual.behind).toBeLessThan(3);
      return 'More than twice as much';
    },
    (s) => {
      const [more, less, least] = [105, 80, 50].map((rain) => hillside(s, { rain }));
      expect(more.flow).toBeGreaterThan(0);
      expect(less.flow).toBe(0);
      expect(more.behind - least.behind).toBeGreaterThan(15);
      expect(least.river).toBeGreaterThan(0);
      return 'At about 90 mm a year';
    },
    (s) => {
      const moved = hillside(s, { x: 350 });
      expectBetween(moved.place!, 350, 360);
      expect(moved.flow).toBeLessThan(hillside(s).flow);
      expect(hillside(s, { x: 500 }).flow).toBe(0);
      return 'It disappears';
    },
  ],
};
