import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Generated inputs and bundles. */
export const CACHE = join(import.meta.dirname, '.cache');

/** One line of the results table. */
export interface Row {
  readonly work: string;
  readonly ours: string;
  readonly peer: string;
  readonly ratio: number;
  /** The largest ratio that meets the target, if there is a target. */
  readonly atMost?: number;
}

/** Runs a program on one core, compiler and collector threads included; returns what it printed. */
export function runPinned(
  program: string,
  args: readonly string[],
  env: Record<string, string> = {},
): string {
  return execFileSync('taskset', ['--cpu-list', '0', program, ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

/** The item with the median key. */
export function medianBy<T>(items: readonly T[], key: (item: T) => number): T {
  return items.toSorted((a, b) => key(a) - key(b))[items.length >> 1];
}

/** Runs the contestants in turn, `rounds` times over, and returns the median run of each. */
export function race<T extends { seconds: number }>(rounds: number, contestants: (() => T)[]): T[] {
  const runs = Array.from({ length: rounds }, () => contestants.map((run) => run()));
  return contestants.map((_, k) =>
    medianBy(
      runs.map((round) => round[k]),
      (run) => run.seconds,
    ),
  );
}
