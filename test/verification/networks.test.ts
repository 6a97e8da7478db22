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

test('on a grid of slivers the answer is still the flow that enters by the high head', () => {
  const points = [
    [1, 5 / 6],
    [2 / 3, 1 / 3],
  ];
  checkFlow({ fractures: [{ points, aperture: 1e-3, conductivity: 1e7 }], cells: [1, 10], shift: 0, factor: 1 });
});
