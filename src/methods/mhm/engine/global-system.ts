import { Pacer } from '../../../core/pacer.ts';
import { type ComplexMatrix, factoriseComplex } from '../../../linalg/direct/complex.ts';
import { Factor } from '../../../linalg/direct/factor.ts';
import { factorisePaced } from '../../../linalg/direct/factorise.ts';
import { SparseBuilder } from '../../../linalg/sparse.ts';
import { addScaled, norm } from '../../../linalg/vector.ts';
import { type AnyMatrix, multiplyAny } from './condense.ts';
import type { Condensed, GlobalTerms, MultiscaleProblem } from './types.ts';

const REFINEMENT_STEPS = 2;

/** The algebra of the coarse problem. It knows nothing of meshes. */
export interface GlobalProblem extends Pick<
  MultiscaleProblem,
  'sharedCount' | 'constraintCount' | 'terms'
> {
  readonly locals: readonly Condensed[];
  readonly multiplierCount: number;
  multipliersOf(macro: number): Int32Array;
  /** The real values of those multipliers that are data. */
  readonly prescribed?: ReadonlyMap<number, number>;
}

export interface GlobalSystem {
  /** A prescribed unknown has a row and a column of the identity. */
  readonly matrix: AnyMatrix;
  readonly load: Float64Array;
  readonly symmetric: boolean;
  /** The global unknown of each coefficient of each macro cell. */
  readonly places: readonly Int32Array[];
}

export function assembleGlobal(problem: GlobalProblem): GlobalSystem {
  const { locals, multiplierCount, sharedCount = 0, constraintCount = 0, prescribed } = problem;
  let size = multiplierCount + sharedCount + constraintCount;
  const places = locals.map((local, macro) => {
    const multipliers = problem.multipliersOf(macro);
    return new Int32Array(local.size).map((_, j) => {
      const beyond = j - multipliers.length;
      if (beyond < 0) return multipliers[j];
      return beyond < sharedCount ? multiplierCount + beyond : size++;
    });
  });

  const complex = locals.some((local) => local.complex);
  const width = complex ? 2 : 1;
  const entries = locals.reduce((sum, local) => sum + local.size ** 2, 0);
  const parts = Array.from({ length: width }, () => new SparseBuilder(size, size, entries));
  const load = new Float64Array(width * size);
  const given = new Float64Array(size).fill(NaN);
  const put = (row: number, column: number, real: number, imaginary: number): void => {
    parts[0].add(row, column, real);
    if (complex) parts[1].add(row, column, imaginary);
  };
  prescribed?.forEach((value, row) => {
    given[row] = load[width * row] = value;
    put(row, row, 1, 0);
  });
  const addLoad: GlobalTerms['addLoad'] = (row, real, imaginary = 0) => {
    if (!Number.isNaN(given[row])) return;
    load[width * row] += real;
    if (complex) load[2 * row + 1] += imaginary;
  };
  const add: GlobalTerms['add'] = (row, column, real, imaginary = 0) => {
    const value = given[column];
    if (!Number.isNaN(value)) addLoad(row, -real * value, -imaginary * value);
    else if (Number.isNaN(given[row])) put(row, column, real, imaginary);
  };

  locals.forEach((local, macro) => {
    const { block, size: count } = local;
    const unknowns = places[macro];
    const own = local.complex ? 2 : 1;
    for (let i = 0, at = 0; i < count; i++) {
      addLoad(unknowns[i], local.load[own * i], local.complex ? local.load[2 * i + 1] : 0);
      for (let j = 0; j < count; j++, at += own) {
        add(unknowns[i], unknowns[j], block[at], local.complex ? block[at + 1] : 0);
      }
    }
  });
  problem.terms?.({
    locals,
    unknownsOf: (macro) => places[macro],
    firstShared: multiplierCount,
    firstConstraint: multiplierCount + sharedCount,
    add,
    addLoad,
  });
  const matrix = { ...parts[0].build(), ...(complex && { imaginary: parts[1].build().values }) };
  return { matrix, load, symmetric: locals.every((local) => local.symmetric), places };
}

/** By the direct solver, with iterative refinement. Throws `SingularMatrixError`. */
export async function solveGlobal(
  { matrix, load, symmetric }: GlobalSystem,
  pacer = new Pacer(),
): Promise<{ values: Float64Array; residual: number }> {
  const values = new Float64Array(load.length);
  if (load.length === 0) return { values, residual: 0 };
  const factor = matrix.imaginary
    ? factoriseComplex(matrix as ComplexMatrix, { kind: symmetric ? 'symmetric' : 'general' })
    : await factorisePaced(matrix, pacer, { kind: symmetric ? 'indefinite' : 'general' });
  const defect = load.slice();
  for (let step = 0; step <= REFINEMENT_STEPS; step++) {
    factor.apply(defect, defect);
    addScaled(values, 1, defect);
    multiplyAny(matrix, matrix.imaginary ? 2 : 1, values, defect);
    for (let i = 0; i < load.length; i++) defect[i] = load[i] - defect[i];
  }
  // Rows have different units, which the solver's scaling takes out.
  const scales = factor instanceof Factor ? factor.parts.scaling?.rows : undefined;
  const size = (vector: Float64Array): number =>
    norm(scales ? vector.map((entry, i) => entry * scales[i]) : vector);
  return { values, residual: size(defect) / (size(load) || 1) };
}
