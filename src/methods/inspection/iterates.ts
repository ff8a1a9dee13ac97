import { InputError } from '../../core/errors.ts';
import { findRecord } from '../../core/options.ts';
import type { Pacer } from '../../core/pacer.ts';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { systemOfNetwork } from '../../linalg/linear-system.ts';
import { rightHandSide, SplitVector } from '../../linalg/network-system.ts';
import { PRECONDITIONERS } from '../../linalg/preconditioners.ts';
import type { StandardForm } from '../../problem/standard-form.ts';
import type { FlowFields } from '../../problem/types.ts';
import { acceptsDualGraph, splitArcs } from '../dual-graph/arcs.ts';
import { cellSpace } from '../hybrid/cell-space.ts';
import { recoverFields } from '../hybrid/recovery.ts';
import { assembleHybrid, numberFaces } from '../hybrid/system.ts';

export const STEPPED_PRECONDITIONERS = ['none', 'jacobi', 'multigrid'] as const;
export type SteppedPreconditioner = (typeof STEPPED_PRECONDITIONERS)[number];

const REDUCTION = 1e-10;
const MOST_STEPS = 1000;
/** Steps times unknowns: going back starts again from zero, and should not take long. */
const MOST_WORK = 1e8;

/** A run of conjugate gradients on the hybridised system, to be walked through in any order. */
export interface Iterates {
  /** ‖r‖₂ over its first value, from step 0 to the last. */
  readonly residuals: readonly number[];
  readonly converged: boolean;
  /** With no balance restored, so that the residual shows as mass defects. One call at a time. */
  fieldsAt(step: number, pacer: Pacer): Promise<FlowFields>;
}

/** It starts with every unknown face at the middle of the given pressures. */
export async function runIterates(
  { problem, restore }: StandardForm,
  preconditioner: SteppedPreconditioner,
  pacer: Pacer,
): Promise<Iterates> {
  const verdict = acceptsDualGraph(problem);
  if (verdict !== true) throw new InputError(`this scene has no hybridised system: ${verdict}.`);
  const numbering = numberFaces(problem);
  const hybrid = assembleHybrid(problem, numbering);
  const system = systemOfNetwork(hybrid.matrix, {
    coarseSpace: () => cellSpace(problem, numbering),
  });
  const record = findRecord(PRECONDITIONERS, preconditioner, 'preconditioner');
  const built = await record.build(system, { pacer, options: {}, withHierarchy: false });
  const cg = new ConjugateGradients(system.operator, built.operator);
  const load = rightHandSide(hybrid);
  let reached = 0;

  function rewind(): void {
    cg.residual.set(load);
    cg.start();
    reached = 0;
  }

  rewind();
  const first = cg.residualNorm;
  const residuals = [first > 0 ? 1 : 0];
  const limit = Math.min(MOST_STEPS, MOST_WORK / numbering.size);
  while (residuals[reached] > REDUCTION && reached < limit && cg.step()) {
    residuals[++reached] = cg.residualNorm / first;
    await pacer.checkpoint();
  }

  return {
    residuals,
    converged: residuals[reached] <= REDUCTION,
    async fieldsAt(step, pacer) {
      if (step < reached) rewind();
      while (reached < Math.min(step, residuals.length - 1)) {
        cg.step();
        reached++;
        await pacer.checkpoint();
      }
      const lambda = new SplitVector(numbering.size);
      lambda.add(cg.solution);
      const { pressure, arcFlux } = recoverFields(problem, numbering, lambda);
      return restore({ pressure, ...splitArcs(problem, arcFlux) });
    },
  };
}
