// Random scenarios with a tracer in all the water that enters, and with every way of spreading it.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { randomPlumbing } from './plumbing';
import { randomScenario } from './scenarios';
import { massImbalance } from './tracers';

const carrying = fc.record({
  dispersivity: fc.constantFrom(0, 0.02, [0.05, 0.01]),
  diffusion: fc.constantFrom(0, 1e-6, 1e-3, 0.1),
  retardation: fc.constantFrom(1, 3),
});

export const randomTracer = (dimension: number) =>
  fc
    .tuple(fc.oneof(randomScenario(dimension), randomPlumbing(dimension)), carrying, carrying)
    .map(([scenario, inRock, inFractures]) => ({
      ...scenario,
      matrix: { ...scenario.matrix, ...inRock },
      fractures: scenario.fractures.map((fracture) => ({ ...fracture, ...inFractures })),
      boundaries: scenario.boundaries.map((boundary) => ({ ...boundary, concentration: 1 })),
      wells: scenario.wells?.map((well) => ({ ...well, concentration: 1 })),
      mesh: { unknowns: 1500 },
      tracer: { end: 1e4, outputs: [0.01, 0.1, 1, 1e4], particles: 400 },
    }));

/** Mass balances, no particle is given up on, and no outlet is ever richer than the water that enters. */
export function checkTracer(input): void {
  const { tracer, warnings } = solve(parseScenario(input)).result;
  assert.ok(massImbalance(tracer!) < 1e-9, `the mass is off by ${massImbalance(tracer!)}`);
  assert.doesNotMatch(warnings.join(' '), /went round/);
  for (const value of [tracer!.boundaries, tracer!.wells].flatMap((curves) => Object.values(curves).flat()))
    assert.ok(value >= 0 && value <= 1, `an outlet has ${value}`);
  const outlets = Object.values(tracer!.outlets).flatMap((own) => Object.values(own));
  const { left, entered } = tracer!.mass;
  const elsewhere = left[3] / entered[3] - outlets.reduce((sum, { recovery }) => sum + recovery, 0) || 0;
  const hasSinks = input.zones?.some(({ source }) => source < 0);
  assert.ok(hasSinks ? elsewhere > -1e-3 : Math.abs(elsewhere) < 1e-3, `a share of ${elsewhere} left by no outlet`);
}
