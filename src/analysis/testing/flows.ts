import { solveProblem } from '../../methods/solve-problem.ts';
import type { Mesh } from '../../mesh/types.ts';
import { problemOn } from '../../problem/testing/build-problem.ts';
import { seedAt } from '../streamlines/seeds.ts';
import { type Direction, Tracer } from '../streamlines/tracer.ts';
import type { Flow, Streamline } from '../types.ts';

/** A problem from plain functions, solved tightly. */
export async function flowOn(
  mesh: Mesh,
  data?: Parameters<typeof problemOn>[1],
  tolerance = 1e-12,
): Promise<Flow> {
  const problem = problemOn(mesh, data);
  return { problem, fields: await solveProblem(problem, { tolerance }) };
}

export const traceFrom = (flow: Flow, point: number[], direction?: Direction) =>
  new Tracer(flow).trace(seedAt(flow.problem.mesh, point)!, direction);

export const firstPoint = (line: Streamline) => [...line.points.slice(0, 3)];
export const lastPoint = (line: Streamline) => [...line.points.slice(-3)];
export const distance = (a: number[], b: number[]) => Math.hypot(...a.map((x, i) => x - b[i]));

/** A rough, anisotropic medium that gives every cell its own velocity. */
export function roughTensor(x: number, y: number, z: number) {
  const k = Math.exp(1.5 * Math.sin(9 * x + 2 * z) * Math.cos(7 * y - 3 * z));
  return [2 * k, k, 1.5 * k, 0.5 * k, 0.2 * k, -0.3 * k];
}
