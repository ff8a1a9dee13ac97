import { Growable } from './buffers.ts';
import type { DataArray } from './dataset.ts';
import { checkLimit, MAX_VALUES } from './limits.ts';

/** Gathers the values of an array, and remembers the line that each came from. */
export class ValueList {
  private readonly values = new Growable(Float64Array);
  private readonly lines = new Growable(Int32Array);
  private lastLine = 0;

  get length(): number {
    return this.values.length;
  }

  add(value: number, line: number, times = 1): void {
    checkLimit(this.values.length + times, MAX_VALUES, 'values');
    if (line !== this.lastLine) {
      this.lines.push((this.lastLine = line));
      this.lines.push(this.values.length);
    }
    if (times === 1) this.values.push(value);
    else this.values.repeat(value, times);
  }

  finish(name: string): Required<DataArray> {
    return { name, components: 1, values: this.values.finish(), lines: this.lines.finish() };
  }
}

/** One column of a list that holds `width` values for each row. */
export function columnOf(rows: DataArray, width: number, column: number, name: string): DataArray {
  const values = new Float64Array(rows.values.length / width);
  for (let row = 0; row < values.length; row++) values[row] = rows.values[width * row + column];
  const lines = rows.lines?.map((entry, k) => (k % 2 ? Math.floor(entry / width) : entry));
  return { name, components: 1, values, lines };
}
