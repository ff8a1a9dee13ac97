import { expose } from 'comlink';
import { Solver } from './solver.ts';

let solver: Solver;

/** Flat, so that every call shares one port and arrives in the order that it was made. */
const api = {
  connect(...parameters: ConstructorParameters<typeof Solver>): void {
    solver = new Solver(...parameters);
  },
  submit: (...parameters: Parameters<Solver['submit']>) => solver.submit(...parameters),
  wish: (...parameters: Parameters<Solver['wish']>) => solver.wish(...parameters),
  query: (...parameters: Parameters<Solver['query']>) => solver.query(...parameters),
  hurry: () => solver.hurry(),
  cancel: () => solver.cancel(),
};

export type SolverApi = typeof api;

expose(api);
