import type { Remote } from 'comlink';
import { Stopped, WorkerHandle } from './workerHandle';

const MOST_WORKERS = 6;

export interface Work<Api, Value> {
  tasks: ((api: Remote<Api>) => Promise<Value>)[];
  onResult: (value: Value, index: number) => void;
  signal: AbortSignal;
  /** Awaited before each task starts. */
  whenClear?: () => Promise<void>;
}

/** Runs lists of tasks across workers, in order. Workers are kept between lists, unless stopped in mid-task. */
export class Pool<Api> {
  private readonly idle: WorkerHandle<Api>[] = [];

  constructor(
    private readonly spawn: () => Worker,
    private readonly size = Math.min(
      MOST_WORKERS,
      Math.max(Math.min(2, navigator.hardwareConcurrency), navigator.hardwareConcurrency - 1),
    ),
  ) {}

  /** Settles when all are done or the signal is given, and rejects if one fails. */
  async run<Value>({ tasks, onResult, signal, whenClear }: Work<Api, Value>): Promise<void> {
    let next = 0;
    let hasFailed = false;
    const drain = async (): Promise<void> => {
      const handle = this.idle.pop() ?? new WorkerHandle<Api>(this.spawn);
      const stop = () => handle.stop();
      try {
        while (next < tasks.length) {
          const index = next++;
          await whenClear?.();
          if (signal.aborted || hasFailed) break;
          signal.addEventListener('abort', stop);
          const value = await handle.call(tasks[index]).finally(() => signal.removeEventListener('abort', stop));
          if (!signal.aborted) onResult(value, index);
        }
      } catch (error) {
        hasFailed = true;
        if (!(error instanceof Stopped)) throw error;
      } finally {
        this.idle.push(handle);
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.size, tasks.length) }, drain));
  }
}
