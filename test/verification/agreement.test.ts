/** @module-tag long */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkPlumbing, randomPlumbing } from '../support/plumbing';
import { checkInTime, randomInTime } from '../support/randomInTime';
import { checkTracer, randomTracer } from '../support/randomTracers';
import { checkMethodsAgree, randomScenario } from '../support/scenarios';

test.each([
  [2, 25],
  [3, 4],
])("in %iD, every method that accepts a random scenario has bounds that overlap fitted's", (dimension, numRuns) => {
  const compared = fc.sample(randomScenario(dimension), { seed: 1, numRuns }).map(checkMethodsAgree);
  expect(compared.reduce((sum, count) => sum + count)).toBeGreaterThan(3.5 * numRuns);
});

test.each([
  [2, 25],
  [3, 4],
])('in %iD, random boreholes, pipes and rivers balance, and two meshes agree', (dimension, numRuns) => {
  for (const input of fc.sample(randomPlumbing(dimension), { seed: 1, numRuns }))
    expect(() => checkPlumbing(input)).not.toThrow();
});

test.each([
  [2, 12],
  [3, 4],
])('in %iD, a tracer balances on random scenarios, and leaves by their outlets', (dimension, numRuns) => {
  for (const input of fc.sample(randomTracer(dimension), { seed: 1, numRuns }))
    expect(() => checkTracer(input)).not.toThrow();
});

test('random transient models balance at every time, and two meshes agree', () => {
  for (const input of fc.sample(randomInTime(2), { seed: 1, numRuns: 3 }))
    expect(() => checkInTime(input)).not.toThrow();
});
