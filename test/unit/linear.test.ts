import { describe, expect, test } from 'vitest';
import { Circuit } from '../../src/core/linear/circuit';
import { CircuitSolver, headDrop, solveCircuit } from '../../src/core/linear/circuitSolver';
import { ConjugateGradients } from '../../src/core/linear/conjugateGradients';
import { Laplacian } from '../../src/core/linear/laplacian';
import { Multigrid } from '../../src/core/linear/multigrid';
import { resident, scoped } from '../../src/core/workspace';
import { mix } from '../../src/scenario/sets/portable';
import { expectClose } from '../support/cases';

const noise = (size: number, seed: number) =>
  Float64Array.from({ length: size }, (_, i) => mix(seed, i) / 2 ** 32 - 0.5);
const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const IDENTITY = { apply: (x, y) => y.array.set(x.array) };
const inScope =
  (work) =>
  (...given) =>
    scoped(() => work(...given));
const matrixOf = (circuit) => new Laplacian(circuit);
const lengthOf = ({ array }) => Math.sqrt(dot(array, array));

/** A square or cubic lattice of n nodes a side, with a head of 1 at its first x and 0 at its last. */
function lattice(dimension: number, n: number, conductanceOf = (_place: number[], _axis: number) => 1) {
  const circuit = new Circuit(n ** dimension, dimension * n ** dimension);
  for (let node = 0; node < circuit.size; node++) {
    const place = Array.from({ length: dimension }, (_, axis) => Math.floor(node / n ** axis) % n);
    for (const [axis, at] of place.entries())
      if (at + 1 < n) circuit.connect(node, node + n ** axis, conductanceOf(place, axis));
    if (place[0] === 0) circuit.fix(node, 0, 1);
    if (place[0] === n - 1) circuit.fix(node, 1, 0);
  }
  return circuit;
}

const inflow = (circuit, { reaction }) =>
  reaction.reduce((sum, water, node) => sum + (circuit.fixedBy[node] === 0 ? water : 0), 0);

/** To cut the residual of a random right-hand side by 1e-8. */
function iterationsFor(matrix, preconditioner) {
  const krylov = new ConjugateGradients(matrix.size);
  krylov.r.array.set(noise(matrix.size, 1));
  const goal = 1e-8 * lengthOf(krylov.r);
  return krylov.solve(matrix, preconditioner, ({ iterations }) => lengthOf(krylov.r) <= goal || iterations > 999)
    .iterations;
}

describe('conjugate gradients', () => {
  const eigenvalues = Array.from({ length: 60 }, (_, i) => 1 + (i % 4));
  const diagonal = { apply: (x, y) => eigenvalues.forEach((value, i) => void (y.array[i] = value * x.array[i])) };
  const inverse = { apply: (x, y) => eigenvalues.forEach((value, i) => void (y.array[i] = x.array[i] / value)) };

  test(
    'take as many steps as the preconditioned operator has eigenvalues, in the same vectors each time',
    inScope(() => {
      const krylov = new ConjugateGradients(60);
      const { x } = krylov;
      for (const [preconditioner, steps] of [
        [IDENTITY, 4],
        [inverse, 1],
        [IDENTITY, 4],
      ] as const) {
        const b = noise(60, steps);
        krylov.r.array.set(b);
        expect(krylov.solve(diagonal, preconditioner, ({ residual }) => residual < 1e-12).iterations).toBe(steps);
        expect([...x.array]).toEqual(eigenvalues.map((value, i) => expect.closeTo(b[i] / value, 12)));
      }
    }),
  );

  test(
    'stop at once on a zero right-hand side',
    inScope(() => {
      const krylov = new ConjugateGradients(60);
      krylov.r.array.fill(0);
      expect(krylov.solve(diagonal, IDENTITY, () => false).iterations).toBe(0);
    }),
  );
});

describe('multigrid', () => {
  const islands = (place: number[]) => (place.every((at) => at % 8 > 2 && at % 8 < 6) ? 1e8 : 1);
  const stretched = (_place: number[], axis: number) => (axis === 0 ? 1 : 1e3);

  test.each([
    ['a square', 2, [32, 200], undefined, 16],
    ['a cube', 3, [12, 36], undefined, 16],
    ['conductive islands', 2, [32, 200], islands, 24],
    ['a stretched cube', 3, [12, 36], stretched, 24],
  ])(
    'needs few iterations on %s, however fine',
    inScope((_, dimension, sizes, conductanceOf, most) => {
      for (const n of sizes) {
        const matrix = matrixOf(lattice(dimension, n, conductanceOf));
        expect(iterationsFor(matrix, new Multigrid(matrix)), `n = ${n}`).toBeLessThanOrEqual(most);
      }
    }),
  );

  test(
    'is what makes them few',
    inScope(() => {
      expect(iterationsFor(matrixOf(lattice(2, 100)), IDENTITY)).toBeGreaterThan(200);
    }),
  );

  test(
    'is symmetric and positive, as conjugate gradients need',
    inScope(() => {
      const matrix = matrixOf(lattice(2, 40, ([x, y]) => 1 + ((x * y) % 7)));
      const multigrid = new Multigrid(matrix);
      const [a, b, imageOfA, imageOfB] = [1, 2, 3, 4].map((seed) => resident(noise(matrix.size, seed)));
      multigrid.apply(a, imageOfA);
      multigrid.apply(b, imageOfB);
      expectClose(dot(b.array, imageOfA.array), dot(a.array, imageOfB.array), 1e-5);
      expect(dot(a.array, imageOfA.array)).toBeGreaterThan(0);
    }),
  );

  test(
    'lends its hierarchy to a like circuit',
    inScope(() => {
      const first = new CircuitSolver(lattice(2, 64));
      const layered = lattice(2, 64, ([x]) => (x < 21 ? 2 : 1));
      const solved = new CircuitSolver(layered, first).solve();
      expectClose(inflow(layered, solved), 64 / (21 / 2 + 42), 1e-6);
      expect(solved.iterations).toBeLessThanOrEqual(solveCircuit(layered).iterations + 3);
    }),
  );
});

test(
  'on a small matrix, multigrid is the exact inverse',
  inScope(() => {
    const matrix = matrixOf(lattice(2, 9, ([x, y]) => 10 ** ((x + 2 * y) % 5)));
    const [b, x, image] = [1, 2, 3].map((seed) => resident(noise(matrix.size, seed)));
    new Multigrid(matrix).apply(b, x);
    matrix.apply(x, image);
    expect([...image.array]).toEqual([...b.array].map((value) => expect.closeTo(value, 9)));
  }),
);

describe('a circuit', () => {
  test.each([1e-15, 1e15])('keeps the flow through layers in series, at a contrast of %d', (contrast) => {
    const circuit = lattice(2, 41, ([x]) => (x >= 10 && x < 30 ? contrast : 1));
    const solved = solveCircuit(circuit);
    const flow = 1 / (20 + 20 / contrast);
    expect(solved.converged).toBe(true);
    expectClose(inflow(circuit, solved), 41 * flow, 1e-6);
    expectClose(headDrop(solved, 20 * 41 + 20, 20 * 41 + 21), flow / contrast, 1e-4);
  });

  test('with a diagonal term, decays toward the reference head as the closed form says', () => {
    const [size, leakance, reference] = [2000, 1e-4, 7];
    const circuit = new Circuit(size, size);
    for (let node = 1; node < size; node++) {
      circuit.connect(node - 1, node, 1);
      circuit.connectToHead(node, leakance, reference);
    }
    circuit.fix(0, 0, reference + 1);
    const { head, reaction, converged } = solveCircuit(circuit);
    const decay = Math.exp(-Math.acosh(1 + leakance / 2));
    expect(converged).toBe(true);
    expectClose(head[100] - reference, decay ** 100, 1e-5);
    expectClose(reaction[0], 1 - decay, 1e-5);
  });

  test('needs no fixed head if it has a diagonal term, however weak, and two such terms act as one', () => {
    const circuit = new Circuit(500, 500);
    for (let node = 1; node < 500; node++) circuit.connect(node - 1, node, 1);
    circuit.connectToHead(0, 1e-15, 10);
    circuit.connectToHead(0, 3e-15, 2);
    circuit.load[499] = 4e-15;
    const { head, converged } = solveCircuit(circuit);
    expect(converged).toBe(true);
    expectClose(head[250], 5, 1e-6);
  });

  test('says so if water is put where it cannot leave', () => {
    const circuit = new Circuit(4, 2);
    circuit.connect(0, 1, 1);
    circuit.connect(2, 3, 1);
    circuit.fix(0, 0, 0);
    circuit.load[3] = 1;
    expect(solveCircuit(circuit).converged).toBe(false);
  });
});
