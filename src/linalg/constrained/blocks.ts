import type { LinearSystem } from '../linear-system.ts';
import { type NetworkMatrix, sparseToNetwork } from '../network.ts';
import { forEachEntry, mapEntries, product, submatrix } from '../sparse-algebra.ts';
import {
  type LinearOperator,
  multiply,
  multiplyTransposed,
  SparseBuilder,
  type SparseMatrix,
  transpose,
} from '../sparse.ts';
import { addScaled } from '../vector.ts';

/** The saddle point [A B; Bᵀ 0]. Its unknown is [x; y], and its load [f; g]. */
export interface Blocks {
  /** Positive definite. */
  readonly a: SparseMatrix;
  /** Of full column rank. */
  readonly b: SparseMatrix;
}

const known = new WeakMap<LinearSystem, Blocks>();

/** For the records that accept only saddle points. */
export function blocksOf(system: LinearSystem): Blocks {
  if (!system.blocks) throw new Error('Only a saddle point has blocks.');
  let blocks = known.get(system);
  if (!blocks) {
    const { primal } = system.blocks;
    blocks = {
      a: submatrix(system.matrix, [0, primal], [0, primal]),
      b: submatrix(system.matrix, [0, primal], [primal, system.size]),
    };
    known.set(system, blocks);
  }
  return blocks;
}

export function systemOfBlocks({ a, b }: Blocks): LinearSystem {
  const { rowCount: primal, columnCount: constraints } = b;
  const size = primal + constraints;
  const builder = new SparseBuilder(size);
  forEachEntry(a, (i, j, value) => builder.add(i, j, value));
  forEachEntry(b, (i, j, value) => {
    builder.add(i, primal + j, value);
    builder.add(primal + j, i, value);
  });
  const matrix = builder.build();
  const operator = operatorOf(matrix);
  const blocks = { primal, constraints };
  const system: LinearSystem = { size, kind: 'indefinite', matrix, operator, blocks };
  known.set(system, { a, b });
  return system;
}

export function operatorOf(matrix: SparseMatrix): LinearOperator {
  return { size: matrix.rowCount, apply: (x, out) => multiply(matrix, x, out) };
}

/** Views of x and y. */
export function halves(vector: Float64Array, primal: number): [Float64Array, Float64Array] {
  return [vector.subarray(0, primal), vector.subarray(primal)];
}

/** out -= A x, with `work` for the product. */
export function subtractProduct(
  out: Float64Array,
  matrix: SparseMatrix,
  x: Float64Array,
  work: Float64Array,
): void {
  multiply(matrix, x, work);
  addScaled(out, -1, work);
}

/** Bᵀ D⁻¹ B. Its row sums come from those of B, which an incidence matrix has without rounding. */
export function gram(b: SparseMatrix, diagonal?: Float64Array): NetworkMatrix {
  const weighted = diagonal ? mapEntries(b, (value, i) => value / diagonal[i]) : b;
  const network = sparseToNetwork(product(transpose(b), weighted));
  const rowSums = new Float64Array(b.rowCount);
  multiply(weighted, new Float64Array(b.columnCount).fill(1), rowSums);
  multiplyTransposed(b, rowSums, network.grounding);
  return network;
}

/** S M S for a diagonal S: the load is multiplied by `factors`, and so is the solution. */
export interface ScaledBlocks extends Blocks {
  readonly factors: Float64Array;
}

/**
 * D^-½ A D^-½, with B turned into D^-½ B times the geometric mean of D^½. That number keeps the two
 * halves of a residual in one unit, and lets a constant D leave B as it is.
 */
export function scaleBlocks({ a, b }: Blocks, diagonal: Float64Array): ScaledBlocks {
  const constant = diagonal.every((entry) => entry === diagonal[0]);
  const logarithms = diagonal.reduce((sum, entry) => sum + Math.log(entry), 0);
  const mean = Math.sqrt(constant ? diagonal[0] : Math.exp(logarithms / diagonal.length));
  const factors = new Float64Array(b.rowCount + b.columnCount).fill(mean);
  diagonal.forEach((entry, i) => (factors[i] = 1 / Math.sqrt(entry)));
  return {
    a: mapEntries(a, (value, i, j) => value * (factors[i] * factors[j])),
    b: constant ? b : mapEntries(b, (value, i) => value * (factors[i] * mean)),
    factors,
  };
}

export function scaled(vector: Float64Array, factors: Float64Array): Float64Array {
  return vector.map((value, i) => value * factors[i]);
}
