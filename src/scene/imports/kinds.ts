import { isPetsc } from '../../formats/petsc.ts';
import { byteText } from '../../formats/text.ts';

export type FileKind = 'scene' | 'solution' | 'data';

/** What a file is for, judged by its start. */
export function kindOfFile(name: string, bytes: Uint8Array): FileKind {
  const head = headOf(bytes);
  if (isPetsc(bytes) || head.startsWith('%%MatrixMarket')) return 'solution';
  return /\.json$/i.test(name) || /^(```\w*)?\{"/.test(head) ? 'scene' : 'data';
}

/** A sparse Matrix Market file, as against the dense vector of a solution. */
export function isSparseMatrixFile(name: string, bytes: Uint8Array): boolean {
  return /\.mtx\.gz$/i.test(name) || /^%%MatrixMarketmatrixcoordinate/i.test(headOf(bytes));
}

/** Leaving out all but ASCII drops a byte-order mark, and the zeros of UTF-16. */
function headOf(bytes: Uint8Array): string {
  return byteText(bytes, 0, 256).replace(/[^!-~]/g, '');
}
