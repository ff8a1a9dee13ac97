import { InputError } from '../core/errors.ts';
import type { SparseMatrix } from '../linalg/sparse.ts';
import { MAX_VALUES } from './limits.ts';
import { Scanner } from './scanner.ts';
import { encodePieces } from './sink.ts';

// Boisvert, Pozo and Remington, "The Matrix Market exchange formats: initial design".

/** Writes the lower triangle of a symmetric matrix. */
export function writeMarketMatrix(matrix: SparseMatrix): Uint8Array {
  const { rowCount, rowStart, columns, values } = matrix;
  function* pieces(): Generator<string> {
    let entries = 0;
    for (let row = 0, k = 0; row < rowCount; row++) {
      for (; k < rowStart[row + 1]; k++) if (columns[k] <= row) entries++;
    }
    yield `%%MatrixMarket matrix coordinate real symmetric\n${rowCount} ${rowCount} ${entries}\n`;
    for (let row = 0, k = 0; row < rowCount; row++) {
      for (; k < rowStart[row + 1]; k++) {
        if (columns[k] <= row) yield `${row + 1} ${columns[k] + 1} ${values[k]}\n`;
      }
    }
  }
  return encodePieces(pieces());
}

export function writeMarketVector(vector: Float64Array): Uint8Array {
  function* pieces(): Generator<string> {
    yield `%%MatrixMarket matrix array real general\n${vector.length} 1\n`;
    for (const value of vector) yield `${value}\n`;
  }
  return encodePieces(pieces());
}

/** Reads one dense column, or one row. */
export function readMarketVector(bytes: Uint8Array): Float64Array {
  const scanner = new Scanner(bytes, { comment: '%' });
  if (!/^%%MatrixMarket\s+matrix\s+array\s+(real|integer)/i.test(scanner.restOfLine())) {
    throw new InputError('a vector must be a Matrix Market "array" of real numbers.');
  }
  const [rows, columns] = ['rows', 'columns'].map((things) => scanner.count(things, MAX_VALUES));
  if (Math.min(rows, columns) !== 1) throw scanner.fault(`${rows} × ${columns} is not a vector.`);
  return new Float64Array(rows * columns).map(() => scanner.number('a value'));
}
