import { basename, join } from 'node:path';
import { build } from 'vite';
import { BUNDLE_CHECKS } from '../vite.config.ts';
import { CACHE, runPinned } from './measure.ts';

/**
 * Bundles a script in contestants/ as the package is bundled. Returns a function that runs it on
 * one core in a new process, so that compiling is part of every time, and parses what it prints.
 */
export async function contestant<Result>(name: string): Promise<(...args: string[]) => Result> {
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
        input: { main: join(import.meta.dirname, 'contestants', name) },
      },
    },
  });
  return (...args) =>
    JSON.parse(runPinned(process.execPath, [join(outDir, 'main.js'), ...args])) as Result;
}
