import type { Remote } from 'comlink';
import { WorkerPool } from '../../core/worker-pool.ts';
import type { SceneFiles } from '../state/document.ts';
import { threadOf } from './thread.ts';
import type { PoolWorker } from './worker.ts';

export type SolverPool = WorkerPool<Remote<PoolWorker>>;

/** Each worker holds a whole problem, so memory limits their number as much as cores do. */
const MOST_WORKERS = 8;
const CELLS_IN_MEMORY = 3e6;

/** Leaves a core to the page, unless there are only two. */
export function poolSize(cellCount: number): number {
  const cores = navigator.hardwareConcurrency || 2;
  const affordable = Math.max(1, Math.floor(CELLS_IN_MEMORY / cellCount));
  return Math.min(cores > 2 ? cores - 1 : cores, MOST_WORKERS, affordable);
}

/** Workers that solve scenes apart from the open one. Close the pool when done. */
export function solverPool(files: SceneFiles, size: number): SolverPool {
  return new WorkerPool(() => {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), {
      type: 'module',
      name: 'pool',
    });
    const thread = threadOf<PoolWorker>(worker);
    void thread.api.setFiles(files);
    return thread;
  }, size);
}
