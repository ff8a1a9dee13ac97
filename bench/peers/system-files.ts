import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type SparseMatrix, transpose } from '../../src/linalg/sparse.ts';
import { CACHE } from '../measure.ts';

/** Writes a symmetric system as raw arrays, for each contestant to read in a process of its own. */
export function writeSystem(name: string, matrix: SparseMatrix, load: Float64Array): string {
  const folder = join(CACHE, name);
  mkdirSync(folder, { recursive: true });
  // Transposing sorts the rows, as PETSc requires.
  const { rowStart, columns, values } = transpose(matrix);
  for (const [file, array] of Object.entries({ rowStart, columns, values, load })) {
    writeFileSync(join(folder, file), array);
  }
  return folder;
}

export function readSystem(folder: string): { matrix: SparseMatrix; load: Float64Array } {
  const read = (file: string): ArrayBuffer =>
    Uint8Array.from(readFileSync(join(folder, file))).buffer;
  const load = new Float64Array(read('load'));
  const matrix = {
    rowCount: load.length,
    columnCount: load.length,
    rowStart: new Int32Array(read('rowStart')),
    columns: new Int32Array(read('columns')),
    values: new Float64Array(read('values')),
  };
  return { matrix, load };
}
