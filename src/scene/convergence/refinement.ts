import { l2Errors } from '../../analysis/errors.ts';
import { InputError } from '../../core/errors.ts';
import { solveProblem } from '../../methods/solve-problem.ts';
import { ROCK_ALONE } from '../../problem/standard-form.ts';
import type { FlowFields } from '../../problem/types.ts';
import type { SceneSession } from '../session.ts';
import { type ExactProblem, withExactBoundary } from './exact-problem.ts';
import type { Manufactured } from './manufacture.ts';
import { refinedMesh } from './meshes.ts';
import type { Errors, Level } from './orders.ts';

const TOLERANCE = 1e-10;

export interface RefinementPlan {
  readonly methods: readonly string[];
  /** How many meshes, each with cells half as wide as the last. The first is the scene's own. */
  readonly levels: number;
}

export interface RefinementHooks {
  readonly signal?: AbortSignal;
  readonly onLevel?: (level: Level) => void;
}

/** Solves a manufactured problem with each method on each mesh. */
export async function refineAndSolve(
  session: SceneSession,
  made: Manufactured,
  { methods, levels }: RefinementPlan,
  { signal, onLevel }: RefinementHooks = {},
): Promise<Level[]> {
  const { scene } = made;
  if (scene.fractures?.sets.length) throw new InputError(`${ROCK_ALONE}.`);
  const results: Level[] = [];
  for (let round = 0; round < levels; round++) {
    const refined = { ...scene, mesh: refinedMesh(scene.mesh, round) };
    const target = withExactBoundary((await session.build(refined, { signal })).problem, made);
    const { problem } = target;
    const outcomes: (Errors | string)[] = [];
    for (const method of methods) {
      try {
        const settings = { method, backend: 'cpu', tolerance: TOLERANCE } as const;
        const solution = await solveProblem(problem, settings, { signal });
        const { status, notices } = solution.report;
        outcomes.push(status === 'converged' ? errorsOf(target, solution) : notices.join(' '));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.push(error.message);
      }
    }
    const { cellCount, fluxCount, cellVolumes, dimension } = problem.mesh;
    const volume = cellVolumes.reduce((total, cell) => total + cell);
    const nothing = { pressure: new Float64Array(cellCount), flux: new Float64Array(fluxCount) };
    const scale = results[0]?.scale ?? errorsOf(target, nothing);
    results.push({ cells: cellCount, h: (volume / cellCount) ** (1 / dimension), scale, outcomes });
    onLevel?.(results[round]);
  }
  return results;
}

function errorsOf(
  { problem: { mesh }, exact, means }: ExactProblem,
  fields: Omit<FlowFields, 'linkOutflow'>,
): Errors {
  const squares = means.reduce(
    (total, mean, cell) => total + mesh.cellVolumes[cell] * (fields.pressure[cell] - mean) ** 2,
    0,
  );
  return { ...l2Errors(mesh, fields, exact), means: Math.sqrt(squares) };
}
