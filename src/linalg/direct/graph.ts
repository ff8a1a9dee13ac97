import { accumulate, type SparseMatrix } from '../sparse.ts';

/** Where a square matrix has entries. */
export type Pattern = Pick<SparseMatrix, 'rowCount' | 'columnCount' | 'rowStart' | 'columns'>;

/** The pattern of A + Aᵀ: the argument itself if it is symmetric. */
export function symmetricPattern(pattern: Pattern): Pattern {
  if (isSymmetric(pattern)) return pattern;
  const { rowCount: size, rowStart, columns } = pattern;
  const start = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) start[i + 1] = rowStart[i + 1] - rowStart[i];
  for (let k = 0; k < rowStart[size]; k++) start[columns[k] + 1]++;
  accumulate(start);
  const both = new Int32Array(start[size]);
  const next = start.slice(0, size);
  for (let i = 0, k = 0; i < size; i++) {
    for (; k < rowStart[i + 1]; k++) {
      both[next[i]++] = columns[k];
      both[next[columns[k]]++] = i;
    }
  }
  const seenIn = new Int32Array(size).fill(-1);
  for (let i = 0, k = 0, kept = 0; i < size; i++) {
    for (; k < next[i]; k++) {
      if (seenIn[both[k]] !== i) both[kept++] = both[k];
      seenIn[both[k]] = i;
    }
    start[i + 1] = kept;
  }
  return { rowCount: size, columnCount: size, rowStart: start, columns: both };
}

/** Compares each row with its column by a 32-bit checksum, which saves forming the transpose. */
function isSymmetric({ rowCount, rowStart, columns }: Pattern): boolean {
  const checksums = new Int32Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    const own = scramble(i);
    for (const end = rowStart[i + 1]; k < end; k++) {
      checksums[i] += scramble(columns[k]);
      checksums[columns[k]] -= own;
    }
  }
  for (let i = 0; i < rowCount; i++) if (checksums[i] !== 0) return false;
  return true;
}

/** A one-to-one hash of an index, never zero. */
export function scramble(index: number): number {
  let word = Math.imul(index + 1, 0x9e3779b1);
  word = Math.imul(word ^ (word >>> 15), 0x85ebca6b);
  return word ^ (word >>> 13);
}
