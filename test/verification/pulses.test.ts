import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { expectClose } from '../support/cases';
import { given } from '../support/numbers';

const solved = (input: object) => solve(parseScenario(input));

/** What a Gaussian pulse of a source adds to the head of closed rock, at the default storage. */
const riseBy = (height: number, width: number) => (height * width * Math.sqrt(Math.PI)) / 1e-5;

test.each([
  ['as it is', '1e-9*exp(-((t-22113000)/300)^2)', riseBy(1e-9, 300)],
  ['of one second', '1e-7*exp(-(t-7654321.5)^2)', riseBy(1e-7, 1)],
  ['on a steady source', '1e-14 + 1e-8*exp(-((t-12345678)/20)^2)', 0.03 + riseBy(1e-8, 20)],
  ['that varies in space', '1e-9*(x/50)*exp(-((t-22113000)/30)^2)', riseBy(1e-9, 30)],
  ['of either sign', '1e-8*exp(-((t-5e6)/50)^2) - 1e-9*exp(-((t-23456789)/100)^2)', riseBy(1e-8, 40)],
])('one pulse in a year keeps its volume: %s', (_, source, rise) => {
  const scenario = given('one-pulse');
  const { result } = solved({ ...scenario, matrix: { ...scenario.matrix, source }, mesh: { cells: [3, 3] } });
  expectClose(result.answer.value, rise, 2e-3);
  expect(result.warnings).toEqual([]);
});

test('a pulse of minutes in a year is drawn by default, and is what the flows at the end are measured by', () => {
  const scenario = given('one-pulse');
  const [asGiven, byDefault] = [scenario.time, { end: 3e7, initial: 0 }].map(
    (time) => solved({ ...scenario, time }).result,
  );
  expect([asGiven.warnings, byDefault.warnings]).toEqual([[], []]);
  expect(Math.abs(asGiven.imbalance)).toBeLessThan(1e-6);
  expectClose(Math.max(...byDefault.history!.sources), 1e-9 * 100 * 100, 2e-3);
});

test.each([
  [6.5e-11, 86400],
  [1e-6, 2],
])('water that comes to rest behind a shut drain has converged: %d for %d s', (height, width) => {
  const scenario = given('shut-drain');
  const matrix = { ...scenario.matrix, source: `${height}*exp(-((t-22113000)/${width})^2)` };
  const { result } = solved({ ...scenario, matrix, mesh: { cells: [6, 3] } });
  expect(result.converged).toBe(true);
  expectClose(result.answer.value, riseBy(height, width), 2e-3);
});

test('a history that is too sparse for its tides says so, and many probes read as one does', () => {
  const scenario = { ...given('many-probes'), mesh: { cells: [8, 8] } };
  const many = solved(scenario).result;
  const one = solved({ ...scenario, probes: [{ points: [[999, 999]] }] }).result;
  expect(many.warnings.join()).toMatch(/undersampled.*boundaries\[0\].head.*limit is 2000000/);
  expect(one.warnings.join()).not.toMatch(/undersampled/);
  expectClose(many.probes.probe1.at(-1)!, one.probes.probe1[0]!, 1e-9);
  expectClose(many.answer.value, one.answer.value, 1e-9);
});

test('with steps, many probes take less memory than their values at each step', () => {
  const samples = 5000;
  const scenario = {
    ...given('shut-drain'),
    boundaries: [{ on: 'xmax', head: -1, drain: true }],
    mesh: { cells: [8, 2] },
    time: { end: 1e5, initial: 0, outputs: [1e4, 1e5] },
  };
  const { result, timeline } = solved({ ...scenario, probes: [{ from: [200, 50], to: [100, 50], samples }] });
  const one = solved({ ...scenario, probes: [{ points: [[100, 50]] }] }).result;
  const { vectors, weights } = timeline!.readings;
  const kept = [...vectors, ...weights!].reduce((sum, { length }) => sum + length, 0);
  expect(kept).toBeLessThan((samples * weights!.length) / 3);
  expectClose(result.probes.probe1.at(-1)!, one.probes.probe1[0]!, 1e-3);
  expectClose(result.boundaries.boundary1.inflow, one.boundaries.boundary1.inflow, 1e-9);
});
