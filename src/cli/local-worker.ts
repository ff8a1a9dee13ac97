// An entry of its own in every bundle for Node: see threads.ts.
import { type Endpoint, expose } from 'comlink';
import { localWorker } from '../methods/mhm/engine/worker-api.ts';

expose(localWorker, process.getBuiltinModule('node:worker_threads').workerData as Endpoint);
