import { type Endpoint, wrap } from 'comlink';
import type { Thread } from '../core/worker-pool.ts';
import type { LocalWorker, WorkerSource } from '../methods/mhm/engine/workers.ts';

// Not imported, so that the library, which loads this module in Node alone, bundles for browsers.
const { existsSync } = process.getBuiltinModule('node:fs');
const { availableParallelism } = process.getBuiltinModule('node:os');
const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads');

const MOST_WORKERS = 16;
/** The bundle of local-worker.ts, beside this module's. */
const SCRIPT = 'local-worker.js';

/** Threads for local problems: none when run from the sources, or bundled into another program. */
export function nodeThreads(script = new URL(SCRIPT, import.meta.url)): WorkerSource | undefined {
  if (!existsSync(script)) return undefined;
  return { size: Math.min(availableParallelism(), MOST_WORKERS), spawn: () => spawn(script) };
}

/** It keeps the program alive only while it has work. */
function spawn(script: URL): Thread<LocalWorker> {
  const { port1, port2 } = new MessageChannel();
  // The program's own flags, such as --input-type, need not suit a worker.
  const worker = new Worker(script, { workerData: port2, transferList: [port2], execArgv: [] });
  const remote = wrap<LocalWorker>(port1 as unknown as Endpoint);
  let busy = 0;
  worker.unref();
  return {
    api: {
      async run(tasks) {
        if (busy++ === 0) worker.ref();
        try {
          return await remote.run(tasks);
        } finally {
          port1.unref();
          if (--busy === 0) worker.unref();
        }
      },
    },
    death: new Promise((_, reject) => {
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error('A worker stopped.')));
    }),
    terminate: () => void worker.terminate(),
  };
}
