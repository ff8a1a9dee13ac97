import type { Pacer } from '../../core/pacer.ts';
import type { PhysicsProblem, PhysicsResult } from '../../problem/physics.ts';
import type { MethodContext } from '../../problem/types.ts';
import { conformingPatchwork, type NodalSolution, solveWhole } from '../nodal/conforming.ts';
import { essentialOn } from '../nodal/essential.ts';
import type { Patchwork } from '../nodal/patchwork.ts';
import { appliedForces, type Body, bodyOf, moduliIn, stiffness } from './form.ts';
import { elasticResult } from './result.ts';

/** Continuous displacements on a patchwork of one region. */
export async function conformingDisplacement(
  body: Body,
  patchwork: Patchwork,
  pacer?: Pacer,
): Promise<NodalSolution & { readonly load: Float64Array }> {
  const [region] = patchwork.regions;
  const system = {
    matrix: stiffness(region.space, moduliIn(region, body.moduli)),
    load: appliedForces(region, body),
    essential: essentialOn(region, body.problem.conditions, { ...body.holding, normal: 'roller' }),
    whySingular: 'Some part of the body is hardly supported, or the contrast is too high.',
  };
  return { ...(await solveWhole(patchwork, system, pacer)), load: system.load };
}

export async function solveConforming(
  problem: PhysicsProblem,
  { options, pacer }: MethodContext,
): Promise<PhysicsResult> {
  const body = bodyOf(problem);
  const patchwork = conformingPatchwork(problem.mesh, options, problem.mesh.dimension);
  const solution = await conformingDisplacement(body, patchwork, pacer);
  return elasticResult(body, solution, {
    applied: [solution.load],
    essential: ['displacement', 'roller'],
  });
}
