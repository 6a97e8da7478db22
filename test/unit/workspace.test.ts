import { expect, test } from 'vitest';
import { solve } from '../../src/core/solve';
import { allocate, kernels, resident, scoped, TooLarge } from '../../src/core/workspace';
import { galleryScenario } from '../../src/scenario/gallery';

const top = () => scoped(() => kernels.mark());

test('a resident array keeps its values when the memory grows', () => {
  scoped(() => {
    const kept = resident(Float64Array.of(1, 2, 3));
    expect(kept.array[0]).toBe(1);
    allocate(Uint8Array, kernels.memory.buffer.byteLength);
    expect([...kept.part(1).array, ...kept.array]).toEqual([2, 3, 1, 2, 3]);
  });
});

test('in tests, a view that is kept across an allocation is emptied', () => {
  scoped(() => {
    const view = resident(Float64Array.of(1)).array;
    allocate(Uint8Array, 1);
    expect(view).toHaveLength(0);
  });
});

test('asking for more than WebAssembly can address is an error that leaves the kernels in working order', () => {
  const before = top();
  expect(() => scoped(() => allocate(Float64Array, 2 ** 30))).toThrow(TooLarge);
  expect(top()).toBe(before);
});

test('nothing is allocated outside a scope, where it would never be freed', () => {
  expect(() => allocate(Float64Array, 1)).toThrow('only within');
});

test.each(['fitted', 'superposed', 'two-grid', 'hexahedral'])(
  'a %s solve gives back all that it took, and does not depend on what was left in memory',
  (kind) => {
    const scenario = {
      ...galleryScenario(kind === 'hexahedral' ? 'hexahedra' : 'one-crack'),
      method: { kind },
      mesh: { unknowns: 1500 },
    };
    const before = top();
    const [first, second] = [0, 255].map((byte) => {
      scoped(() => allocate(Uint8Array, 6e6).array.fill(byte));
      return { ...solve(scenario).result, seconds: null };
    });
    expect(second).toEqual(first);
    expect(top()).toBe(before);
  },
);
