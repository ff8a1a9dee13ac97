import { at, copyScaled } from './dense';
import { catchUp, closePanel, entry, extras, PANEL, panelColumn, size, storePivot } from './front';

/**
 * L D Lᵀ without pivoting. Returns the number of pivots taken before one that was not positive.
 *
 * With `fromRowSums` the diagonal is ignored, and each pivot is its row's sum less the other
 * entries (Grassmann, Taksar and Heyman). In an M-matrix nothing then cancels, at any contrast.
 */
export function eliminateDefinite(candidates: i32, fromRowSums: bool): i32 {
  for (let first = 0; first < candidates; first += PANEL) {
    const end = min(first + PANEL, candidates);
    for (let k = first; k < end; k++) {
      const column = panelColumn(k - first);
      copyScaled(at(column, k), entry(k, k), size - k, 1);
      catchUp(column, k, first, k);
      const pivot = fromRowSums
        ? load<f64>(at(extras, k)) - sum(at(column, k + 1), at(column, size))
        : load<f64>(at(column, k));
      if (!(pivot > 0 && pivot < Infinity)) return k;
      storePivot(column, k, pivot);
      if (fromRowSums) passOnRowSum(k);
    }
    closePanel(first, end, true);
  }
  return candidates;
}

function sum(from: usize, end: usize): f64 {
  let pair = f64x2.splat(0);
  for (; from + 8 < end; from += 16) pair = f64x2.add(pair, v128.load(from));
  const total = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  return from < end ? total + load<f64>(from) : total;
}

/** Row sums are eliminated like a right-hand side. */
function passOnRowSum(k: i32): void {
  const own = load<f64>(at(extras, k));
  if (own === 0) return;
  const multipliers = entry(0, k);
  for (let i = k + 1; i < size; i++) {
    store<f64>(at(extras, i), load<f64>(at(extras, i)) - own * load<f64>(at(multipliers, i)));
  }
}
