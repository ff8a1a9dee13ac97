import { execFileSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { build } from 'vite';
import { BUNDLE_CHECKS } from '../vite.config.ts';
import { CACHE, runPinned } from './measure.ts';

/**
 * Bundles a script in contestants/ as the package is bundled. Returns a function that runs it on
 * one core in a new process, so that compiling is part of every time, and parses what it prints.
 * With `threads` it gets every core, and the worker for local problems.
 */
export async function contestant<Result>(
  name: string,
  { threads = false } = {},
): Promise<(...args: string[]) => Result> {
  const outDir = join(CACHE, 'bundles', basename(name, '.ts'));
  await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    ssr: { noExternal: true },
    build: {
      outDir,
      ssr: true,
      target: 'node20',
      rolldownOptions: {
        checks: BUNDLE_CHECKS,
        input: {
          main: join(import.meta.dirname, 'contestants', name),
          ...(threads && {
            'local-worker': join(import.meta.dirname, '../src/cli/local-worker.ts'),
          }),
        },
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  });
  const run = threads
    ? (program: string, args: string[]) => execFileSync(program, args, { encoding: 'utf8' })
    : runPinned;
  return (...args) =>
    JSON.parse(run(process.execPath, [join(outDir, 'main.js'), ...args])) as Result;
}
