import { expose } from 'comlink';
import { InputError } from '../../../core/errors.ts';
import { provideWorkers } from '../../../methods/mhm/engine/workers.ts';
import { Solver } from './solver.ts';

provideWorkers(async () => (await import('../../pool/local-threads.ts')).browserThreads());

let solver: Solver;

/** An error loses its class between threads, and a reader tells an absent optional file by that. */
function revive(error: Error): never {
  throw error.name === 'InputError' ? new InputError(error.message) : error;
}

/** Flat, so that every call shares one port and arrives in the order that it was made. */
const api = {
  connect(...[listener, loadFile]: ConstructorParameters<typeof Solver>): void {
    solver = new Solver(listener, (...file) => loadFile(...file).catch(revive));
  },
  submit: (...parameters: Parameters<Solver['submit']>) => solver.submit(...parameters),
  wish: (...parameters: Parameters<Solver['wish']>) => solver.wish(...parameters),
  query: (...parameters: Parameters<Solver['query']>) => solver.query(...parameters),
  hurry: () => solver.hurry(),
  cancel: () => solver.cancel(),
};

export type SolverApi = typeof api;

expose(api);
