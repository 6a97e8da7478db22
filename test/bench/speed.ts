import { solve } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { CHEN_EXAMPLES, solveChen } from '../../src/studies/chen';
import { fastest, randomCase } from './cases';
import { linearSystem } from './peers';
import { printTable } from './report';

export function scaling() {
  const rows = [
    [2, 10, 30_000],
    [3, 5, 30_000],
  ].map(([dimension, count, unknowns]) => {
    const [small, large] = [1, 10].map((times) => {
      const { seconds, value } = fastest(
        times === 1 ? 4 : 2,
        () => solve(randomCase(dimension, count, 0.4, 1e4, { unknowns: times * unknowns })).result,
      );
      return { unknowns: value.unknowns, each: (1e6 * seconds) / value.unknowns };
    });
    return [
      `${dimension}D`,
      `${small.each.toFixed(1)} on ${small.unknowns}`,
      `${large.each.toFixed(1)} on ${large.unknowns}`,
      (large.each / small.each).toFixed(2),
    ];
  });
  printTable('Time per unknown, with all adaptive passes', ['Case', 'µs each', 'At ten times the size', 'Ratio'], rows);
}

export function iterations() {
  const rows = [{ cells: [24, 24, 24] }, { unknowns: 20_000 }, { unknowns: 100_000 }].map((mesh) => {
    const { result } = solve(randomCase(3, 30, 0.5, 1e-8, mesh));
    return [JSON.stringify(mesh), result.unknowns, result.iterations];
  });
  printTable('30 random barriers in 3D, to full tolerance', ['Mesh', 'Unknowns', 'Iterations'], rows);
}

export function chen() {
  const rows = ['coupled', 'two-grid'].map((variant) => {
    const { seconds, value } = fastest(2, () => solveChen(CHEN_EXAMPLES[0], variant, 512).unknowns);
    return [variant, value, seconds.toFixed(2), Math.round((variant === 'coupled' ? 19_318 : 11_076) / seconds)];
  });
  printTable(
    "Chen's Example 1 at h = 2^-9, on one thread",
    ['Method', 'Unknowns', 'Seconds', 'Times as fast as printed'],
    rows,
  );
}

export function networks() {
  const block = galleryScenario('granite-block');
  const larger = parseScenario({
    ...block,
    domain: { shape: 'box', min: [0, 0, 0], max: [5, 10, 10].map((side) => side * Math.cbrt(5)) },
    sets: block.sets.map((set) => ({ ...set, count: 5 * set.count! })),
    mesh: { unknowns: 200_000 },
  });
  const rows = [block, larger].map((scenario, index) => {
    const { seconds, value } = fastest(index === 0 ? 3 : 1, () => solve(scenario).result);
    return [
      index === 0 ? 200 : 1000,
      value.unknowns,
      seconds.toFixed(2),
      Math.round(process.resourceUsage().maxRSS / 1000),
    ];
  });
  printTable(
    'The network method on the granite block, and on one five times as large',
    ['Fractures', 'Unknowns', 'Seconds', 'Peak memory of the process, MB'],
    rows,
  );
}

export function bandwidth() {
  const { matrix } = linearSystem(randomCase(3, 5, 0.4, 1e4, { cells: [90, 90, 90] }));
  const [x, y] = [new Float64Array(matrix.size).fill(1), new Float64Array(matrix.size)];
  // Weights and columns, then x, y, the leak and the row starts.
  const bytes = 12 * matrix.weights.length + 28 * matrix.size;
  const [from, to] = [new Uint8Array(bytes / 2).fill(1), new Uint8Array(bytes / 2)];
  const [product, copy] = [() => multiply(matrix, x, y), () => to.set(from)].map(
    (work) => bytes / 1e9 / fastest<unknown>(10, work).seconds,
  );
  printTable(
    'Memory bandwidth',
    ['Sparse product, GB/s', 'Plain copy, GB/s', 'Share'],
    [[product.toFixed(1), copy.toFixed(1), `${Math.round((100 * product) / copy)}%`]],
  );
}
