import fc from 'fast-check';
import { describe, test } from 'vitest';
import { LONG } from '../support/long';
import { checkFlow, checkMesh, checkNetworkMethod, network } from '../support/networks';

describe.each([
  [2, 100, 10, {}],
  [3, 30, 3, {}],
  [2, 500, 40, LONG],
  [3, 100, 8, LONG],
])('random lattice networks in %iD, %i meshed and %i solved', (dimension, meshes, solves, options) => {
  test("the mesh conforms, and keeps the domain's volume and each fracture's area", options, () => {
    fc.assert(
      fc.property(network(dimension), (drawn) => checkMesh(drawn)),
      { seed: 1, numRuns: meshes },
    );
  });

  test('the network method is as invariant, and agrees with fitted in tight rock', options, () => {
    fc.assert(fc.property(network(dimension), checkNetworkMethod), { seed: 4, numRuns: solves });
  });

  test('the budget closes, and the flow does not depend on order, translation or scale', options, () => {
    fc.assert(
      fc.property(network(dimension), (drawn) => void checkFlow(drawn)),
      { seed: 2, numRuns: solves },
    );
  });
});
