/** Compiles the AssemblyScript kernels into a module that holds the binary as base64. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('../src/linalg/direct', import.meta.url));
const SOURCES = join(FOLDER, 'assembly');
const TARGET = join(FOLDER, 'kernels.generated.ts');
const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--importMemory'];

function fingerprint(): string {
  const hash = createHash('sha256').update(FLAGS.join(' '));
  for (const name of readdirSync(SOURCES).sort()) hash.update(readFileSync(join(SOURCES, name)));
  return hash.digest('hex');
}

async function compile(): Promise<string> {
  // Loading the compiler takes seconds, so it waits until it is needed.
  const { main } = await import('assemblyscript/asc');
  let binary = '';
  const { error, stderr } = await main([join(SOURCES, 'index.ts'), '-o', 'out.wasm', ...FLAGS], {
    writeFile(_name, contents) {
      binary = Buffer.from(contents).toString('base64');
    },
  });
  if (error) throw new Error(`The kernels did not compile.\n${stderr.toString()}`);
  return binary;
}

const header = `// Written by scripts/build-kernels.ts from sources ${fingerprint()}\n`;
if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(header)) {
  const draft = join(FOLDER, `${process.pid}.generated.ts`);
  writeFileSync(draft, `${header}export const KERNELS: string = '${await compile()}';\n`);
  renameSync(draft, TARGET);
}
