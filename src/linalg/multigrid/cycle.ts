import { networkDiagonal } from '../network.ts';
import { type LinearOperator, lowerTriangle, type SparseMatrix } from '../sparse.ts';
import { eliminateNetwork } from './coarsest.ts';
import type { Hierarchy, Level } from './hierarchy.ts';

/** One V-cycle from a zero guess: symmetric and positive definite, so fit to precondition CG. */
export function vCycle({ levels, coarsest }: Hierarchy): LinearOperator {
  return levels.reduceRight<LinearOperator>(
    (coarser, level) => new CycleLevel(level, coarser),
    eliminateNetwork(coarsest),
  );
}

/**
 * Gauss-Seidel forwards, a coarse correction, Gauss-Seidel backwards. By symmetry each sweep reads
 * the lower triangle only, and the first yields its own residual. It keeps a copy of the entries,
 * so it stays the same operator if the matrix is later edited in place.
 */
class CycleLevel implements LinearOperator {
  readonly size: number;
  private readonly lower: SparseMatrix;
  private readonly inverseDiagonal: Float64Array;
  private readonly prolongation: SparseMatrix;
  private readonly coarser: LinearOperator;
  private readonly work: Float64Array;
  private readonly coarseLoad: Float64Array;
  private readonly coarseSolution: Float64Array;

  constructor({ matrix, prolongation }: Level, coarser: LinearOperator) {
    this.size = prolongation.rowCount;
    this.lower = lowerTriangle(matrix.couplings);
    this.inverseDiagonal = networkDiagonal(matrix);
    for (let i = 0; i < this.size; i++) this.inverseDiagonal[i] = 1 / this.inverseDiagonal[i];
    this.prolongation = prolongation;
    this.coarser = coarser;
    this.work = new Float64Array(this.size);
    this.coarseLoad = new Float64Array(coarser.size);
    this.coarseSolution = new Float64Array(coarser.size);
  }

  apply(load: Float64Array, x: Float64Array): void {
    sweepForwards(this.lower, this.inverseDiagonal, load, x, this.work);
    restrict(this.prolongation, this.work, this.coarseLoad);
    this.coarser.apply(this.coarseLoad, this.coarseSolution);
    addProlonged(this.prolongation, this.coarseSolution, x);
    this.work.set(load);
    sweepBackwards(this.lower, this.inverseDiagonal, this.work, x);
  }
}

/** Solves (D + L) x = load, which leaves the residual -Lᵀ x. */
function sweepForwards(
  lower: SparseMatrix,
  inverseDiagonal: Float64Array,
  load: Float64Array,
  x: Float64Array,
  residual: Float64Array,
): void {
  const { rowCount, rowStart, columns, values } = lower;
  for (let i = 0, first = 0; i < rowCount; i++) {
    const end = rowStart[i + 1];
    let sum = load[i];
    for (let k = first; k < end; k++) sum -= values[k] * x[columns[k]];
    const value = sum * inverseDiagonal[i];
    x[i] = value;
    residual[i] = 0;
    for (let k = first; k < end; k++) residual[columns[k]] -= values[k] * value;
    first = end;
  }
}

/** Replaces x by the solution y of (D + Lᵀ) y = load - L x. Overwrites `load`. */
function sweepBackwards(
  lower: SparseMatrix,
  inverseDiagonal: Float64Array,
  load: Float64Array,
  x: Float64Array,
): void {
  const { rowCount, rowStart, columns, values } = lower;
  for (let i = rowCount - 1, end = rowStart[rowCount]; i >= 0; i--) {
    const first = rowStart[i];
    let sum = 0;
    for (let k = first; k < end; k++) sum += values[k] * x[columns[k]];
    const value = (load[i] - sum) * inverseDiagonal[i];
    x[i] = value;
    for (let k = first; k < end; k++) load[columns[k]] -= values[k] * value;
    end = first;
  }
}

function restrict(prolongation: SparseMatrix, fine: Float64Array, coarse: Float64Array): void {
  const { rowCount, rowStart, columns, values } = prolongation;
  coarse.fill(0);
  for (let i = 0, k = 0; i < rowCount; i++) {
    const value = fine[i];
    for (const end = rowStart[i + 1]; k < end; k++) coarse[columns[k]] += values[k] * value;
  }
}

function addProlonged(prolongation: SparseMatrix, coarse: Float64Array, fine: Float64Array): void {
  const { rowCount, rowStart, columns, values } = prolongation;
  for (let i = 0, k = 0; i < rowCount; i++) {
    let sum = fine[i];
    for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * coarse[columns[k]];
    fine[i] = sum;
  }
}
