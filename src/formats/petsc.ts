import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/format.ts';
import { type SparseMatrix, transpose } from '../linalg/sparse.ts';
import { decodeNumbers } from './binary.ts';
import { viewOf } from './buffers.ts';
import { checkLimit, MAX_VALUES } from './limits.ts';

// PETSc's binary files are big-endian: see the manual pages of MatLoad and VecLoad.
const MATRIX_ID = 1211216;
const VECTOR_ID = 1211214;

/** A symmetric matrix and then a vector, for PETSc with 32-bit indices. */
export function writePetscSystem(matrix: SparseMatrix, vector: Float64Array): Uint8Array {
  // PETSc wants the columns of each row in rising order, which is how a transpose has them.
  const { rowCount, rowStart, columns, values } = transpose(matrix);
  const entries = rowStart[rowCount];
  const bytes = new Uint8Array(4 * (6 + rowCount + entries) + 8 * (entries + vector.length));
  const view = viewOf(bytes);
  let at = 0;
  const putInteger = (value: number): void => view.setInt32((at += 4) - 4, value);
  const putReal = (value: number): void => view.setFloat64((at += 8) - 8, value);
  [MATRIX_ID, rowCount, rowCount, entries].forEach(putInteger);
  for (let row = 0; row < rowCount; row++) putInteger(rowStart[row + 1] - rowStart[row]);
  columns.subarray(0, entries).forEach(putInteger);
  values.subarray(0, entries).forEach(putReal);
  [VECTOR_ID, vector.length].forEach(putInteger);
  vector.forEach(putReal);
  return bytes;
}

export function isPetsc(bytes: Uint8Array): boolean {
  return bytes.length >= 8 && [MATRIX_ID, VECTOR_ID].includes(viewOf(bytes).getInt32(0));
}

export function readPetscVector(bytes: Uint8Array): Float64Array {
  const view = viewOf(bytes);
  if (view.getInt32(0) !== VECTOR_ID) {
    throw new InputError('this is the linear system, not its solution.');
  }
  const length = view.getUint32(4);
  checkLimit(length, MAX_VALUES, 'values');
  if (8 + 8 * length > bytes.length) {
    throw new InputError(`the file is cut off: it is too short for ${formatCount(length)} values.`);
  }
  return decodeNumbers(bytes.subarray(8, 8 + 8 * length), 'f8', false);
}
