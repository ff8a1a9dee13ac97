import type { LocalWorker, WorkerSource } from '../../methods/mhm/engine/workers.ts';
import { threadOf } from './thread.ts';

const MOST_WORKERS = 8;

/** Workers of the solve worker, for local problems. Not every browser lets a worker start one. */
export function browserThreads(): WorkerSource | undefined {
  if (typeof Worker === 'undefined') return undefined;
  return {
    size: Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS),
    spawn: () =>
      threadOf<LocalWorker>(
        new Worker(new URL('./local-worker.ts', import.meta.url), {
          type: 'module',
          name: 'local',
        }),
      ),
  };
}
