import type { Pacer } from '../../core/pacer.ts';
import type { PhysicsProblem, PhysicsResult } from '../../problem/physics.ts';
import type { MethodContext } from '../../problem/types.ts';
import { conformingPatchwork, type NodalSolution, solveWhole } from '../nodal/conforming.ts';
import { essentialOn } from '../nodal/essential.ts';
import type { Patchwork } from '../nodal/patchwork.ts';
import { MediumSpace } from '../nodal/space.ts';
import { waveMatrix } from './form.ts';
import { BOTH_PARTS, waveLoads } from './loads.ts';
import { type Medium, mediumOf, termsIn } from './medium.ts';
import { waveResult } from './result.ts';

/** A continuous wave on a patchwork of one region. */
export function conformingWave(
  medium: Medium,
  patchwork: Patchwork,
  pacer?: Pacer,
): Promise<NodalSolution> {
  const [region] = patchwork.regions;
  const { mesh, degree, level } = region.space;
  const holding = { ...BOTH_PARTS, fixed: 'value', unknowns: 1 };
  const system = {
    matrix: waveMatrix(new MediumSpace(mesh, degree, 1, level), termsIn(region, medium)),
    load: waveLoads(patchwork, medium)[0],
    essential: essentialOn(region, medium.problem.conditions, holding),
    whySingular: 'The domain resonates: change the frequency, or let a boundary absorb.',
  };
  return solveWhole(patchwork, system, pacer);
}

export async function solveConforming(
  problem: PhysicsProblem,
  { options, pacer }: MethodContext,
): Promise<PhysicsResult> {
  const medium = mediumOf(problem);
  const patchwork = conformingPatchwork(problem.mesh, options, 2);
  return waveResult(medium, await conformingWave(medium, patchwork, pacer));
}
