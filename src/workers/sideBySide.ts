import type { CircuitData } from '../core/linear/circuit';
import type { CircuitSolution } from '../core/linear/circuitSolver';
import type { CircuitApi } from './circuit.worker';
import { WorkerHandle } from './workerHandle';

const helpers: WorkerHandle<CircuitApi>[] = [];

/** A worker for each circuit. Gives nothing where a worker may not start others, and the caller then solves them. */
export async function solveSideBySide(circuits: CircuitData[]): Promise<CircuitSolution[] | undefined> {
  while (helpers.length < circuits.length) {
    helpers.push(
      new WorkerHandle(() => new Worker(new URL('./circuit.worker.ts', import.meta.url), { type: 'module' })),
    );
  }
  return Promise.all(circuits.map((circuit, index) => helpers[index].call((api) => api.solve(circuit)))).catch(
    () => undefined,
  );
}
