import { solvePhysicsProblem } from '../../methods/physics/solve.ts';
import { type SolveHooks, solveProblem } from '../../methods/solve-problem.ts';
import type { CellData, PhysicsProblem, PhysicsSolution } from '../../problem/physics.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import type { BuiltScene } from '../builder.ts';
import type { SolverSpec } from '../types.ts';
import type { BuiltPhysics } from './builder.ts';
import { type PhysicsSummary, summarisePhysics } from './summary.ts';

export interface PhysicsSceneResult {
  readonly summary: PhysicsSummary;
  readonly built: BuiltScene;
  readonly problem: PhysicsProblem;
  readonly solution: PhysicsSolution;
}

export async function runPhysics(
  built: BuiltScene,
  physics: BuiltPhysics,
  solver: SolverSpec | undefined,
  hooks: SolveHooks,
): Promise<PhysicsSceneResult> {
  const problem =
    physics.fromDarcy.length > 0 ? await withDarcyFlow(built, physics, hooks) : physics.problem;
  const solution = underDarcy(await solvePhysicsProblem(problem, solver, hooks), problem);
  return { summary: summarisePhysics(built, problem, solution), built, problem, solution };
}

/** The scene's `solver` belongs to its own physics, so Darcy's flow is found automatically. */
async function withDarcyFlow(
  built: BuiltScene,
  { problem, fromDarcy }: BuiltPhysics,
  { signal, memory }: SolveHooks,
): Promise<PhysicsProblem> {
  const own = (memory?.get('darcy') as SolveHooks['memory']) ?? new Map<string, unknown>();
  memory?.set('darcy', own);
  const solution = await solveProblem(built.problem, {}, { signal, memory: own });
  const values = cellVelocities(problem.mesh, solution.flux);
  const velocity: CellData = {
    components: 3,
    values,
    varies: false,
    at: (cell, points) => points.map((_, k) => values[3 * cell + (k % 3)]),
  };
  return {
    ...problem,
    coefficients: {
      ...problem.coefficients,
      ...Object.fromEntries(fromDarcy.map((id) => [id, velocity])),
    },
    darcy: { problem: built.problem, solution, porosity: built.porosity },
  };
}

/** An answer is no better than the flow that drives it. */
function underDarcy(solution: PhysicsSolution, { darcy }: PhysicsProblem): PhysicsSolution {
  if (!darcy) return solution;
  const { report } = solution;
  const flow = darcy.solution.report;
  return {
    ...solution,
    report: {
      ...report,
      status: flow.status === 'converged' ? report.status : flow.status,
      notices: [...flow.notices, ...report.notices],
      seconds: flow.seconds + report.seconds,
    },
  };
}
