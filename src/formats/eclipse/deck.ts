import { formatCount } from '../../core/format.ts';
import { type DataArray, product } from '../dataset.ts';
import { MAX_VALUES } from '../limits.ts';
import type { Scanner } from '../scanner.ts';
import { quote } from '../text.ts';
import { ValueList } from '../value-list.ts';

/** i1, i2, j1, j2, k1, k2, counted from 1 and inclusive. */
type Box = readonly number[];

/** The grid's size and arrays, as the keywords so far have left them. */
export class Deck {
  counts: readonly number[] | undefined;
  readonly arrays = new Map<string, DataArray>();
  /** What BOX has confined input to. */
  box: Box | undefined;
  /** Values made or changed so far. It bounds time and memory, however short the file. */
  private spent = 0;

  readArray(scanner: Scanner, name: string): void {
    const wanted = this.box ? boxSize(this.box) : this.lengthOf(name);
    const list = new ValueList();
    let found = 0;
    while (!scanner.takeIf('/')) {
      const { times, value } = scanner.repeatedNumber(`a value of ${name} or its closing "/"`);
      this.spend(scanner, times);
      found += times;
      if (found <= (wanted ?? Infinity)) list.add(value, scanner.line, times);
    }
    const topsOnly = name === 'TOPS' && this.counts && found === this.counts[0] * this.counts[1];
    if (found === 0 || (wanted !== undefined && found !== wanted && !topsOnly)) {
      const need = wanted === undefined ? 'some are' : `${formatCount(wanted)} are`;
      throw scanner.fault(`${name} has ${formatCount(found)} values, but ${need} needed.`);
    }
    const array = list.finish(name);
    if (!this.box) this.arrays.set(name, array);
    else this.update(scanner, name, this.box, (_old, _cell, k) => array.values[k]);
    scanner.skipLine();
  }

  /** How many values an array must have, if the grid's size is known. */
  lengthOf(name: string): number | undefined {
    if (!this.counts) return undefined;
    const [nx, ny, nz] = this.counts;
    const special = { COORD: 6 * (nx + 1) * (ny + 1), ZCORN: 8 * nx * ny * nz, DXV: nx, DYV: ny };
    return new Map(Object.entries({ ...special, DZV: nz })).get(name) ?? nx * ny * nz;
  }

  require(scanner: Scanner, name: string): Float64Array {
    const array = this.arrays.get(name);
    if (!array) throw scanner.fault(`${quote(name)} is used before it has values.`);
    return array.values;
  }

  /** A box from the items of a record. Those left out come from `around`, or span the grid. */
  boxOf(scanner: Scanner, items: readonly (string | undefined)[], around?: Box): Box | undefined {
    if (items.every((item) => item === undefined)) return around;
    const { counts } = this;
    if (!counts) throw scanner.fault('a box needs the size of the grid, from DIMENS or SPECGRID.');
    const box = (around ?? counts.flatMap((n) => [1, n])).map((end, k) => Number(items[k] ?? end));
    const inside = counts.every((n, axis) => {
      const [low, high] = box.slice(2 * axis);
      return 1 <= low && low <= high && high <= n;
    });
    if (inside && box.every(Number.isInteger)) return box;
    throw scanner.fault(
      `the box ${box.join(' ')} is not inside the grid of ${counts.join(' × ')}.`,
    );
  }

  /** Sets each value in the box, or all of them. `k` counts the cells visited. */
  update(
    scanner: Scanner,
    name: string,
    box: Box | undefined,
    next: (old: number, cell: number, k: number) => number,
  ): void {
    const length = this.lengthOf(name) ?? this.arrays.values().next().value?.values.length;
    if (!length)
      throw scanner.fault(`${name} needs the size of the grid, from DIMENS or SPECGRID.`);
    let array = this.arrays.get(name);
    if (array?.values.length !== length) {
      this.spend(scanner, length);
      const values = new Float64Array(length).fill(name === 'ACTNUM' ? 1 : NaN);
      values.set(array?.values.subarray(0, length) ?? []);
      array = { name, components: 1, values, lines: Int32Array.of(scanner.line, 0) };
      this.arrays.set(name, array);
    }
    const { values } = array;
    const [nx, ny] = this.counts ?? [length, 1];
    const [i1, i2, j1, j2, k1, k2] = box ?? [1, length, 1, 1, 1, 1];
    // Changing a value costs no memory, and little time.
    this.spend(scanner, Math.ceil((box ? boxSize(box) : length) / 4));
    for (let k = k1 - 1, visited = 0; k < k2; k++) {
      for (let j = j1 - 1; j < j2; j++) {
        for (let cell = i1 - 1 + nx * (j + ny * k), i = i1; i <= i2; i++, cell++) {
          values[cell] = next(values[cell], cell, visited++);
        }
      }
    }
  }

  private spend(scanner: Scanner, values: number): void {
    this.spent += values;
    if (this.spent > MAX_VALUES) scanner.checkLimit(this.spent, MAX_VALUES, 'values');
  }
}

function boxSize([i1, i2, j1, j2, k1, k2]: Box): number {
  return product([i2 - i1 + 1, j2 - j1 + 1, k2 - k1 + 1]);
}
