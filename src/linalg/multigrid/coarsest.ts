import type { NetworkMatrix } from '../network.ts';
import type { LinearOperator } from '../sparse.ts';

/**
 * Solves a small network by dense elimination. Each pivot is summed from the conductances that
 * remain instead of being updated, so that nothing cancels at any contrast (Grassmann, Taksar and
 * Heyman, "Regenerative analysis and steady state distributions for Markov chains").
 */
export function eliminateNetwork(matrix: NetworkMatrix): LinearOperator {
  const { rowCount: size, rowStart, columns, values } = matrix.couplings;
  const grounding = matrix.grounding.slice();
  /** Above the diagonal: conductances, then shares of the pivot once a row is eliminated. */
  const shares = new Float64Array(size * size);
  const pivots = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) shares[i * size + columns[k]] = -values[k];
  }
  for (let i = 0; i < size; i++) {
    const row = i * size;
    pivots[i] = grounding[i];
    for (let j = i + 1; j < size; j++) pivots[i] += shares[row + j];
    for (let j = i + 1; j < size; j++) {
      const share = (shares[row + j] /= pivots[i]);
      grounding[j] += share * grounding[i];
      for (let k = j + 1; k < size; k++) shares[j * size + k] += share * shares[row + k];
    }
  }

  return {
    size,
    apply(load, x) {
      x.set(load);
      for (let i = 0; i < size; i++) {
        for (let j = i + 1; j < size; j++) x[j] += shares[i * size + j] * x[i];
      }
      for (let i = size - 1; i >= 0; i--) {
        let sum = x[i] / pivots[i];
        for (let j = i + 1; j < size; j++) sum += shares[i * size + j] * x[j];
        x[i] = sum;
      }
    },
  };
}
