import { at, copyScaled, swap } from './dense';
import {
  catchUp,
  closePanel,
  entry,
  extras,
  largestBut,
  PANEL,
  panelColumn,
  placeOfLargest,
  rowLabels,
  size,
  storePivot,
  swapLabels,
  swapPanelRows,
  THRESHOLD,
} from './front';

/** Among the candidates a pivot that passes this always exists, so being strict delays little. */
const STRICT_THRESHOLD = 0.4;

/**
 * L D Lᵀ with 1 × 1 and 2 × 2 pivots that pass Duff and Reid's threshold test, chosen among the
 * first `candidates` rows. Returns how many were eliminated; the others are left to the parent.
 */
export function eliminateIndefinite(candidates: i32): i32 {
  memory.fill(extras, 0, (<usize>candidates) << 3);
  let first = 0;
  let k = 0;
  // Candidates are tried in a circle, until all that remain have failed in a row.
  for (let trial = 0, failures = 0; failures < candidates - k; trial++) {
    if (trial < k || trial >= candidates) trial = k;
    const taken = tryPivot(trial, first, k, candidates);
    failures = taken > 0 ? 0 : failures + 1;
    k += taken;
    if (k - first >= PANEL - 1) {
      closePanel(first, k, true);
      first = k;
    }
  }
  closePanel(first, k, true);
  return k;
}

/** Eliminates `trial`, alone or with a partner, if that is stable. Returns the rows eliminated. */
function tryPivot(trial: i32, first: i32, k: i32, candidates: i32): i32 {
  const column = panelColumn(k - first);
  fetchColumn(column, trial, first, k);
  const a = load<f64>(at(column, trial));
  if (a !== 0 && abs(a) >= leastPivot(column, k, candidates, trial, trial)) {
    interchange(k, trial, k - first + 1);
    storePivot(column, k, a);
    return 1;
  }

  const partner = placeOfLargest(column, k, candidates, trial);
  if (partner < 0) return 0;
  const other = panelColumn(k - first + 1);
  fetchColumn(other, partner, first, k);
  const b = load<f64>(at(column, partner));
  const c = load<f64>(at(other, partner));
  const determinant = a * c - b * b;
  const forTrial = leastPivot(column, k, candidates, trial, partner);
  const forPartner = leastPivot(other, k, candidates, trial, partner);
  const needed = max(
    abs(c) * forTrial + abs(b) * forPartner,
    abs(b) * forTrial + abs(a) * forPartner,
  );
  // A determinant that is mostly cancellation would give an inaccurate inverse.
  if (!(abs(determinant) >= needed && abs(determinant) > 0.5 * b * b)) return 0;
  interchange(k, trial, k - first + 2);
  interchange(k + 1, partner === k ? trial : partner, k - first + 2);
  storePair(column, other, k, c / determinant, -b / determinant, a / determinant);
  return 2;
}

/** The smallest pivot that a column allows, the pivot's own rows aside. */
function leastPivot(column: usize, k: i32, candidates: i32, own: i32, ownToo: i32): f64 {
  return max(
    STRICT_THRESHOLD * largestBut(column, k, candidates, own, ownToo),
    THRESHOLD * largestBut(column, candidates, size, own, ownToo),
  );
}

/** Rows k and below of a column, up to date. Only the lower triangle of the front is kept. */
function fetchColumn(copy: usize, column: i32, first: i32, k: i32): void {
  for (let i = k; i < column; i++) store<f64>(at(copy, i), load<f64>(entry(column, i)));
  copyScaled(at(copy, column), entry(column, column), size - column, 1);
  catchUp(copy, column, first, k);
}

/** Swaps rows and columns a ≤ b. */
function interchange(a: i32, b: i32, panelColumns: i32): void {
  if (a === b) return;
  for (let j = 0; j < a; j++) swap<f64>(entry(a, j), entry(b, j));
  for (let i = a + 1; i < b; i++) swap<f64>(entry(i, a), entry(b, i));
  for (let i = b + 1; i < size; i++) swap<f64>(entry(i, a), entry(i, b));
  swap<f64>(entry(a, a), entry(b, b));
  swapPanelRows(a, b, panelColumns);
  swapLabels(rowLabels, a, b);
}

/** Stores a 2 × 2 pivot whose inverse is [p q; q r]. */
function storePair(column: usize, other: usize, k: i32, p: f64, q: f64, r: f64): void {
  store<f64>(entry(k, k), p);
  store<f64>(entry(k + 1, k), 0);
  store<f64>(entry(k + 1, k + 1), r);
  store<f64>(at(extras, k), q);
  for (let i = k + 2; i < size; i++) {
    const x = load<f64>(at(column, i));
    const y = load<f64>(at(other, i));
    store<f64>(entry(i, k), p * x + q * y);
    store<f64>(entry(i, k + 1), q * x + r * y);
  }
}
