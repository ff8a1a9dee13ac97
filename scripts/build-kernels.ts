/** Compiles each folder of AssemblyScript kernels into a module that holds the binary as base64. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LINALG = join(import.meta.dirname, '../src/linalg');
const COMMON_FLAGS = ['-O3', '--noAssert', '--enable', 'simd', '--importMemory'];
const MODULES = {
  direct: ['--runtime', 'stub'],
  // It allocates and frees its own arrays. With no abort handler, running out of memory traps.
  multigrid: ['--runtime', 'minimal', '--use', 'abort='],
};

function fingerprint(sources: string, flags: readonly string[]): string {
  const hash = createHash('sha256').update(flags.join(' '));
  for (const name of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, name)));
  return hash.digest('hex');
}

async function compile(sources: string, flags: readonly string[]): Promise<string> {
  // Loading the compiler takes seconds, so it waits until it is needed.
  const { main } = await import('assemblyscript/asc');
  let binary = '';
  const { error, stderr } = await main([join(sources, 'index.ts'), '-o', 'out.wasm', ...flags], {
    writeFile(_name, contents) {
      binary = Buffer.from(contents).toString('base64');
    },
  });
  if (error) throw new Error(`The kernels did not compile.\n${stderr.toString()}`);
  return binary;
}

for (const [name, ownFlags] of Object.entries(MODULES)) {
  const sources = join(LINALG, name, 'assembly');
  const target = join(LINALG, name, 'kernels.generated.ts');
  const flags = [...COMMON_FLAGS, ...ownFlags];
  const header = `// Written by scripts/build-kernels.ts from sources ${fingerprint(sources, flags)}\n`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;
  const draft = join(LINALG, name, `${process.pid}.generated.ts`);
  const binary = await compile(sources, flags);
  writeFileSync(draft, `${header}export const KERNELS: string = '${binary}';\n`);
  renameSync(draft, target);
}
