// A pivot can be had from its row's sum less the other entries, with the diagonal ignored
// (Grassmann, Taksar and Heyman). In an M-matrix nothing then cancels, at any contrast.
import { at } from './dense';
import { entry, extras, size } from './front';

/** Pivot k, given an up-to-date copy of its row. */
export function pivotFromRowSum(row: usize, k: i32): f64 {
  return load<f64>(at(extras, k)) - sum(at(row, k + 1), at(row, size));
}

function sum(from: usize, end: usize): f64 {
  let pair = f64x2.splat(0);
  for (; from + 8 < end; from += 16) pair = f64x2.add(pair, v128.load(from));
  const total = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  return from < end ? total + load<f64>(from) : total;
}

/** Row sums are eliminated like a right-hand side. */
export function passOnRowSum(k: i32): void {
  const own = load<f64>(at(extras, k));
  if (own === 0) return;
  const multipliers = entry(0, k);
  for (let i = k + 1; i < size; i++) {
    store<f64>(at(extras, i), load<f64>(at(extras, i)) - own * load<f64>(at(multipliers, i)));
  }
}
