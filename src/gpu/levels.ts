import { eliminateNetwork } from '../linalg/multigrid/coarsest.ts';
import type { Level } from '../linalg/multigrid/hierarchy.ts';
import { type NetworkMatrix, networkDiagonal } from '../linalg/network.ts';
import { type SparseMatrix, transpose } from '../linalg/sparse.ts';
import type { Arena, DeviceArray } from './buffers.ts';
import { matrixScale, toSingle, toSingleInverse } from './scaling.ts';
import { type DeviceMatrix, uploadMatrix } from './sliced-matrix.ts';
import { l1Diagonal, SWEEP_WEIGHTS } from './smoother.ts';

/** A matrix in difference form, divided by `scale`. */
export interface DeviceNetwork {
  readonly scale: number;
  readonly couplings: DeviceMatrix;
  readonly grounding: DeviceArray;
}

export interface DeviceLevel extends DeviceNetwork {
  /** The diagonal matrix W of the first sweep. */
  readonly weights: DeviceArray;
  readonly prolongation: DeviceMatrix;
  readonly restriction: DeviceMatrix;
}

export interface DeviceCoarsest {
  readonly scale: number;
  /** Zeros: this level is not smoothed. */
  readonly weights: DeviceArray;
  readonly inverse: DeviceMatrix;
}

export interface DeviceHierarchy {
  readonly levels: readonly DeviceLevel[];
  readonly coarsest: DeviceCoarsest;
}

export function uploadNetwork(
  arena: Arena,
  matrix: NetworkMatrix,
  diagonal = l1Diagonal(matrix),
): DeviceNetwork {
  const scale = matrixScale(diagonal);
  return {
    scale,
    couplings: uploadMatrix(arena, 'matrix', matrix.couplings, 1 / scale),
    grounding: arena.upload('grounding', toSingle(matrix.grounding, 1 / scale)),
  };
}

export function uploadLevel(arena: Arena, { matrix, prolongation }: Level): DeviceLevel {
  const diagonal = l1Diagonal(matrix);
  const network = uploadNetwork(arena, matrix, diagonal);
  return {
    ...network,
    weights: arena.upload('weights', toSingleInverse(diagonal, SWEEP_WEIGHTS[0] * network.scale)),
    prolongation: uploadMatrix(arena, 'prolongation', prolongation),
    restriction: uploadMatrix(arena, 'restriction', transpose(prolongation)),
  };
}

export function uploadCoarsest(arena: Arena, matrix: NetworkMatrix): DeviceCoarsest {
  const scale = matrixScale(networkDiagonal(matrix));
  return {
    scale,
    weights: arena.upload('weights', new Float32Array(matrix.grounding.length)),
    inverse: uploadMatrix(arena, 'coarsest inverse', invert(matrix), scale),
  };
}

function invert(matrix: NetworkMatrix): SparseMatrix {
  const solver = eliminateNetwork(matrix);
  const { size } = solver;
  const values = new Float64Array(size * size);
  const unit = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    unit[i] = 1;
    solver.apply(unit, values.subarray(i * size, (i + 1) * size));
    unit[i] = 0;
  }
  return {
    rowCount: size,
    columnCount: size,
    rowStart: Int32Array.from({ length: size + 1 }, (_, i) => i * size),
    columns: Int32Array.from(values, (_, k) => k % size),
    values,
  };
}
