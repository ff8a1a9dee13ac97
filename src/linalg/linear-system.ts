import type { MatrixKind } from './direct/multifrontal.ts';
import type { CoarseSpace } from './multigrid/coarse-space.ts';
import { applyNetwork, type NetworkMatrix, networkToSparse } from './network.ts';
import type { LinearOperator, SparseMatrix } from './sparse.ts';

/** The matrix as a sum of small positive semi-definite ones, plus at most a diagonal. */
export interface ElementMatrices {
  /** Element e has the terminals `cellStart[e]` up to `cellStart[e + 1]`. */
  readonly cellStart: Int32Array;
  /** The unknown at each terminal, or a negative number where the value is given. */
  readonly terminals: Int32Array;
  /** Writes the element's matrix, row by row. Entries above the diagonal are not read. */
  cellMatrix(cell: number, out: Float64Array): void;
  /** The patch of each element, for patches of `size` elements. Without it, patches are grown. */
  patches?(size: number): Int32Array;
}

/** A null space of vectors that are constant on one part of the unknowns, and zero elsewhere. */
export interface NullSpace {
  /** The part of each unknown, or -1. */
  readonly partOf: Int32Array;
  readonly partCount: number;
}

/** A square matrix, and whatever is known about it that a solver or a preconditioner may need. */
export interface LinearSystem {
  readonly size: number;
  /** 'definite' is positive semi-definite if there is a null space. 'general' is unsymmetric. */
  readonly kind: MatrixKind;
  /** May be made on first use. */
  readonly matrix: SparseMatrix;
  /** The most accurate product with the matrix. */
  readonly operator: LinearOperator;
  /** Every definite system has one. */
  readonly network?: NetworkMatrix;
  readonly nullSpace?: NullSpace;
  /** For [A B; Bᵀ 0]: the rows of A, which come first, and those of the zero block. */
  readonly blocks?: { readonly primal: number; readonly constraints: number };
  readonly elements?: () => ElementMatrices;
  readonly coarseSpace?: () => CoarseSpace | undefined;
  /** Where an unknown is, as in "the face at (0.5, 1)". */
  readonly placeOf?: (unknown: number) => string;
}

export type SystemStructure = Pick<
  LinearSystem,
  'nullSpace' | 'blocks' | 'elements' | 'coarseSpace' | 'placeOf'
>;

export function systemOfNetwork(
  network: NetworkMatrix,
  { nullSpace, elements, coarseSpace, placeOf }: SystemStructure = {},
): LinearSystem {
  const size = network.grounding.length;
  let matrix: SparseMatrix | undefined;
  return {
    size,
    kind: 'definite',
    get matrix() {
      return (matrix ??= networkToSparse(network));
    },
    operator: { size, apply: (x, out) => applyNetwork(network, x, out) },
    network,
    nullSpace,
    elements,
    coarseSpace,
    placeOf,
  };
}

/** For the records that accept only definite systems. */
export function networkOf({ network }: LinearSystem): NetworkMatrix {
  if (!network) throw new Error('Only a definite system has a network form.');
  return network;
}

export function placeOf(system: LinearSystem, unknown: number): string {
  const row = `row ${unknown + 1} of ${system.size}`;
  return system.placeOf ? `${system.placeOf(unknown)} (${row})` : row;
}

/** A preconditioner does not exist for this matrix. That is a result, and no fault of the input. */
export class BreakdownError extends Error {
  override readonly name = 'BreakdownError';
  /** Whose pivot failed, in the system's own numbering. */
  readonly unknown: number;

  constructor(message: string, unknown: number) {
    super(message);
    this.unknown = unknown;
  }
}
