import { locatorOf } from '../../../mesh/locate.ts';
import type { PhysicsSceneResult } from '../../../scene/physics/run.ts';
import { solvePhysicsScene } from '../../../scene/physics/solve.ts';
import type { PhysicsScene, SolverSpec } from '../../../scene/types.ts';

/** With the stabilised local solver, unless the options say otherwise. */
export function mhm(options: SolverSpec['options'] = {}): SolverSpec {
  return { method: 'mhm', options: { boxes: 2, local: 'usfem', ...options } };
}

export function solveFlow(
  scene: Partial<PhysicsScene>,
  files?: Record<string, Uint8Array>,
): Promise<PhysicsSceneResult> {
  return solvePhysicsScene(
    { version: 1, physics: 'stokes', mesh: { grid: [4, 4] }, ...scene },
    files,
  );
}

export function valueAt(
  { problem, solution }: PhysicsSceneResult,
  field: string,
  [x, y, z = 0]: number[],
): number[] {
  const [local, out] = [new Float64Array(3), new Float64Array(9)];
  solution.fields[field].sample(locatorOf(problem.mesh).find([x, y, z], local), local, out);
  return [...out];
}
