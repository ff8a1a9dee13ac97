import { join } from 'node:path';
import { runPinned } from '../measure.ts';

/** Debian's own Python, which is the one that sees Debian's packages. */
export const PYTHON = '/usr/bin/python3';

export type PeerSolver = 'boomeramg' | 'boomeramg-hmis' | 'cholmod';

export interface Timing {
  /** Set-up plus solve. */
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly iterations: number;
  /** ‖b - A x‖₂ / ‖b‖₂. */
  readonly residual: number;
}

/** One solve, in a new process, of a system saved by `writeSystem`. */
export function timePeer(folder: string, solver: PeerSolver): Timing {
  const driver = join(import.meta.dirname, 'petsc_driver.py');
  return JSON.parse(runPinned(PYTHON, [driver, folder, solver])) as Timing;
}
