import { InputError } from '../../core/errors.ts';
import { readMarketVector } from '../../formats/matrix-market.ts';
import { isPetsc, readPetscVector } from '../../formats/petsc.ts';
import { unpack } from '../../formats/read.ts';
import { startsWith, toUtf8 } from '../../formats/text.ts';
import type { BuiltScene } from '../builder.ts';
import { steadyProblem } from '../exports/index.ts';
import { solutionFromFaces } from '../exports/linear-system.ts';
import type { SceneResult } from '../session.ts';
import { summarise } from '../summary.ts';
import { inFile } from './files.ts';

/** Takes back the solution of a scene's exported system, as a PETSc or Matrix Market vector. */
export function loadSolution(
  built: BuiltScene,
  file: { name: string; bytes: Uint8Array },
  tolerance?: number,
): Promise<SceneResult> {
  return inFile(file.name, async () => {
    const solution = solutionFromFaces(
      steadyProblem(built),
      await readVector(file.bytes),
      tolerance,
    );
    return { built, solution, summary: summarise(built, solution) };
  });
}

export async function readVector(file: Uint8Array): Promise<Float64Array> {
  const bytes = await unpack(file);
  if (isPetsc(bytes)) return readPetscVector(bytes);
  const text = await toUtf8(bytes);
  if (startsWith(text, '%%')) return readMarketVector(text);
  throw new InputError('a solution must be a PETSc binary vector or a Matrix Market array.');
}
