import { isSymmetricMatrix } from './direct/checks.ts';
import { type LinearSystem, type SystemStructure, systemOfNetwork } from './linear-system.ts';
import { networkDiagonal, sparseToNetwork } from './network.ts';
import { findNullSpace } from './singular.ts';
import { multiply, type SparseMatrix } from './sparse.ts';

/** A row sum this small against the row's diagonal entry is a zero with rounding on it. */
const ROUNDED_ROW_SUM = 1e-14;

/**
 * Describes a plain square matrix. A symmetric one with a positive diagonal is taken to be
 * definite, which only a solve can disprove. Floating parts and a zero block at the end are found.
 */
export function systemOfMatrix(
  matrix: SparseMatrix,
  structure: SystemStructure = {},
): LinearSystem {
  const size = matrix.rowCount;
  const symmetric = isSymmetricMatrix(matrix);
  if (symmetric && hasPositiveDiagonal(matrix)) {
    const network = sparseToNetwork(matrix);
    const { grounding } = network;
    networkDiagonal(network).forEach((entry, i) => {
      if (Math.abs(grounding[i]) <= ROUNDED_ROW_SUM * entry) grounding[i] = 0;
    });
    return systemOfNetwork(network, { nullSpace: findNullSpace(network), ...structure });
  }
  return {
    size,
    kind: symmetric ? 'indefinite' : 'general',
    matrix,
    operator: { size, apply: (x, out) => multiply(matrix, x, out) },
    blocks: symmetric ? trailingZeroBlock(matrix) : undefined,
    ...structure,
  };
}

function hasPositiveDiagonal({ rowCount, rowStart, columns, values }: SparseMatrix): boolean {
  let positive = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (; k < rowStart[i + 1]; k++) if (columns[k] === i && values[k] > 0) positive++;
  }
  return positive === rowCount;
}

function trailingZeroBlock(matrix: SparseMatrix): LinearSystem['blocks'] {
  const { rowCount, rowStart, columns, values } = matrix;
  let primal = 0;
  for (let i = 0, k = 0; i < rowCount; i++) {
    for (; k < rowStart[i + 1]; k++) if (columns[k] >= i && values[k] !== 0) primal = i + 1;
  }
  const constraints = rowCount - primal;
  return constraints > 0 && constraints <= primal ? { primal, constraints } : undefined;
}
