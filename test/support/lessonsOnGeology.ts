// The claims of the lessons on stress, channelling and the representative volume.
import { expect } from 'vitest';
import { facetPoints } from '../../src/core/results/solution';
import { solve } from '../../src/core/solve';
import { blockConductivities } from '../../src/experiments/blockSizes';
import { measure } from '../../src/experiments/measure';
import { blockSidesOf, representativeBlock, statisticsOf } from '../../src/experiments/representativeVolume';
import { polygonArea } from '../../src/geometry/polygon';
import { norm, vectorAt } from '../../src/geometry/vector';
import { slipTendencyOf, stressFieldOf } from '../../src/scenario/geology/stress';
import { parseScenario } from '../../src/scenario/parse';
import { knobOf } from '../../src/scenario/vary';
import { expectBetween, expectClose } from './cases';

const DAY = 86_400;

const resultOf = (scenario) => solve(parseScenario(scenario)).result;
const set = (scenario, of: string | undefined, name: string, value: number) => ({
  ...scenario,
  ...knobOf(scenario, of, name)!.at([value]),
});
const turned = (scenario, azimuth: number) =>
  resultOf({ ...set(scenario, undefined, 'stress.azimuth', azimuth), mesh: { unknowns: 500 } });
const rough = (scenario) => set(scenario, 'joint', 'fractures.variation.sigma', 0.5);

/** Gives the share of all the flow, summed over the sheet, that its busiest third has. */
function shareOfBusiestThird(scenario): number {
  const solution = solve(parseScenario(scenario));
  const facets = Array.from(solution.fractures.fracture, (_, facet) => ({
    area: polygonArea(facetPoints(solution, facet)),
    flow: norm(vectorAt(solution.fractures.flow, facet)),
  })).sort((a, b) => b.flow - a.flow);
  const total = (of) => facets.reduce((sum, facet) => sum + of(facet), 0);
  let room = total(({ area }) => area) / 3;
  return total(({ area, flow }) => ((room -= area) > 0 ? area * flow : 0)) / total(({ area, flow }) => area * flow);
}

/** Gives the side of the representative block, as the chart finds it. */
function representativeSide(scenario): number {
  const runs = Array.from({ length: 20 }, (_, k) => blockConductivities(scenario, k + 1, 0));
  const sides = blockSidesOf(scenario);
  return sides[representativeBlock(sides.map((_, block) => statisticsOf(runs.map((run) => run[block]!))))] ?? Infinity;
}

export const CHECKS_OF_GEOLOGY = {
  stress: [
    (s) => {
      const [along, across] = [turned(s, 90), turned(s, 0)];
      expectClose(along.fractures.joint.aperture, 2e-4, 1e-12);
      expectClose(across.fractures.joint.aperture, 1e-4, 1e-12);
      expectClose(across.flow, along.flow / 8, 0.01);
      return 'It falls to an eighth';
    },
    (s) => {
      const angles = Array.from({ length: 19 }, (_, k) => 5 * k);
      const bestBy = (valueAt: (angle: number) => number) =>
        angles.map((angle) => [angle, valueAt(angle)]).reduce((a, b) => (b[1] > a[1] ? b : a))[0];
      const tractionAt = (angle: number) =>
        stressFieldOf({ ...s.stress, azimuth: 90 - angle }, s.domain).tractionOn([0, 1, 0], [50, 30, 0]);
      expectBetween(
        bestBy((angle) => turned(s, 90 - angle).flow),
        24,
        31,
      );
      expectBetween(
        bestBy((angle) => slipTendencyOf(tractionAt(angle))),
        24,
        31,
      );
      expect(bestBy((angle) => tractionAt(angle).shear)).toBe(45);
      expect(slipTendencyOf(tractionAt(45))).toBeLessThan(0.6 + 1e-12);
      return 'About 30°';
    },
    (s) => {
      const {
        fractures: { shallow, deep },
        flow,
      } = resultOf(s);
      expectBetween(deep.flow / flow, 0.05, 0.1);
      expectBetween(deep.aperture! / (deep.aperture! + shallow.aperture!), 0.29, 1 / 3);
      expect(resultOf(set(s, 'deep', 'fractures.y', -200)).flow).toBeGreaterThan(1.3 * flow);
      return 'Under a tenth';
    },
  ],
  channelling: [
    (s) => {
      const {
        flow,
        fractures: { joint },
      } = resultOf(rough(s));
      expect(flow).toBeLessThan(resultOf(s).flow / 2);
      expect(joint.aperture).toBeGreaterThan(2e-4);
      expect(joint.hydraulicAperture).toBeLessThan(0.75 * joint.aperture!);
      return 'It falls to under half';
    },
    (s) => {
      const {
        flow,
        fractures: { joint },
        warnings,
      } = resultOf(rough(s));
      expectClose(flow, resultOf(s).flow, 0.25);
      expectClose(joint.hydraulicAperture!, 2e-4, 0.08);
      expect(warnings).toEqual([]);
      expect(shareOfBusiestThird(rough(s))).toBeGreaterThan(0.6);
      return 'It stays within a quarter of what it was';
    },
    (s) => {
      const firstArrival = (scenario) => measure(parseScenario(scenario), { kind: 'firstArrival', id: 'outlet' })!;
      const meanTime = ({ flow, fractures }) => (20 * 12 * fractures.joint.aperture) / flow;
      const [smooth, uneven] = [s, rough(s)].map(resultOf);
      expectBetween(smooth.tracer!.outlets.boundaries.outlet.peakTime!, 1.35 * DAY, 1.55 * DAY);
      expect(firstArrival(rough(s))).toBeLessThan(0.85 * firstArrival(s));
      expect(uneven.fractures.joint.aperture).toBeGreaterThan(2.1e-4);
      expect(meanTime(uneven)).toBeGreaterThan(meanTime(smooth));
      return 'Earlier';
    },
  ],
  'representative-volume': [
    (s) => {
      const flows = Array.from(
        { length: 30 },
        (_, k) => resultOf({ ...s, seed: k + 1, mesh: { unknowns: 1000 } }).flow,
      );
      expect(Math.max(...flows)).toBeGreaterThan(5 * Math.min(...flows));
      return 'Over five times as much';
    },
    (s) => {
      expectBetween(representativeSide(s), 15, 25);
      return 'It settles on one value';
    },
    (s) => {
      expect(representativeSide(set(s, 'joints', 'size', 3))).toBe(Infinity);
      return 'It grows';
    },
  ],
};
