import { type Remote, wrap } from 'comlink';
import type { Thread } from '../../core/worker-pool.ts';

/** A worker that exposes `Api`, as a pool wants it. */
export function threadOf<Api>(worker: Worker): Thread<Remote<Api>> {
  const death = new Promise<never>((_, reject) => {
    worker.onerror = ({ message }) =>
      reject(new Error(`A worker stopped: ${message || 'its script could not be loaded.'}`));
  });
  return { api: wrap<Api>(worker), death, terminate: () => worker.terminate() };
}
