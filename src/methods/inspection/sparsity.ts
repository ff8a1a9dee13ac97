import type { Pacer } from '../../core/pacer.ts';
import type { OpenSystem } from './systems.ts';

/** Blocks along each side of a picture, at most; and of one whose rows are sampled. */
const MOST_BLOCKS = 160;
const MOST_SAMPLES = 48;
/** Rows times unknowns, beyond which only one row of each block of an implicit matrix is formed. */
const IMPLICIT_WORK = 2e6;
const ROWS_PER_PAUSE = 4096;

/** A square of a matrix: `span` rows from `row`, and as many columns from `column`. */
export interface MatrixWindow {
  readonly row: number;
  readonly column: number;
  readonly span: number;
}

/** A window cut into square blocks, each of which shows its entry of greatest size. */
export interface SparsityPicture extends MatrixWindow {
  /** Rows in a block, and blocks along a side. */
  readonly stride: number;
  readonly side: number;
  /** Of each block, row by row: that entry, or 0 if it is empty, and where in the matrix it is. */
  readonly values: Float64Array;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The non-zero entries in the window; unknown if only some of its rows were formed. */
  readonly entries?: number;
}

export async function sparsityPicture(
  system: OpenSystem,
  { row: top, column: left, span }: MatrixWindow,
  pacer: Pacer,
  assembled = Infinity,
): Promise<SparsityPicture> {
  const sampled = system.implicit && span * system.operator.size > IMPLICIT_WORK;
  const stride = Math.max(1, Math.ceil(span / (sampled ? MOST_SAMPLES : MOST_BLOCKS)));
  const side = Math.ceil(span / stride);
  const values = new Float64Array(side * side);
  const [rows, columns] = [new Int32Array(side * side), new Int32Array(side * side)];
  const step = sampled ? stride : 1;
  let entries = 0;
  let row = top;

  function note(column: number, value: number): void {
    if (column < left || column >= left + span) return;
    entries++;
    const block = Math.floor((row - top) / stride) * side + Math.floor((column - left) / stride);
    if (Math.abs(value) <= Math.abs(values[block])) return;
    values[block] = value;
    rows[block] = row;
    columns[block] = column;
  }

  for (; row < top + span; row += step) {
    system.visitRow(row, assembled, note);
    if (system.implicit || row % ROWS_PER_PAUSE === 0) await pacer.checkpoint();
  }
  const window = { row: top, column: left, span };
  return {
    ...window,
    stride,
    side,
    values,
    rows,
    columns,
    entries: step === 1 ? entries : undefined,
  };
}
