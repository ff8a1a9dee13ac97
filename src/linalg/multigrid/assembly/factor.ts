import { Floats, release, resize } from './arrays';
import { Entry } from './matrices';

/** An entry in half the bytes: its place as a step from the last entry's, and a rounded value. */
@final
@unmanaged
class Step {
  rowStep: i16 = 0;
  columnStep: i16 = 0;
  value: f32 = 0;

  /** The scalar conversion waits for its register's last value, which would chain the loop. */
  @inline
  get widened(): f64 {
    const lanes = v128.load32_zero(changetype<usize>(this), offsetof<Step>('value'));
    return f64x2.extract_lane(f64x2.promote_low_f32x4(lanes), 0);
  }

  @inline
  plus(offset: i32): Step {
    return changetype<Step>(changetype<usize>(this) + (offset << 3));
  }
}

const LONGEST_STEP = 32767;

/**
 * A matrix that the cycle only ever multiplies by, as a flat list. The cycle is bound by memory
 * traffic, so the list is packed where single precision will do.
 */
@final
@unmanaged
export class Factor {
  private packed: bool = false;
  private lastRow: i32 = 0;
  private lastColumn: i32 = 0;

  /** `entries` stay readable until the factor is packed. */
  constructor(
    public entries: Entry,
    public count: i32,
  ) {}

  /** A long jump takes several steps with zero values. A list with many stays as it is. */
  pack(): void {
    const capacity = this.count + (this.count >> 2);
    const steps = changetype<Step>(heap.alloc((capacity as usize) << 3));
    let used = 0;
    let row = 0;
    let column = 0;
    for (let k = 0; k < this.count; used++) {
      if (used === capacity) {
        release(steps);
        return;
      }
      const entry = this.entries.plus(k);
      const step = steps.plus(used);
      row += step.rowStep = shortened(entry.row - row);
      column += step.columnStep = shortened(entry.column - column);
      const arrived = i32(row === entry.row) & i32(column === entry.column);
      step.value = arrived ? (entry.value as f32) : 0;
      k += arrived;
    }
    release(this.entries);
    this.entries = changetype<Entry>(resize(steps, (used as usize) << 3));
    this.count = used;
    this.packed = true;
    this.lastRow = row;
    this.lastColumn = column;
  }

  /** y += M x, first entry first. With y = x and M strictly lower, that is a forward solve. */
  addProduct(x: Floats, y: Floats): void {
    if (!this.packed) {
      const end = this.entries.plus(this.count);
      for (let entry = this.entries; entry !== end; entry = entry.plus(1)) {
        y.add(entry.row, entry.value * x[entry.column]);
      }
      return;
    }
    const first = changetype<Step>(this.entries);
    for (let step = first, end = first.plus(this.count); step !== end; step = step.plus(1)) {
      y = y.from(step.rowStep);
      x = x.from(step.columnStep);
      y.add(0, step.widened * x[0]);
    }
  }

  /** y += Mᵀ x, last entry first. With y = x, that is a backward solve. */
  addTransposedProduct(x: Floats, y: Floats): void {
    if (!this.packed) {
      for (let entry = this.entries.plus(this.count); entry !== this.entries;) {
        entry = entry.plus(-1);
        y.add(entry.column, entry.value * x[entry.row]);
      }
      return;
    }
    x = x.from(this.lastRow);
    y = y.from(this.lastColumn);
    for (
      let first = changetype<Step>(this.entries), step = first.plus(this.count);
      step !== first;
    ) {
      step = step.plus(-1);
      y.add(0, step.widened * x[0]);
      x = x.from(-(step.rowStep as i32));
      y = y.from(-(step.columnStep as i32));
    }
  }
}

function shortened(step: i32): i16 {
  return min(max(step, -LONGEST_STEP), LONGEST_STEP) as i16;
}
