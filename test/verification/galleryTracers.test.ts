// What the notes of the gallery's tracers say.
/** @module-tag long */
import { expect, test } from 'vitest';
import { galleryScenario } from '../../src/scenario/gallery';
import { expectBetween } from '../support/cases';
import { carried, worstError } from '../support/tracers';

const [HOUR, YEAR] = [3600, 31_557_600];

function quickly(name, changes = {}) {
  const { tracer, ...scenario } = galleryScenario(name);
  return carried({ ...scenario, mesh: { unknowns: 5000 }, tracer: { ...tracer, particles: 3000 }, ...changes });
}

test('the crack hands the spill to the well years sooner', () => {
  const [cracked, whole] = [{}, { fractures: [] }].map((changes) => quickly('spill', changes).outlets.wells.well);
  expect(whole.peakTime! - cracked.peakTime!).toBeGreaterThan(2 * YEAR);
  expect(cracked.recovery).toBeGreaterThan(0.7);
});

test('each joint gives the tracer test a peak', () => {
  const { times, wells, outlets, mass } = quickly('tracer-test');
  const { peak, peakTime } = outlets.wells.pumped;
  const between = (from: number, to: number) =>
    wells.pumped.filter((_, k) => times[k] > from * HOUR && times[k] < to * HOUR);
  expectBetween(peakTime! / HOUR, 1.5, 3);
  expect(Math.max(...between(4, 7))).toBeGreaterThan(Math.max(0.2 * peak, 1.3 * Math.min(...between(2.5, 4))));
  const late = times.findIndex((time) => time > 3.5 * HOUR);
  expect(mass.fractures.lower[late]).toBeGreaterThan(5 * mass.fractures.upper[late]);
});

test('the tracer test is the same on a mesh an eighth of the size', () => {
  const tracer = { end: 12 * HOUR, particles: 8000, outputs: [2, 2.3, 3.3, 4.6, 6].map((hours) => hours * HOUR) };
  const [coarse, fine] = [4000, 32_000].map(
    (unknowns) => quickly('tracer-test', { tracer, mesh: { unknowns } }).wells.pumped,
  );
  expect(worstError(coarse, fine)).toBeLessThan(0.1);
});

test('granite holds the carbon until half of it has decayed', () => {
  const { matrix } = galleryScenario('repository');
  const [held, water] = [{}, { matrix: { ...matrix, diffusion: 0 } }].map((changes) => quickly('repository', changes));
  expectBetween(water.outlets.boundaries.lake.peakTime! / YEAR, 3.3, 4.7);
  const half = held.times[held.mass.left.findIndex((left) => left > held.mass.left.at(-1)! / 2)];
  expect(half).toBeGreaterThan(500 * YEAR);
  expectBetween(held.mass.decayed.at(-1)! / held.mass.entered[0], 0.45, 0.55);
});
