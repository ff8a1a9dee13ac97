import type { Pacer } from '../../core/pacer.ts';
import type { NetworkMatrix } from '../network.ts';
import type { SparseMatrix } from '../sparse.ts';
import { splitUnknowns } from './coarsening.ts';
import { galerkinProduct } from './galerkin.ts';
import { interpolate } from './interpolation.ts';

const COARSEST_SIZE = 64;

export interface Level {
  readonly matrix: NetworkMatrix;
  /** From the next coarser level to this one. Restriction is its transpose. */
  readonly prolongation: SparseMatrix;
}

/** What a V-cycle needs, on either back end. */
export interface Hierarchy {
  /** Finest first. Empty when the matrix is small enough to be the coarsest. */
  readonly levels: readonly Level[];
  readonly coarsest: NetworkMatrix;
}

/** Classical algebraic multigrid for a positive definite matrix, in difference form throughout. */
export async function buildHierarchy(finest: NetworkMatrix, pacer?: Pacer): Promise<Hierarchy> {
  const levels: Level[] = [];
  let matrix = finest;
  while (matrix.grounding.length > COARSEST_SIZE) {
    const interpolation = interpolate(matrix, splitUnknowns(matrix.couplings));
    await pacer?.checkpoint();
    levels.push({ matrix, prolongation: interpolation.prolongation });
    matrix = galerkinProduct(matrix, interpolation);
    await pacer?.checkpoint();
  }
  return { levels, coarsest: matrix };
}
