import type { Pacer } from '../core/pacer.ts';
import { vCycle } from './multigrid/cycle.ts';
import { buildHierarchy, type Hierarchy } from './multigrid/hierarchy.ts';
import { type NetworkMatrix, networkDiagonal } from './network.ts';
import type { LinearOperator } from './sparse.ts';

export interface Preconditioner {
  /** Applies the approximate inverse on the CPU. */
  readonly operator: LinearOperator;
  readonly hierarchy?: Hierarchy;
}

export interface PreconditionerRecord {
  readonly id: string;
  readonly label: string;
  readonly runsOnGpu: boolean;
  build(matrix: NetworkMatrix, pacer: Pacer): Promise<Preconditioner>;
}

export const multigrid: PreconditionerRecord = {
  id: 'multigrid',
  label: 'Algebraic multigrid',
  runsOnGpu: true,
  async build(matrix, pacer) {
    const hierarchy = await buildHierarchy(matrix, pacer);
    return { operator: vCycle(hierarchy), hierarchy };
  },
};

export const jacobi: PreconditionerRecord = {
  id: 'jacobi',
  label: 'Diagonal (Jacobi)',
  runsOnGpu: true,
  async build(matrix) {
    return { operator: diagonalInverse(networkDiagonal(matrix)) };
  },
};

export const PRECONDITIONERS: readonly PreconditionerRecord[] = [multigrid, jacobi];

export function diagonalInverse(diagonal: Float64Array): LinearOperator {
  return {
    size: diagonal.length,
    apply(x, out) {
      for (let i = 0; i < diagonal.length; i++) out[i] = x[i] / diagonal[i];
    },
  };
}
