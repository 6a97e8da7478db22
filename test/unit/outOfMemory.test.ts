import { expect, test } from 'vitest';
import { isOutOfMemory } from '../../src/core/outOfMemory';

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
