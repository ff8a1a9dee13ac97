/** Builds the app, the command line and the library into dist/, unless that is up to date. */
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { build, type InlineConfig } from 'vite';
import { BUNDLE_CHECKS } from '../vite.config.ts';
import './build-kernels.ts';
import { ROOT, runTool } from './tools.ts';

const INPUTS = [
  'src',
  'shaders',
  'public',
  'scripts',
  'index.html',
  'vite.config.ts',
  'package.json',
  'package-lock.json',
];
const STAMP = 'dist/.sources';
/** src/cli/threads.ts looks for it by this name. */
const WORKER = { 'local-worker': 'src/cli/local-worker.ts' };

function fingerprint(): string {
  const hash = createHash('sha256');
  const add = (path: string): void => {
    if (statSync(path).isDirectory()) {
      for (const name of readdirSync(path).sort()) add(`${path}/${name}`);
    } else if (!/\.test\.tsx?$/.test(path)) {
      hash.update(path).update(readFileSync(path));
    }
  };
  INPUTS.filter((path) => existsSync(path)).forEach(add);
  return hash.digest('hex');
}

/** Dependencies are bundled in, so the package installs none. */
function bundle(outDir: string, options: InlineConfig['build']): InlineConfig {
  return {
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    ssr: { noExternal: true },
    build: {
      outDir,
      minify: false,
      target: 'node20',
      license: { fileName: 'THIRD-PARTY.md' },
      ...options,
      rolldownOptions: { checks: BUNDLE_CHECKS, ...options?.rolldownOptions },
    },
  };
}

process.chdir(ROOT);
const sources = fingerprint();
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== sources) {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  await build({ logLevel: 'warn', build: { license: { fileName: 'THIRD-PARTY.md' } } });
  await build(
    bundle('dist/node', {
      ssr: true,
      rolldownOptions: {
        input: { cli: 'src/cli/main.ts', ...WORKER },
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    }),
  );
  chmodSync('dist/node/cli.js', 0o755);
  await build(
    bundle('dist/library', {
      lib: { entry: { index: 'src/index.ts', ...WORKER }, formats: ['es'] },
    }),
  );
  runTool('typescript/bin/tsc', ['-p', 'tsconfig.library.json']);
  writeFileSync(STAMP, sources);
}
