import { InputError } from '../core/errors.ts';
import { SparseBuilder, type SparseMatrix } from '../linalg/sparse.ts';
import { MAX_NODES, MAX_VALUES } from './limits.ts';
import { Scanner } from './scanner.ts';
import { encodePieces } from './sink.ts';
import { quote } from './text.ts';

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

/** What an entry below the diagonal puts above it, as a multiple of itself. */
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['skew-symmetric', -1],
]);

/** Reads a real matrix, sparse or dense. Entries that share a place are added. */
export function readMarketMatrix(bytes: Uint8Array): SparseMatrix {
  const scanner = new Scanner(bytes, { comment: '%' });
  const { dense, mirror } = readBanner(scanner);
  const [rows, columns] = ['rows', 'columns'].map((things) => {
    const count = scanner.integer(`the number of ${things}`);
    if (count < 1) throw scanner.fault(`the matrix has ${count} ${things}.`);
    scanner.checkLimit(count, MAX_NODES, things);
    return count;
  });
  if (mirror !== 0 && rows !== columns) {
    throw scanner.fault(`a ${rows} × ${columns} matrix cannot be symmetric.`);
  }
  const builder = new SparseBuilder(rows, columns);
  function readValue(row: number, column: number): void {
    const value = scanner.finite('a value');
    if (scanner.lineHasMore()) {
      throw scanner.fault(`expected the end of the line, but found ${quote(scanner.word(''))}.`);
    }
    if (dense && value === 0) return;
    builder.add(row, column, value);
    if (mirror !== 0 && row !== column) builder.add(column, row, mirror * value);
  }

  if (dense) {
    scanner.checkCount(
      mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2,
      'values',
      MAX_VALUES,
    );
    for (let column = 0; column < columns; column++) {
      const first = mirror === 0 ? 0 : mirror > 0 ? column : column + 1;
      for (let row = first; row < rows; row++) readValue(row, column);
    }
  } else {
    for (let left = scanner.count('entries', MAX_VALUES / 2), side = 0; left > 0; left--) {
      const row = readIndex(scanner, 'row', rows);
      const column = readIndex(scanner, 'column', columns);
      side ||= Math.sign(row - column);
      if (mirror !== 0 && side * (row - column) < 0) {
        throw scanner.fault('the file lists both triangles, so its first line must say "general".');
      }
      readValue(row, column);
    }
  }
  if (scanner.hasMore()) throw scanner.fault('there are more entries than the file announces.');
  return builder.build();
}

function readBanner(scanner: Scanner): { dense: boolean; mirror: number } {
  let banner = '';
  while (banner === '' && scanner.at < scanner.bytes.length) banner = scanner.restOfLine();
  const [mark, object, format, field = '', symmetry = ''] = banner.toLowerCase().split(/\s+/);
  if (
    mark !== '%%matrixmarket' ||
    object !== 'matrix' ||
    !['coordinate', 'array'].includes(format)
  ) {
    throw new InputError(
      'a matrix must begin with "%%MatrixMarket matrix", then "coordinate" or "array".',
    );
  }
  if (!['real', 'double', 'integer'].includes(field)) {
    throw new InputError(`the entries must be "real" or "integer", not ${quote(field)}.`);
  }
  const mirror = MIRRORS.get(symmetry);
  if (mirror === undefined) {
    const known = [...MIRRORS.keys()].join(', ');
    throw new InputError(`the symmetry must be one of ${known}, not ${quote(symmetry)}.`);
  }
  return { dense: format === 'array', mirror };
}

/** Counted from 0. The line must go on after it. */
function readIndex(scanner: Scanner, what: string, count: number): number {
  const index = scanner.integer(`a ${what} number`);
  if (index < 1 || index > count) {
    throw scanner.fault(`there is no ${what} ${index}: they run from 1 to ${count}.`);
  }
  if (!scanner.lineHasMore()) throw scanner.fault('an entry needs a row, a column and a value.');
  return index - 1;
}
