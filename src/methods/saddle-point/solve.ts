import { InputError } from '../../core/errors.ts';
import { formatCount, formatNumber } from '../../core/format.ts';
import type { Pacer } from '../../core/pacer.ts';
import { SingularMatrixError } from '../../linalg/direct/errors.ts';
import type { Factor } from '../../linalg/direct/factor.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { describeCell } from '../../mesh/geometry.ts';
import type { MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { assembleMixed, type MixedSystem } from '../dual-graph/mixed-system.ts';
import { MixedIterate } from './iterate.ts';
import { type Corrector, factorAtJunctions } from './junctions.ts';
import { saddlePointMatrix } from './system.ts';

/** Refinement costs little beside the factors, so it goes on to here whatever the tolerance. */
const NEAR_ROUNDING = 1e-13;
/** Steps in a row that fail to halve the residual, after which refinement ends. */
const PATIENCE = 2;

export async function solveSaddlePoint(
  problem: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const system = assembleMixed(problem);
  context.onProgress({ stage: 'preconditioning' });
  const factor = problem.mesh.junctions.length > 0 ? factorAtJunctions : factorSaddlePoint;
  return refine(system, await factor(system, context.pacer), context);
}

export async function factorSaddlePoint(system: MixedSystem, pacer: Pacer): Promise<Factor> {
  const { problem, freeArcs, tail } = system;
  await pacer.checkpoint();
  try {
    return await factorisePaced(saddlePointMatrix(system), pacer, { kind: 'indefinite' });
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    const { unknown } = error;
    const cell = unknown < freeArcs.length ? tail[freeArcs[unknown]] : unknown - freeArcs.length;
    throw new InputError(
      `the saddle-point system is singular to double precision near ` +
        `${describeCell(problem.mesh, cell)}: the contrast in permeability is too high for it. ` +
        `Use the method "hybrid".`,
    );
  }
}

/** Iterative refinement from zero: each step solves for the true residual of the one before. */
async function refine(
  system: MixedSystem,
  factor: Corrector,
  context: MethodContext,
): Promise<MethodResult> {
  const iterate = new MixedIterate(system);
  const { sizes, misfit } = iterate;
  const goal = Math.min(context.tolerance, NEAR_ROUNDING);
  let residual = iterate.measure();
  let best = Infinity;
  let idle = 0;
  while (!(residual <= goal) && idle < PATIENCE && sizes.length <= context.maxIterations) {
    iterate.add(factor.solve(iterate.residual));
    residual = iterate.measure();
    idle = residual < best / 2 ? 0 : idle + 1;
    best = Math.min(best, residual);
    await context.pacer.checkpoint();
  }

  const failure = idle < PATIENCE ? 'iteration-limit' : 'stalled';
  const megabytes = formatNumber(factor.bytes / 1e6, 3);
  return {
    ...iterate.fields,
    status: residual <= context.tolerance ? 'converged' : failure,
    unknowns: factor.size,
    iterations: sizes.length - 1,
    gpuIterations: 0,
    history: sizes.map((size) => misfit.relative(size)),
    residual,
    notices: [`The factors hold ${formatCount(factor.entries)} numbers and take ${megabytes} MB.`],
  };
}
