import type { Thread } from '../../../core/worker-pool.ts';
import type { Task } from './run-job.ts';
import type { Condensed } from './types.ts';

/** What a thread for local problems offers. */
export interface LocalWorker {
  run(tasks: Task[]): Promise<Condensed[]>;
}

/** How the platform starts such threads, and how many it can keep busy. */
export interface WorkerSource {
  readonly size: number;
  spawn(): Thread<LocalWorker>;
}

let provider: (() => Promise<WorkerSource | undefined>) | undefined;

/** Each entry point says once how to get threads. Until one does, local problems run in the caller's. */
export function provideWorkers(source: typeof provider): void {
  provider = source;
}

export async function workerSource(): Promise<WorkerSource | undefined> {
  return provider?.();
}
