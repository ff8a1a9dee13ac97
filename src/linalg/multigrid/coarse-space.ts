import type { NetworkMatrix } from '../network.ts';
import { multiply, multiplyTransposed, type SparseMatrix } from '../sparse.ts';
import { buildMultigrid, type Multigrid, type MultigridSetting } from './build.ts';

/** A first coarse level that the discretisation supplies, so that A⁻¹ ≈ D⁻¹ + P C⁻¹ Pᵀ. */
export interface CoarseSpace {
  /** P. */
  readonly prolongation: SparseMatrix;
  /** C. */
  readonly matrix: NetworkMatrix;
  /** D. */
  readonly diagonal: Float64Array;
}

/** Multigrid on the coarse space, plus the diagonal. It makes no copy of the finest matrix. */
export async function buildOnCoarseSpace(
  finest: NetworkMatrix,
  { prolongation, matrix, diagonal }: CoarseSpace,
  setting: MultigridSetting,
): Promise<Multigrid> {
  const {
    operator: coarse,
    hierarchy,
    bytes,
  } = await buildMultigrid(matrix, { ...setting, maxWeights: 3 });
  const work = new Float64Array(coarse.size);
  return {
    operator: {
      size: diagonal.length,
      apply(load, x) {
        multiplyTransposed(prolongation, load, work);
        coarse.apply(work, work);
        multiply(prolongation, work, x);
        for (let i = 0; i < x.length; i++) x[i] += load[i] / diagonal[i];
      },
    },
    bytes: bytes + 12 * prolongation.values.length + 12 * diagonal.length + work.byteLength,
    hierarchy: hierarchy && {
      ...hierarchy,
      levels: [{ matrix: finest, prolongation }, ...hierarchy.levels],
    },
  };
}
