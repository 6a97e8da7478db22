// Random scenarios with boreholes, pipes, rivers, drains and rates, on a lattice so that things touch.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { releaseFromInflow } from '../../src/core/particles/release';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { randomScenario } from './scenarios';

export function randomPlumbing(dimension: number) {
  const point = fc.array(
    fc.integer({ min: 0, max: 8 }).map((step) => step / 8),
    { minLength: dimension, maxLength: dimension },
  );
  const points = (most: number) => fc.uniqueArray(point, { minLength: 2, maxLength: most, selector: String });
  const inner = (at: number[]) => at.map((x) => 0.125 + 0.75 * x);
  const well = fc
    .tuple(points(2), fc.constantFrom({ rate: -0.3 }, { rate: 0 }, { head: 0.7 }, { rate: 0.2, skin: 2 }))
    .map(([[at, to], use]) => ({ at: inner(at), to: dimension === 3 ? to : undefined, radius: 0.002, ...use }));
  // In rock this open, only a wide pipe matters, and it is turbulent.
  const pipe = fc
    .tuple(
      points(3),
      fc.constantFrom({ diameter: 0.002 }, { diameter: 0.03, inflow: 0.002 }, { diameter: 0.02, exchange: 0.5 }),
    )
    .map(([path, fields]) => ({ points: path, ...fields }));
  const bottom = fc.constantFrom(
    { head: 0.6, leakance: 3 },
    { head: 0.2, drain: true },
    { head: 'x', drain: true, leakance: 10 },
    { rate: 0.5 },
    { inflow: 0 },
  );
  return fc
    .tuple(randomScenario(dimension), fc.array(well, { maxLength: 2 }), fc.array(pipe, { maxLength: 2 }), bottom)
    .map(([scenario, wells, pipes, condition]) => ({
      ...scenario,
      wells,
      pipes,
      boundaries: [
        ...scenario.boundaries,
        {
          id: 'bottom',
          on: 'ymin',
          within: { min: [0.25, 0, 0].slice(0, dimension), max: [0.75, 0, 1].slice(0, dimension) },
          ...condition,
        },
      ],
    }));
}

/** Water balances, particles arrive, and the bounds from two meshes overlap. */
export function checkPlumbing(input): void {
  const [coarse, fine] = (input.domain.min.length === 2 ? [800, 4000] : [2000, 6000]).map((unknowns) => {
    const flow = solve(parseScenario({ ...input, mesh: { unknowns } }), { withTransport: true });
    const { converged, imbalance, answer } = flow.result;
    assert.ok(converged && Math.abs(imbalance) < 1e-6, `an imbalance of ${imbalance}, converged: ${converged}`);
    const lost = releaseFromInflow(flow, 50, false).filter(({ arrived }) => !arrived).length;
    assert.ok(lost <= 1, `${lost} of 50 particles did not arrive`);
    return answer;
  });
  // Near a tie, the meshes may pick different boundaries.
  if (coarse.of === fine.of && coarse.quantity === fine.quantity)
    assert.ok(
      coarse.low <= fine.high && fine.low <= coarse.high,
      `${JSON.stringify(coarse)} misses ${JSON.stringify(fine)}`,
    );
}
