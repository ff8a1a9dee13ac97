import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runPinned } from '../measure.ts';

/** Debian's own Python, which is the one that sees Debian's packages. */
export const PYTHON = '/usr/bin/python3';

/** Debian's petsc4py finds its library through PETSC_DIR, unless the -dev package links a default. */
export function petscEnvironment(): Record<string, string> {
  const root = '/usr/lib/petscdir';
  if (process.env.PETSC_DIR || !existsSync(root)) return {};
  const build = readdirSync(root, { withFileTypes: true })
    .filter((version) => version.isDirectory())
    .flatMap(({ name }) => readdirSync(join(root, name)).map((arch) => join(root, name, arch)))
    .find((folder) => folder.endsWith('-real'));
  return build ? { PETSC_DIR: build } : {};
}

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
  return JSON.parse(runPinned(PYTHON, [driver, folder, solver], petscEnvironment())) as Timing;
}
