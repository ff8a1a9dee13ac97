import { maxAbs } from '../../linalg/vector.ts';
import { faceCentre } from '../../mesh/geometry.ts';
import { NODE_PRESSURE } from '../../problem/types.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import type { SceneResult } from '../../scene/session.ts';
import type { GridMesh, Scene, SolverSpec } from '../../scene/types.ts';
import type { StudyContext } from '../types.ts';
import { solveBy } from './runs.ts';

/** Problem 21: one step after the pressure at x = 0 jumps from 0 to 1. */
export function inletScene(step: number, grid = [20, 10], cut: Partial<GridMesh> = {}): Scene {
  return {
    version: 1,
    title: 'A sudden rise at the inlet',
    mesh: { grid, size: [20, 10], cell: 'quadrilateral', ...cut },
    permeability: 1,
    storage: 1,
    boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
    time: { step, end: step },
  };
}

/** Bounds are judged to 1e-12, so the solver must do better. */
export const TIGHT = { tolerance: 1e-13, options: { preconditioner: 'direct' } };

export async function solveTightly(
  scene: Scene,
  method: string,
  context: StudyContext,
  more: SolverSpec['options'] = {},
): Promise<SceneResult> {
  const options = method === 'exact-in-time' ? {} : { ...TIGHT.options, ...more };
  const result = await solveBy(scene, method, context, { ...TIGHT, options });
  if (result.summary.converged) return result;
  throw new Error(result.summary.notices.join(' '));
}

/** The first of the values whose point, of three coordinates, lies at x. */
function valueAt(values: ArrayLike<number> = [], points: ArrayLike<number>, x: number): number {
  return Array.from(values).find((_, k) => Math.abs(points[3 * k] - x) < 1e-9) ?? NaN;
}

export function cellsAt({ built, solution }: SceneResult, x: number): number {
  return valueAt(solution.pressure, built.problem.mesh.cellCentroids, x);
}

export function nodesAt({ built, solution }: SceneResult, x: number): number {
  const field = solution.named?.find(({ id }) => id === NODE_PRESSURE);
  return valueAt(field?.values, built.problem.mesh.coordinates, x);
}

export function tracesAt({ built: { problem }, frames }: SceneResult, x: number): number {
  const centres = new Float64Array(3 * problem.mesh.faceCount);
  for (let face = 0; 3 * face < centres.length; face++) {
    faceCentre(problem.mesh, face, centres.subarray(3 * face));
  }
  return valueAt(frames?.at(-1)?.traces, centres, x);
}

export function verticalSpeed({ built, solution }: SceneResult): number {
  return maxAbs(cellVelocities(built.problem.mesh, solution.flux).filter((_, k) => k % 3 === 1));
}
