import { invertDefinite } from '../../../linalg/dense.ts';
import { Factor, type FactorParts } from '../../../linalg/direct/factor.ts';
import { factorise } from '../../../linalg/direct/factorise.ts';
import { diagonalOf } from '../../../linalg/sparse-algebra.ts';
import { type SparseMatrix, sumRepeats } from '../../../linalg/sparse.ts';
import { addScaled, dot } from '../../../linalg/vector.ts';
import type { Condensed, LocalSystem } from './types.ts';

/** A⁺ of a real local matrix, as plain data. */
export interface LocalFactors {
  readonly parts: FactorParts;
  readonly modes: readonly Float64Array[];
  /** The combinations of the kernel's weights that are dual to its modes. */
  readonly duals: readonly Float64Array[];
}

export function factorLocal({ matrix, kind, kernel }: LocalSystem): LocalFactors {
  const { modes = [], weights = [] } = kernel ?? {};
  const count = modes.length;
  const gram = Float64Array.from(modes.flatMap((mode) => weights.map((w) => dot(mode, w))));
  invertDefinite(gram, count);
  const duals = modes.map((mode, i) => {
    const dual = new Float64Array(mode.length);
    weights.forEach((weight, j) => addScaled(dual, gram[j * count + i], weight));
    return dual;
  });
  const { parts } = factorise(count > 0 ? anchored(matrix, modes) : matrix, { kind });
  return { parts, modes, duals };
}

/** x = A⁺ x, in place. The part of the load that the kernel feels is first spread as its weights. */
export function pseudoInverse({ parts, modes, duals }: LocalFactors): (x: Float64Array) => void {
  const factor = new Factor(parts);
  return (x) => {
    modes.forEach((mode, i) => addScaled(x, -dot(mode, x), duals[i]));
    factor.apply(x, x);
    modes.forEach((mode, i) => addScaled(x, -dot(duals[i], x), mode));
  };
}

/** A⁺ times another load, in the local unknowns, for a real problem solved with `keepFactors`. */
export function solveAgain({ factors }: Condensed, load: Float64Array): Float64Array {
  if (!factors) throw new Error('The local factors were not kept.');
  const x = load.slice();
  pseudoInverse(factors as LocalFactors)(x);
  return x;
}

/**
 * The matrix with a spring on one unknown for each mode, which makes it regular and keeps it sparse.
 * A balanced load leaves the springs slack. They go where the matrix is stiffest, by elimination
 * with pivoting on the modes, so that nothing stiff hangs on something weak.
 */
function anchored(matrix: SparseMatrix, modes: readonly Float64Array[]): SparseMatrix {
  const stiffness = stiffnesses(matrix);
  const springs = new Float64Array(matrix.rowCount);
  const left = modes.map((mode) => mode.map((value, i) => value * Math.sqrt(stiffness[i])));
  left.forEach((mode, k) => {
    let pivot = 0;
    for (let i = 1; i < mode.length; i++) if (Math.abs(mode[i]) > Math.abs(mode[pivot])) pivot = i;
    springs[pivot] = stiffness[pivot];
    for (const later of left.slice(k + 1)) addScaled(later, -later[pivot] / mode[pivot], mode);
  });

  const { rowCount, rowStart: start } = matrix;
  const rowStart = new Int32Array(rowCount + 1);
  const columns = new Int32Array(start[rowCount] + modes.length);
  const values = new Float64Array(columns.length);
  for (let i = 0, k = 0, slot = 0; i < rowCount; rowStart[++i] = slot) {
    for (; k < start[i + 1]; k++, slot++) {
      columns[slot] = matrix.columns[k];
      values[slot] = matrix.values[k];
    }
    if (springs[i] === 0) continue;
    columns[slot] = i;
    values[slot++] = springs[i];
  }
  return sumRepeats({ ...matrix, rowStart, columns, values });
}

/** The size of each diagonal entry; where that is zero, of its Schur complement. */
function stiffnesses(matrix: SparseMatrix): Float64Array {
  const { rowStart, columns, values } = matrix;
  const diagonal = diagonalOf(matrix);
  return diagonal.map((own, i) => {
    if (own !== 0) return Math.abs(own);
    let sum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (diagonal[columns[k]] !== 0) sum += values[k] ** 2 / Math.abs(diagonal[columns[k]]);
    }
    return sum || 1;
  });
}
