import { type SceneResult, SceneSession } from '../scene/session.ts';
import type { Scene } from '../scene/types.ts';
import type { StudyContext } from './types.ts';

/** Solves a scene that names no file, on the CPU and to near rounding. It must converge. */
export async function solveTightly(
  scene: Scene,
  { signal }: Pick<StudyContext, 'signal'> = {},
): Promise<SceneResult> {
  const session = new SceneSession();
  const result = await session.solve(
    { ...scene, solver: { backend: 'cpu', tolerance: 1e-12, ...scene.solver } },
    { signal },
  );
  if (result.summary.converged) return result;
  throw new Error(result.summary.notices.join(' '));
}
