import { at, copyScaled, subtractColumns, swap } from './dense';
import {
  catchUp,
  closePanel,
  columnLabels,
  entry,
  largestBut,
  PANEL,
  panelColumn,
  placeOfLargest,
  rowLabels,
  size,
  storePivot,
  stride,
  swapLabels,
  swapPanelRows,
  THRESHOLD,
} from './front';
import { passOnRowSum, pivotFromRowSum } from './row-sums';

/**
 * L D U with threshold pivoting among the first `candidates` rows and columns. Returns how many
 * were eliminated; the others are left to the parent.
 */
export function eliminateGeneral(candidates: i32): i32 {
  let first = 0;
  let k = 0;
  for (let trial = 0, failures = 0; failures < candidates - k; trial++) {
    if (trial < k || trial >= candidates) trial = k;
    if (!tryColumn(trial, first, k, candidates)) {
      failures++;
      continue;
    }
    failures = 0;
    if (++k - first === PANEL) {
      closePanel(first, k, false);
      first = k;
    }
  }
  closePanel(first, k, false);
  return k;
}

function tryColumn(trial: i32, first: i32, k: i32, candidates: i32): bool {
  const column = panelColumn(k - first);
  copyScaled(at(column, k), entry(k, trial), size - k, 1);
  catchUp(column, trial, first, k);
  const row = placeOfLargest(column, k, candidates, -1);
  if (row < 0) return false;
  const pivot = load<f64>(at(column, row));
  if (abs(pivot) < THRESHOLD * largestBut(column, candidates, size, -1, -1)) return false;

  if (trial !== k) {
    for (let i = 0; i < size; i++) swap<f64>(entry(i, k), entry(i, trial));
    swapPanelRows(k, trial, k - first);
    swapLabels(columnLabels, k, trial);
  }
  if (row !== k) {
    for (let j = 0; j < size; j++) swap<f64>(entry(k, j), entry(row, j));
    swap<f64>(at(column, k), at(column, row));
    swapLabels(rowLabels, k, row);
  }
  storePivot(column, k, pivot);
  storeRow(fetchRow(first, k), k, pivot);
  return true;
}

/** L D U of a diagonally dominant M-matrix from its row sums. It stops at a pivot of zero. */
export function eliminateDominant(candidates: i32): i32 {
  for (let first = 0; first < candidates; first += PANEL) {
    const end = min(first + PANEL, candidates);
    for (let k = first; k < end; k++) {
      const row = fetchRow(first, k);
      const pivot = pivotFromRowSum(row, k);
      if (!(pivot > 0)) return k;
      const column = panelColumn(k - first + 1);
      copyScaled(at(column, k), entry(k, k), size - k, 1);
      catchUp(column, k, first, k);
      storePivot(column, k, pivot);
      storeRow(row, k, pivot);
      passOnRowSum(k);
    }
    closePanel(first, end, false);
  }
  return candidates;
}

/** Brings row k up to date, right of the diagonal, in its column of the panel. */
function fetchRow(first: i32, k: i32): usize {
  const row = panelColumn(k - first);
  const next = k + 1;
  for (let j = next; j < size; j++) store<f64>(at(row, j), load<f64>(entry(k, j)));
  subtractColumns(
    at(row, next),
    size - next,
    at(panelColumn(0), next),
    entry(k, first),
    stride,
    k - first,
  );
  return row;
}

function storeRow(row: usize, k: i32, pivot: f64): void {
  const inverse = 1 / pivot;
  for (let j = k + 1; j < size; j++) store<f64>(entry(k, j), load<f64>(at(row, j)) * inverse);
}
