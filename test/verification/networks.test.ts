import fc from 'fast-check';
import { describe, test } from 'vitest';
import { checkFlow, checkMesh, checkNetworkMethod, network } from '../support/networks';

describe.each([
  [2, 500, 40],
  [3, 100, 8],
])('random lattice networks in %iD', (dimension, meshes, solves) => {
  test("the mesh conforms, and keeps the domain's volume and each fracture's area", () => {
    fc.assert(
      fc.property(network(dimension), (drawn) => checkMesh(drawn)),
      { seed: 1, numRuns: meshes },
    );
  });

  test('the network method is as invariant, and agrees with fitted in tight rock', () => {
    fc.assert(fc.property(network(dimension), checkNetworkMethod), { seed: 4, numRuns: solves });
  });

  test('the budget closes, and the flow does not depend on order, translation or scale', () => {
    fc.assert(
      fc.property(network(dimension), (drawn) => void checkFlow(drawn)),
      { seed: 2, numRuns: solves },
    );
  });
});
