import type { Pacer } from '../../core/pacer.ts';

/** A row of B, or what a front has left of one. */
export interface Row {
  /** The row of B whose place it holds. */
  readonly slot: number;
  /** Its column that is eliminated first. */
  readonly first: number;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export interface Front {
  /** The first `pivots` of its columns are eliminated here. */
  readonly pivots: number;
  readonly columns: Int32Array;
  readonly slots: Int32Array;
  /** Their rows of R, each from its diagonal on. */
  readonly r: Float64Array;
  /** Reflection k is I - v vᵀ on the rows from k on, with v at `starts[k]` up to `starts[k + 1]`. */
  readonly reflectors: Float64Array;
  readonly starts: Int32Array;
}

interface FrontTask extends Pick<Front, 'pivots' | 'columns'> {
  readonly rows: Row[];
  /** The place of each column of B among the front's. */
  readonly placeOf: Int32Array;
  readonly keepQ: boolean;
}

const COLUMNS_PER_CHECKPOINT = 64;

/**
 * Makes a front triangular. Its rows are sorted into a staircase, so that no reflection touches the
 * zeros under it. Returns the rows that go on to the parent, and the diagonal of R.
 */
export async function reduceFront(
  { rows, columns, pivots, placeOf, keepQ }: FrontTask,
  pacer: Pacer,
): Promise<{ front: Front; rest: Row[]; diagonal: Float64Array }> {
  rows.sort((one, other) => placeOf[one.first] - placeOf[other.first]);
  const [height, width] = [rows.length, columns.length];
  const dense = new Float64Array(height * width);
  rows.forEach((row, i) => {
    for (let k = 0; k < row.values.length; k++) {
      dense[placeOf[row.columns[k]] * height + i] = row.values[k];
    }
  });

  // Row k of the result begins at column `leads[k]`, where its reflector replaces the column.
  const leads: number[] = [];
  const heads: number[] = [];
  const starts = [0];
  const diagonal = new Float64Array(pivots);
  for (let j = 0, stair = 0; j < width; j++) {
    if (j % COLUMNS_PER_CHECKPOINT === 0) await pacer.checkpoint();
    while (stair < height && placeOf[rows[stair].first] <= j) stair++;
    const k = leads.length;
    if (stair === k) continue;
    heads.push(eliminateColumn(dense, j * height + k, stair - k, height));
    if (j < pivots) diagonal[j] = heads[k];
    leads.push(j);
    starts.push(starts[k] + stair - k);
  }

  const r = new Float64Array((pivots * (2 * width - pivots + 1)) / 2);
  const reflectors = new Float64Array(keepQ ? starts[leads.length] : 0);
  const rest: Row[] = [];
  let filled = 0;
  leads.forEach((lead, k) => {
    const values = new Float64Array(width - lead);
    for (let j = lead + 1; j < width; j++) values[j - lead] = dense[j * height + k];
    values[0] = heads[k];
    if (lead < pivots) {
      r.set(values, filled);
      filled += values.length;
    } else {
      const { slot } = rows[k];
      rest.push({ slot, first: columns[lead], columns: columns.subarray(lead), values });
    }
    const at = lead * height + k;
    if (keepQ) reflectors.set(dense.subarray(at, at + starts[k + 1] - starts[k]), starts[k]);
  });
  const slots = Int32Array.from(rows, ({ slot }) => slot);
  const front = { pivots, columns, slots, r, reflectors, starts: Int32Array.from(starts) };
  return { front, rest, diagonal };
}

/** Turns `length` entries from `at` into a reflector, applies it to later columns, and returns R's entry. */
function eliminateColumn(dense: Float64Array, at: number, length: number, height: number): number {
  let squares = 0;
  for (let i = at; i < at + length; i++) squares += dense[i] * dense[i];
  if (squares === 0) return 0;
  const head = dense[at] > 0 ? -Math.sqrt(squares) : Math.sqrt(squares);
  const scale = 1 / Math.sqrt(squares - head * dense[at]);
  dense[at] -= head;
  for (let i = at; i < at + length; i++) dense[i] *= scale;
  for (let target = at + height; target < dense.length; target += height) {
    reflect(dense, at, length, dense, target);
  }
  return head;
}

/** x ← (I - v vᵀ) x, on `length` entries of each. */
export function reflect(
  v: Float64Array,
  from: number,
  length: number,
  x: Float64Array,
  at: number,
): void {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += v[from + i] * x[at + i];
  if (sum !== 0) for (let i = 0; i < length; i++) x[at + i] -= sum * v[from + i];
}
