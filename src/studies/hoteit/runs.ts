import { type SceneResult, SceneSession } from '../../scene/session.ts';
import type { Scene, SolverSpec } from '../../scene/types.ts';
import type { StudyContext } from '../types.ts';

/** Solves on the CPU. It may well not converge: these studies are about what goes wrong. */
export function solveBy(
  scene: Scene,
  method: string,
  { signal }: StudyContext,
  { options, tolerance }: SolverSpec = {},
): Promise<SceneResult> {
  const session = new SceneSession();
  const solver = { method, backend: 'cpu', options, tolerance } as const;
  return session.solve({ ...scene, solver }, { signal });
}

/** "1e-4" and "1e6", for the names of rows. */
export function power(value: number): string {
  return value.toExponential().replace('+', '');
}
