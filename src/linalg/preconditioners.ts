import type { Pacer } from '../core/pacer.ts';
import { factorisePaced } from './direct/factorise.ts';
import { buildMultigrid, type MultigridSetting } from './multigrid/build.ts';
import { buildOnCoarseSpace, type CoarseSpace } from './multigrid/coarse-space.ts';
import type { Hierarchy } from './multigrid/hierarchy.ts';
import { type NetworkMatrix, networkDiagonal } from './network.ts';
import type { LinearOperator } from './sparse.ts';

export interface Preconditioner {
  /** Applies the approximate inverse on the CPU. */
  readonly operator: LinearOperator;
  readonly hierarchy?: Hierarchy;
  /** An older one, mended on a patch. No device can apply that. */
  readonly patched?: boolean;
}

export type { CoarseSpace };

export interface PreconditionerSetting extends MultigridSetting {
  readonly pacer: Pacer;
  readonly coarseSpace?: () => CoarseSpace | undefined;
}

export interface PreconditionerRecord {
  readonly id: string;
  readonly label: string;
  readonly runsOnGpu: boolean;
  build(matrix: NetworkMatrix, setting: PreconditionerSetting): Promise<Preconditioner>;
}

export const multigrid: PreconditionerRecord = {
  id: 'multigrid',
  label: 'Algebraic multigrid',
  runsOnGpu: true,
  build(matrix, setting) {
    const space = setting.coarseSpace?.();
    return space ? buildOnCoarseSpace(matrix, space, setting) : buildMultigrid(matrix, setting);
  },
};

export const jacobi: PreconditionerRecord = {
  id: 'jacobi',
  label: 'Diagonal (Jacobi)',
  runsOnGpu: true,
  build: async (matrix) => ({ operator: diagonalInverse(networkDiagonal(matrix)) }),
};

const direct: PreconditionerRecord = {
  id: 'direct',
  label: 'Direct solver (sparse Cholesky)',
  runsOnGpu: false,
  build: async (matrix, { pacer }) => ({ operator: await factorisePaced(matrix, pacer) }),
};

export const PRECONDITIONERS: readonly PreconditionerRecord[] = [multigrid, jacobi, direct];

export function diagonalInverse(diagonal: Float64Array): LinearOperator {
  return {
    size: diagonal.length,
    apply(x, out) {
      for (let i = 0; i < diagonal.length; i++) out[i] = x[i] / diagonal[i];
    },
  };
}
