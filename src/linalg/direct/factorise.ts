import { InputError } from '../../core/errors.ts';
import type { Pacer } from '../../core/pacer.ts';
import type { NetworkMatrix } from '../network.ts';
import type { SparseMatrix } from '../sparse.ts';
import { analyse, type Analysis } from './analysis.ts';
import { checkFinite, checkSymmetric } from './checks.ts';
import type { Factor } from './factor.ts';
import { type MatrixKind, Multifrontal, type PreparedMatrix } from './multifrontal.ts';
import { generalScaling, symmetricScaling } from './scaling.ts';
import { checkRegular, networkRowSums } from './singularity.ts';

export interface FactorOptions {
  /** 'definite' unless given. A network is always definite. */
  readonly kind?: MatrixKind;
  /** From `analyse`, to factor several matrices of one pattern. For a network, of its couplings. */
  readonly analysis?: Analysis;
  /** A factorisation that would need more memory is refused. */
  readonly maxBytes?: number;
}

/** What a browser tab can be expected to give. */
export const MAX_FACTOR_BYTES = 2e9;

/**
 * Factors a sparse matrix. Throws `SingularMatrixError`, or an `InputError` if it will not fit.
 * A network is factored in difference form, which keeps its accuracy at any contrast.
 */
export function factorise(
  matrix: SparseMatrix | NetworkMatrix,
  options: FactorOptions = {},
): Factor {
  const steps = factorisation(matrix, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same, pausing between batches of fronts so that it can be cancelled. */
export async function factorisePaced(
  matrix: SparseMatrix | NetworkMatrix,
  pacer: Pacer,
  options: FactorOptions = {},
): Promise<Factor> {
  const steps = factorisation(matrix, options);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await pacer.checkpoint();
  }
}

function* factorisation(
  given: SparseMatrix | NetworkMatrix,
  options: FactorOptions,
): Generator<void, Factor> {
  const isNetwork = 'couplings' in given;
  const matrix = isNetwork ? given.couplings : given;
  const { analysis = analyse(matrix), kind = 'definite', maxBytes = MAX_FACTOR_BYTES } = options;
  if (matrix.rowCount !== analysis.size || matrix.columnCount !== analysis.size) {
    const shape = `${matrix.rowCount} × ${matrix.columnCount}`;
    throw new InputError(`the matrix is ${shape}, but ${analysis.size} unknowns were analysed.`);
  }
  checkFinite(matrix);
  const input: PreparedMatrix = isNetwork
    ? { kind: 'definite', matrix, rowSums: given.grounding }
    : prepare(matrix, kind);
  const elimination = new Multifrontal(input, analysis, maxBytes);
  do yield;
  while (elimination.advance());
  const factor = elimination.finish();
  if (input.scaling) checkRegular(matrix, input.scaling, factor);
  return factor;
}

function prepare(matrix: SparseMatrix, kind: MatrixKind): PreparedMatrix {
  if (kind !== 'general') checkSymmetric(matrix);
  const rowSums = networkRowSums(matrix);
  if (rowSums) return { kind, matrix, rowSums };
  if (kind === 'general') return { kind, matrix, scaling: generalScaling(matrix) };
  return { kind, matrix, scaling: symmetricScaling(matrix, kind === 'definite') };
}
