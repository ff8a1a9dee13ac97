import { at, copyScaled } from './dense';
import { catchUp, closePanel, entry, PANEL, panelColumn, size, storePivot } from './front';
import { passOnRowSum, pivotFromRowSum } from './row-sums';

/** L D Lᵀ without pivoting. Returns the number of pivots taken before one that was not positive. */
export function eliminateDefinite(candidates: i32, fromRowSums: bool): i32 {
  for (let first = 0; first < candidates; first += PANEL) {
    const end = min(first + PANEL, candidates);
    for (let k = first; k < end; k++) {
      const column = panelColumn(k - first);
      copyScaled(at(column, k), entry(k, k), size - k, 1);
      catchUp(column, k, first, k);
      const pivot = fromRowSums ? pivotFromRowSum(column, k) : load<f64>(at(column, k));
      if (!(pivot > 0 && pivot < Infinity)) return k;
      storePivot(column, k, pivot);
      if (fromRowSums) passOnRowSum(k);
    }
    closePanel(first, end, true);
  }
  return candidates;
}
