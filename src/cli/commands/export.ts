import type { Command } from 'commander';
import { formatCount } from '../../core/format.ts';
import {
  type Exportable,
  exportable,
  exportFormat,
  exportResult,
} from '../../scene/exports/index.ts';
import { writeBytes } from '../disk.ts';
import { FAILED } from '../exit-status.ts';
import { openScene } from '../open-scene.ts';
import { printable, watched } from '../terminal.ts';

export function registerExport(program: Command): void {
  program
    .command('export')
    .description('write a scene for other tools, solving it only if a format needs that')
    .argument('<scene>', 'a scene file, or a mesh or grid file')
    .argument('<outputs...>', 'names that end in .vtu, .msh, .csv, faces.csv, .pvd, .mtx or .petsc')
    .action(exportScene);
}

async function exportScene(path: string, outputs: string[]): Promise<void> {
  const needsSolution = outputs.map(exportFormat).some((format) => format.needsSolution);
  const { scene, session, notices } = await openScene(path);
  const { remarks, written } = await watched(async (watch) => {
    const result = needsSolution ? await session.solveAny(scene, watch) : undefined;
    const built = result?.built ?? (await session.build(scene, watch));
    if (result && !result.summary.converged) process.exitCode = FAILED;
    const source = {
      ...(result ? exportable(result) : { built }),
      solver: scene.solver,
      signal: watch.signal,
    };
    return {
      remarks: result?.summary.notices ?? built.notices,
      written: await writeExports(source, outputs),
    };
  });
  const lines = [...written, ...[...notices, ...remarks].map((notice) => `Note: ${notice}`)];
  console.log(printable(lines.join('\n')));
}

/** Returns a line about each output. */
export async function writeExports(
  source: Exportable,
  outputs: readonly string[],
): Promise<string[]> {
  const lines: string[] = [];
  for (const output of outputs) {
    const files = await exportResult(source, output);
    for (const { name, bytes } of files) await writeBytes(name, bytes);
    const more =
      files.length > 2
        ? ` and ${formatCount(files.length - 1)} frames`
        : files[1]
          ? ` and ${files[1].name}`
          : '';
    lines.push(`Wrote ${output}${more}.`);
  }
  return lines;
}
