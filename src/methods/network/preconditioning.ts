import {
  type LinearSystem,
  systemOfNetwork,
  type SystemStructure,
} from '../../linalg/linear-system.ts';
import { type NetworkMatrix, networkDiagonal } from '../../linalg/network.ts';
import {
  multigrid,
  type Preconditioner,
  type PreconditionerRecord,
} from '../../linalg/preconditioners.ts';
import type { MethodContext } from '../../problem/types.ts';

/** A patch larger than this share of the unknowns, or this many, costs more than it saves. */
const PATCH_SHARE = 1 / 16;
const PATCH_LIMIT = 30_000;

const MEMORY_KEY = 'multigrid';

/** A matrix to be solved with. */
export interface NetworkOperator extends SystemStructure {
  readonly matrix: NetworkMatrix;
  /** Any object that stays the same for as long as the unknowns keep their meaning. */
  readonly numbering: object;
  /**
   * If a thin band of the matrix is a stiff penalty, which multigrid cannot smooth: the matrix with
   * that softened. Multigrid is built on this, and the band is solved exactly.
   */
  readonly softened?: NetworkMatrix;
}

interface KeptMultigrid {
  readonly numbering: object;
  readonly diagonal: Float64Array;
  readonly preconditioner: Preconditioner;
}

/** Builds the chosen preconditioner, or after a local edit mends the last multigrid. */
export async function obtainPreconditioner(
  record: PreconditionerRecord,
  { matrix, numbering, softened }: NetworkOperator,
  system: LinearSystem,
  context: MethodContext,
): Promise<Preconditioner> {
  const { pacer, accelerator, options } = context;
  context.onProgress({ stage: 'preconditioning' });
  await pacer.checkpoint();
  const setting = { pacer, withHierarchy: accelerator !== undefined, options };
  if (softened && record === multigrid) {
    const soft = await record.build(systemOfNetwork(softened), {
      ...setting,
      withHierarchy: false,
    });
    const { findPatch, patchedPreconditioner } =
      await import('../../linalg/patched-preconditioner.ts');
    const band = findPatch(matrix, networkDiagonal(softened), networkDiagonal(matrix), Infinity, 1);
    return { operator: patchedPreconditioner(matrix, band ?? [], soft.operator), patched: true };
  }
  const memory = record === multigrid ? context.memory : undefined;
  if (!memory) return record.build(system, setting);

  const diagonal = networkDiagonal(matrix);
  const kept = memory.get(MEMORY_KEY) as KeptMultigrid | undefined;
  const mended = kept?.numbering === numbering && (await mend(kept, matrix, diagonal, context));
  if (mended) return mended;
  memory.delete(MEMORY_KEY);
  const preconditioner = await record.build(system, setting);
  memory.set(MEMORY_KEY, { numbering, diagonal, preconditioner } satisfies KeptMultigrid);
  return preconditioner;
}

async function mend(
  { preconditioner, diagonal: oldDiagonal }: KeptMultigrid,
  matrix: NetworkMatrix,
  diagonal: Float64Array,
  { accelerator, acceleratorWanted }: MethodContext,
): Promise<Preconditioner | undefined> {
  // It brings the direct solver, which no first solve needs.
  const { findPatch, patchedPreconditioner } =
    await import('../../linalg/patched-preconditioner.ts');
  const limit = Math.min(PATCH_SHARE * diagonal.length, PATCH_LIMIT);
  const patch = findPatch(matrix, oldDiagonal, diagonal, limit);
  if (patch?.length === 0)
    return !accelerator || preconditioner.hierarchy ? preconditioner : undefined;
  if (!patch || (accelerator && acceleratorWanted)) return undefined;
  return { operator: patchedPreconditioner(matrix, patch, preconditioner.operator), patched: true };
}
