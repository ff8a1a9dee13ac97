import { transfer } from 'comlink';
import { zipSync } from 'fflate';
import { type ExportedFile, exportResult } from '../../../scene/exports/index.ts';
import type { QueryContext } from '../../api.ts';

/** The file that `name` asks for; a zip archive if that comes to several. */
export async function exportFile(context: QueryContext, name: string): Promise<ExportedFile> {
  const { scene, built, solution, frames, signal } = context;
  const { problem, solution: solved } = context.physics ?? {};
  const physics = problem && solved && { problem, solution: solved };
  const files = await exportResult(
    { built, solution, physics, frames, solver: scene.solver, signal },
    name,
  );
  const entries = Object.fromEntries(files.map((file) => [file.name, file.bytes]));
  const file =
    files.length === 1 ? files[0] : { name: `${name}.zip`, bytes: zipSync(entries, { level: 0 }) };
  return transfer(file, [file.bytes.buffer]);
}

/** Shows a solution of the scene's exported system. Its report says how good it is. */
export async function showSolution(
  { scene, built, adopt }: QueryContext,
  file: File,
): Promise<void> {
  const { loadSolution } = await import('../../../scene/imports/solution.ts');
  const bytes = new Uint8Array(await file.arrayBuffer());
  const result = await loadSolution(built, { name: file.name, bytes }, scene.solver?.tolerance);
  adopt(result.solution);
}
