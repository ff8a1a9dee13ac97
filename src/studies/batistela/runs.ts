import { energyError } from '../../analysis/energy-error.ts';
import type { OptionValues } from '../../core/options.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Solution } from '../../problem/types.ts';
import { dirichletProblem, type PlaneSolution } from '../duran/exact-problems.ts';
import { solveForStudy } from '../plane-problem.ts';
import type { StudyContext } from '../types.ts';

export interface Estimated {
  readonly solution: Solution;
  /** Of the velocity, weighted by K⁻¹. */
  readonly error: number;
  /** η_P, η_R without its constant, and the root of the sum of their squares over the error. */
  readonly darcy: number;
  readonly source: number;
  readonly effectivity: number;
}

export function figure({ report }: Solution, id: string): number {
  return report.diagnostics.find((diagnostic) => diagnostic.id === id)?.value ?? NaN;
}

/** Solves for an exact solution with the conventions of the dissertation's tables. */
export async function estimated(
  mesh: Mesh,
  exact: PlaneSolution,
  options: OptionValues,
  context: StudyContext,
  { method = 'mhm-hdiv-faces', order }: { method?: string; order?: number } = {},
): Promise<Estimated> {
  const problem = dirichletProblem(mesh, exact);
  const settings = { method, options: { sourceTerm: 'none', workers: 0, ...options } };
  const solution = await solveForStudy(problem, settings, context);
  const singularAt = exact.permeability && [0, 0]; // Only the singular solutions have one.
  const error = energyError(problem, solution, exact, { singularAt, order });
  return {
    solution,
    error,
    darcy: figure(solution, 'darcyTerm'),
    source: figure(solution, 'sourceTerm'),
    effectivity: figure(solution, 'estimate') / error,
  };
}
