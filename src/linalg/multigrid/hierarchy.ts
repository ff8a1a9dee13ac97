import type { NetworkMatrix } from '../network.ts';
import type { SparseMatrix } from '../sparse.ts';

export interface Level {
  readonly matrix: NetworkMatrix;
  /** From the next coarser level to this one. Restriction is its transpose. */
  readonly prolongation: SparseMatrix;
}

/** The matrices of a V-cycle, for a device that runs one of its own. */
export interface Hierarchy {
  /** Finest first. Empty when the matrix is small enough to be the coarsest. */
  readonly levels: readonly Level[];
  readonly coarsest: NetworkMatrix;
}
