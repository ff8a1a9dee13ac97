import { halves, subtractProduct, systemOfBlocks } from '../../linalg/constrained/blocks.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { type NetworkMatrix, sparseToNetwork } from '../../linalg/network.ts';
import { forEachEntry, product, submatrix } from '../../linalg/sparse-algebra.ts';
import { multiply, SparseBuilder, type SparseMatrix, transpose } from '../../linalg/sparse.ts';
import type { Reduction } from './reduction.ts';
import type { Unreduced } from './unreduced.ts';

/**
 * The rival of Table 4.8: eliminates the fluxes, then the cell pressures, then the pressures on
 * faces with a given flux. Each in its turn is coupled only within cells.
 */
export function schurComplement(system: Unreduced): { matrix: NetworkMatrix; steps: Reduction[] } {
  let { matrix } = systemOfBlocks(system);
  const steps = [system.a.rowCount, system.cellCount, system.neumannCount].map((count) => {
    const step = eliminate(matrix, count);
    matrix = step.matrix;
    return step;
  });
  return { matrix: sparseToNetwork(matrix), steps };
}

/**
 * Takes the first unknowns out of [P Q; Qᵀ R], which leaves QᵀP⁻¹Q - R. The three changes of sign
 * end on a positive definite matrix.
 */
function eliminate(whole: SparseMatrix, count: number): Reduction & { matrix: SparseMatrix } {
  const size = whole.rowCount;
  const inverse = invertBlocks(submatrix(whole, [0, count], [0, count]));
  const coupling = submatrix(whole, [0, count], [count, size]);
  const weights = product(transpose(coupling), inverse);
  const builder = new SparseBuilder(size - count);
  forEachEntry(product(weights, coupling), (i, j, value) => builder.add(i, j, value));
  forEachEntry(whole, (i, j, value) => {
    if (i >= count && j >= count) builder.add(i - count, j - count, -value);
  });
  return {
    matrix: builder.build(),
    reduce(load) {
      const reduced = new Float64Array(size - count);
      multiply(weights, load, reduced);
      return reduced.map((value, i) => value - load[count + i]);
    },
    recover(load, solution) {
      const result = new Float64Array(size);
      const [first, rest] = halves(result, count);
      const left = load.slice(0, count);
      subtractProduct(left, coupling, solution, first);
      multiply(inverse, left, first);
      rest.set(solution);
      return result;
    },
  };
}

/** Of a symmetric matrix with small definite blocks down its diagonal. */
function invertBlocks({ rowCount, rowStart, columns, values }: SparseMatrix): SparseMatrix {
  const builder = new SparseBuilder(rowCount);
  let block = new Float64Array(0);
  for (let first = 0, end = 1; first < rowCount; first = end++) {
    for (let k = rowStart[first]; k < rowStart[end]; k++) end = Math.max(end, columns[k] + 1);
    const size = end - first;
    if (block.length < size * size) block = new Float64Array(size * size);
    block.fill(0);
    for (let i = first, k = rowStart[first]; i < end; i++) {
      for (; k < rowStart[i + 1]; k++) block[(i - first) * size + columns[k] - first] = values[k];
    }
    invertDefinite(block, size);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) builder.add(first + i, first + j, block[i * size + j]);
    }
  }
  return builder.build();
}
