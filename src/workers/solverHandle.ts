import type { SolverApi } from './solver.worker';
import { WorkerHandle } from './workerHandle';

export const newSolverHandle = (): WorkerHandle<SolverApi> =>
  new WorkerHandle(() => new Worker(new URL('./solver.worker.ts', import.meta.url), { type: 'module' }));
