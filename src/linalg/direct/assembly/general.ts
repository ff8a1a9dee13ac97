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
  storeRow(first, k, 1 / pivot);
  return true;
}

/** Brings row k up to date in the panel, and stores it as a row of U. */
function storeRow(first: i32, k: i32, inversePivot: f64): void {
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
  for (let j = next; j < size; j++) store<f64>(entry(k, j), load<f64>(at(row, j)) * inversePivot);
}
