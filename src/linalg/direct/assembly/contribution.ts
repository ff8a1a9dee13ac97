// What a front hands to its parent: its Schur complement, column by column with no gaps, and only
// the lower triangle if it is symmetric.
import { at, copyScaled } from './dense';
import { entry, size } from './front';

/** Moves what `pivots` eliminations left of the front down to `to`, which may overlap it. */
export function packContribution(to: usize, pivots: i32, symmetric: bool): void {
  for (let j = pivots; j < size; j++) {
    const first = symmetric ? j : pivots;
    copyScaled(to, entry(first, j), size - first, 1);
    to = at(to, size - first);
  }
}

/** Adds a child's contribution, whose row i is row `places[i]` of the front. Places increase. */
export function addContribution(from: usize, order: i32, places: usize, symmetric: bool): void {
  const end = places + ((<usize>order) << 2);
  for (let j = places; j < end; j += 4) {
    const column = entry(0, load<i32>(j));
    for (let i = symmetric ? j : places; i < end; i += 4, from += 8) {
      const target = at(column, load<i32>(i));
      store<f64>(target, load<f64>(target) + load<f64>(from));
    }
  }
}
