import { transfer } from 'comlink';
import { zipSync } from 'fflate';
import { type ExportedFile, exportResult } from '../../../scene/exports/index.ts';
import type { QueryContext } from '../../api.ts';

/** The file that `name` asks for; a zip archive if that comes to several. */
export async function exportFile(context: QueryContext, name: string): Promise<ExportedFile> {
  const { scene, built, solution, signal } = context;
  const files = await exportResult({ built, solution, solver: scene.solver, signal }, name);
  const entries = Object.fromEntries(files.map((file) => [file.name, file.bytes]));
  const file =
    files.length === 1 ? files[0] : { name: `${name}.zip`, bytes: zipSync(entries, { level: 0 }) };
  return transfer(file, [file.bytes.buffer]);
}

/** Shows a solution of the scene's exported system, and says how good it is. */
export async function showSolution(
  context: QueryContext,
  file: File,
): Promise<{ converged: boolean; verdict: string }> {
  const { loadSolution } = await import('../../../scene/imports/solution.ts');
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { solution } = await loadSolution(
    context.built,
    { name: file.name, bytes },
    context.scene.solver?.tolerance,
  );
  const { status, notices } = solution.report;
  context.adopt({ ...solution, report: { ...solution.report, notices: [] } });
  return { converged: status === 'converged', verdict: notices[0] };
}
