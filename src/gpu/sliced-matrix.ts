import type { SparseMatrix } from '../linalg/sparse.ts';
import type { Arena, DeviceArray } from './buffers.ts';

/** As in rows.wgsl. */
const SLICE = 32;
const LONG_ROW = 0xffffffff;
/** A row is long if it has more entries than this, and several times as many as the mean. */
const LONG_ROW_ENTRIES = 64;
const LONG_ROW_RATIO = 4;

/**
 * Sliced ELLPACK (Monakov, Lokhmotov and Avetisyan). Each slice of 32 rows is padded with zeros to
 * its widest row and stored column by column, so neighbouring threads read neighbouring entries.
 * A long row leaves only the mark `LONG_ROW` in its slice; its entries follow the last slice.
 */
interface SlicedLayout {
  readonly longRows: number;
  /** The first entry of each slice, the end of the last, then (row, first, end) of each long row. */
  readonly slices: Uint32Array;
  readonly entryCount: number;
}

export interface DeviceMatrix {
  readonly rowCount: number;
  readonly longRows: number;
  readonly slices: DeviceArray;
  readonly entries: DeviceArray;
}

export function uploadMatrix(
  arena: Arena,
  label: string,
  matrix: SparseMatrix,
  factor = 1,
): DeviceMatrix {
  const layout = sliceRows(matrix);
  arena.pool.checkSize(label, 8 * layout.entryCount);
  return {
    rowCount: matrix.rowCount,
    longRows: layout.longRows,
    slices: arena.upload(`${label} slices`, layout.slices),
    entries: arena.upload(label, packEntries(matrix, layout, factor)),
  };
}

function sliceRows({ rowCount, rowStart }: SparseMatrix): SlicedLayout {
  const longest = Math.max(LONG_ROW_ENTRIES, (LONG_ROW_RATIO * rowStart[rowCount]) / rowCount);
  const words = [0];
  const long: number[] = [];
  let entryCount = 0;
  for (let first = 0; first < rowCount; first += SLICE) {
    // At least one, so that every row has a place for the mark.
    let width = 1;
    for (let i = first, end = Math.min(first + SLICE, rowCount); i < end; i++) {
      const length = rowStart[i + 1] - rowStart[i];
      if (length > longest) long.push(i);
      else if (length > width) width = length;
    }
    words.push((entryCount += SLICE * width));
  }
  for (const i of long) words.push(i, entryCount, (entryCount += rowStart[i + 1] - rowStart[i]));
  return { longRows: long.length, slices: Uint32Array.from(words), entryCount };
}

/** Pairs of a column and the bits of `factor` times its value. */
function packEntries(
  { rowCount, rowStart, columns, values }: SparseMatrix,
  { slices, entryCount }: SlicedLayout,
  factor: number,
): Uint32Array {
  const words = new Uint32Array(2 * entryCount);
  const floats = new Float32Array(words.buffer);
  let nextLong = Math.ceil(rowCount / SLICE) + 1;
  for (let i = 0; i < rowCount; i++) {
    let slot = 2 * (slices[Math.floor(i / SLICE)] + (i % SLICE));
    let stride = 2 * SLICE;
    if (nextLong < slices.length && slices[nextLong] === i) {
      words[slot] = LONG_ROW;
      slot = 2 * slices[nextLong + 1];
      stride = 2;
      nextLong += 3;
    }
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++, slot += stride) {
      words[slot] = columns[k];
      floats[slot + 1] = factor * values[k];
    }
  }
  return words;
}
