// In the single file, this one script is every worker. The name that it is started with says which.
const WORKERS: Record<string, () => Promise<unknown>> = {
  solver: () => import('./solver.worker'),
  circuit: () => import('./circuit.worker'),
  explore: () => import('./explore.worker'),
  study: () => import('./study.worker'),
  import: () => import('./import.worker'),
};

// The imports are all within this script, so the worker listens before its first message is delivered.
void WORKERS[self.name]();
