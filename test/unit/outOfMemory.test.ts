import { afterEach, expect, test, vi } from 'vitest';
import { isOutOfMemory } from '../../src/core/outOfMemory';
import { solve } from '../../src/core/solve';
import { Resident } from '../../src/core/workspace';
import { galleryScenario } from '../../src/scenario/gallery';

function thrownBy(work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    return error;
  }
}

test('an array that there is no memory for is told from a fault of ours', () => {
  expect(isOutOfMemory(thrownBy(() => new ArrayBuffer(2 ** 52)))).toBe(true);
  expect(isOutOfMemory(new RangeError('Out of memory'))).toBe(true);
  expect(isOutOfMemory('out of memory')).toBe(true);
  expect(isOutOfMemory(thrownBy(() => new Float64Array(-1)))).toBe(false);
  expect(isOutOfMemory(new RangeError('Maximum call stack size exceeded'))).toBe(false);
});

const scenario = { ...galleryScenario('one-crack'), mesh: { unknowns: 3000 } };
const runOut = () => {
  throw new RangeError('Array buffer allocation failed');
};

afterEach(() => void vi.restoreAllMocks());

test('a pass that exhausts JavaScript’s memory falls back on the last mesh', () => {
  let passes = 0;
  const onPass = () => {
    if (++passes === 1) vi.spyOn(Resident.prototype, 'copy').mockImplementationOnce(runOut);
  };
  const { result } = solve(scenario, { onPass });
  expect(result.converged).toBe(true);
  expect(result.warnings).toEqual([expect.stringContaining('more memory than there is')]);
});

test('with no mesh to fall back on, it is refused', () => {
  vi.spyOn(Resident.prototype, 'copy').mockImplementation(runOut);
  expect(() => solve(scenario)).toThrow('more memory than there is');
});
