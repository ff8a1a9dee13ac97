import { expose } from 'comlink';
import { localWorker } from '../../methods/mhm/engine/worker-api.ts';

expose(localWorker);
