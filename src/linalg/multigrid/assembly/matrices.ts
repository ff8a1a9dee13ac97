import { Floats, Ints, release, resize } from './arrays';

/** Compressed sparse rows. The host reads these five fields, in this order. */
@final
@unmanaged
export class Sparse {
  rowCount: i32;
  columnCount: i32;
  rowStart: Ints;
  columns: Ints;
  values: Floats;

  constructor(rowCount: i32, columnCount: i32, capacity: i32) {
    this.rowCount = rowCount;
    this.columnCount = columnCount;
    this.rowStart = Ints.filled(rowCount + 1, 0);
    this.columns = Ints.allocate(capacity);
    this.values = Floats.allocate(capacity);
  }

  @inline
  get entryCount(): i32 {
    return this.rowStart[this.rowCount];
  }

  setCapacity(capacity: i32): void {
    this.columns = resize(this.columns, (capacity as usize) << 2);
    this.values = resize(this.values, (capacity as usize) << 3);
  }

  transposed(): Sparse {
    const result = new Sparse(this.columnCount, this.rowCount, this.entryCount);
    const next = Ints.filled(this.columnCount + 1, 0);
    const rowStart = this.rowStart;
    const columns = this.columns;
    const values = this.values;
    for (let k = 0, end = this.entryCount; k < end; k++) next[columns[k] + 1] += 1;
    for (let j = 0; j < this.columnCount; j++)
      result.rowStart[j + 1] = next[j + 1] = next[j + 1] + next[j];
    const rows = result.columns;
    const moved = result.values;
    for (let i = 0, k = 0; i < this.rowCount; i++) {
      for (const end = rowStart[i + 1]; k < end; k++) {
        const slot = next[columns[k]];
        next[columns[k]] = slot + 1;
        rows[slot] = i;
        moved[slot] = values[k];
      }
    }
    release(next);
    return result;
  }

  free(): void {
    release(this.rowStart);
    release(this.columns);
    release(this.values);
    release(this);
  }
}

/**
 * One entry of a matrix that is kept as a flat list. Rows of two to ten entries make the end of
 * an inner loop a coin toss for the branch predictor; a flat list has no inner loop.
 */
@final
@unmanaged
export class Entry {
  row: i32 = 0;
  column: i32 = 0;
  value: f64 = 0;

  /** The first of `count` entries. */
  static allocate(count: i32): Entry {
    return changetype<Entry>(heap.alloc((count as usize) << 4));
  }

  /** The entry `offset` places further on. */
  @inline
  plus(offset: i32): Entry {
    return changetype<Entry>(changetype<usize>(this) + (offset << 4));
  }

  @inline
  assign(row: i32, column: i32, value: f64): void {
    this.row = row;
    this.column = column;
    this.value = value;
  }
}
