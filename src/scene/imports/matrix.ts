import { InputError } from '../../core/errors.ts';
import { seededRandom } from '../../core/random.ts';
import { readMarketMatrix } from '../../formats/matrix-market.ts';
import { unpack } from '../../formats/read.ts';
import { startsWith, toUtf8, withPlainSpaces } from '../../formats/text.ts';
import type { LinearSystem } from '../../linalg/linear-system.ts';
import { systemOfMatrix } from '../../linalg/matrix-system.ts';
import { multiply, type SparseMatrix, transpose } from '../../linalg/sparse.ts';
import { maxAbs } from '../../linalg/vector.ts';
import type { Track } from '../../methods/race/types.ts';
import { baseName, inFile } from './files.ts';

/** Within this factor of 1, no product in a solver leaves double precision. */
const LARGEST_SCALE = 1e50;

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A Matrix Market matrix and perhaps its right-hand side, in either order. */
export async function trackOfFiles(files: readonly NamedBytes[]): Promise<Track> {
  if (files.length > 2) {
    throw new InputError(
      `give a matrix and at most one right-hand side, not ${files.length} files.`,
    );
  }
  const read = [];
  for (const { name, bytes } of files) {
    read.push({ name, matrix: await inFile(name, () => readMatrix(bytes)) });
  }
  if (!isSquare(read[0].matrix) && read[1] && isSquare(read[1].matrix)) read.reverse();
  const [first, second] = read;
  const system = await inFile(first.name, () => squareSystem(first.matrix));
  const title = baseName(first.name);
  if (second) {
    const load = await inFile(second.name, () => vectorOf(second.matrix, system.size));
    return { title, system, load, notices: [] };
  }
  const random = seededRandom(1);
  const load = new Float64Array(system.size);
  system.operator.apply(
    load.map(() => random.normal()),
    load,
  );
  return { title, system, load, notices: ['With no right-hand side, b = A x for a random x.'] };
}

async function readMatrix(file: Uint8Array): Promise<SparseMatrix> {
  const bytes = await unpack(file);
  // Only comments go beyond ASCII, so a legacy code page need not be known.
  const text = startsWith(bytes, '%%') ? bytes : await toUtf8(bytes);
  const matrix = readMarketMatrix(withPlainSpaces(text));
  const scale = maxAbs(matrix.values);
  if (scale === 0 || (scale <= LARGEST_SCALE && scale >= 1 / LARGEST_SCALE)) return matrix;
  throw new InputError(`its largest entry is ${scale}: scale that to between 1e-50 and 1e50.`);
}

function isSquare({ rowCount, columnCount }: SparseMatrix): boolean {
  return rowCount === columnCount;
}

function squareSystem(matrix: SparseMatrix): LinearSystem {
  const { rowCount, columnCount, rowStart } = matrix;
  if (!isSquare(matrix))
    throw new InputError(`the matrix is ${rowCount} × ${columnCount}, not square.`);
  for (let row = 0; row < rowCount; row++) {
    if (rowStart[row] === rowStart[row + 1]) throw new InputError(`row ${row + 1} has no entries.`);
  }
  return systemOfMatrix(matrix);
}

function vectorOf(matrix: SparseMatrix, size: number): Float64Array {
  const { rowCount, columnCount } = matrix;
  if (rowCount * columnCount !== size || Math.min(rowCount, columnCount) !== 1) {
    throw new InputError(`the right-hand side is ${rowCount} × ${columnCount}, not ${size} × 1.`);
  }
  const vector = new Float64Array(size);
  multiply(columnCount === 1 ? matrix : transpose(matrix), Float64Array.of(1), vector);
  return vector;
}
