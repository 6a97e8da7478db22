// linearAfresh.ts < circuit: solves with set-up until the residual's 2-norm has fallen by 1e-8, as the peer does. The first
// of the runs that it prints is this process's first use of the kernels.
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { ConjugateGradients } from '../../src/core/linear/conjugateGradients';
import { Laplacian } from '../../src/core/linear/laplacian';
import { Multigrid } from '../../src/core/linear/multigrid';
import { kernels, scoped } from '../../src/core/workspace';

const { circuit, load } = deserialize(readFileSync(0));

function run() {
  const matrix = new Laplacian(circuit);
  const start = performance.now();
  const krylov = new ConjugateGradients(matrix.size);
  krylov.r.array.set(load);
  const square = () => kernels.dot(krylov.r, krylov.r, matrix.size);
  const goal = 1e-16 * square();
  const { iterations } = krylov.solve(matrix, new Multigrid(matrix), () => square() <= goal);
  return { iterations, seconds: (performance.now() - start) / 1000 };
}

console.log(JSON.stringify([1, 2, 3].map(() => scoped(run))));
