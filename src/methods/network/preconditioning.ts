import { findRecord, type OptionValues } from '../../core/options.ts';
import type { NetworkMatrix } from '../../linalg/network.ts';
import {
  type Preconditioner,
  PRECONDITIONERS,
  type PreconditionerRecord,
} from '../../linalg/preconditioners.ts';
import type { MethodContext } from '../../problem/types.ts';

export function chosenPreconditioner(options: OptionValues): PreconditionerRecord {
  return findRecord(PRECONDITIONERS, options.preconditioner, 'preconditioner');
}

/** `numbering` is any object that stays the same for as long as the unknowns keep their meaning. */
export async function obtainPreconditioner(
  matrix: NetworkMatrix,
  numbering: object,
  context: MethodContext,
): Promise<Preconditioner> {
  context.onProgress({ stage: 'preconditioning' });
  await context.pacer.checkpoint();
  void numbering;
  return chosenPreconditioner(context.options).build(matrix, {
    pacer: context.pacer,
    withHierarchy: context.accelerator !== undefined,
  });
}
