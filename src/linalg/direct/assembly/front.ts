// The frontal matrix being worked on. Pivots are taken a panel at a time: a column is brought up
// to date only when it is tried as a pivot, and the rest of the front once per panel.
// Elimination leaves L below the diagonal, D⁻¹ on it and, in a general front, U above it.
import { at, copyScaled, packStrips, subtractColumns, subtractProduct, swap } from './dense';

/** Pivots in a panel. `SCRATCH_COLUMNS` in workspace.ts leaves room for three panels. */
export const PANEL = 32;
/** A pivot may be this much smaller than the largest entry of its column. */
export const THRESHOLD = 0.1;

export let size = 0;
export let stride: usize = 0;
/** One number for each row: the row sums of a network, or the subdiagonal of D⁻¹. */
export let extras: usize = 0;
/** The unknown in each row and column, as 32-bit integers. */
export let rowLabels: usize = 0;
export let columnLabels: usize = 0;
let front: usize = 0;
/** Column j holds row j of the panel's D U, which in a symmetric front is column j of L D. */
let panel: usize = 0;

/** Starts a front of zeros. `vectors` holds the extras, then the labels; `scratch` is ours. */
export function openFront(address: usize, order: i32, vectors: usize, scratch: usize): void {
  front = address;
  size = order;
  stride = (<usize>order) << 3;
  extras = vectors;
  rowLabels = vectors + stride;
  columnLabels = rowLabels + (stride >> 1);
  panel = scratch;
  memory.fill(front, 0, stride * <usize>order);
}

export function entry(row: i32, column: i32): usize {
  return at(front + <usize>column * stride, row);
}

export function panelColumn(j: i32): usize {
  return panel + <usize>j * stride;
}

/** Applies the pivots from `first` up to k to rows k and below of a copy of column `column`. */
export function catchUp(copy: usize, column: i32, first: i32, k: i32): void {
  subtractColumns(at(copy, k), size - k, entry(k, first), at(panel, column), stride, k - first);
}

/** Stores the multipliers and the inverse of pivot k, given its up-to-date column. */
export function storePivot(column: usize, k: i32, pivot: f64): void {
  const inverse = 1 / pivot;
  store<f64>(entry(k, k), inverse);
  copyScaled(entry(k + 1, k), at(column, k + 1), size - k - 1, inverse);
}

/** Applies the pivots from `first` up to k to all that is left of the front. */
export function closePanel(first: i32, k: i32, symmetric: bool): void {
  const rest = size - k;
  const depth = k - first;
  if (rest === 0 || depth === 0) return;
  const left = panelColumn(PANEL + 1);
  const right = at(left, (rest + 3) * depth);
  packStrips(left, entry(k, first), rest, depth, stride);
  packStrips(right, at(panel, k), rest, depth, stride);
  subtractProduct(entry(k, k), stride, rest, left, right, depth, symmetric);
}

/** The largest magnitude among entries `from` up to `to`, but for two of them. */
export function largestBut(vector: usize, from: i32, to: i32, skip: i32, skipToo: i32): f64 {
  let largest = 0.0;
  for (let i = from; i < to; i++) {
    const magnitude = abs(load<f64>(at(vector, i)));
    if (magnitude > largest && i !== skip && i !== skipToo) largest = magnitude;
  }
  return largest;
}

/** Where the largest magnitude is among entries `from` up to `to` but `skip`; -1 if all are zero. */
export function placeOfLargest(vector: usize, from: i32, to: i32, skip: i32): i32 {
  let largest = 0.0;
  let place = -1;
  for (let i = from; i < to; i++) {
    const magnitude = abs(load<f64>(at(vector, i)));
    if (magnitude > largest && i !== skip) {
      largest = magnitude;
      place = i;
    }
  }
  return place;
}

export function swapLabels(labels: usize, a: i32, b: i32): void {
  swap<i32>(labels + ((<usize>a) << 2), labels + ((<usize>b) << 2));
}

export function swapPanelRows(a: i32, b: i32, columns: i32): void {
  for (let j = 0; j < columns; j++) swap<f64>(at(panelColumn(j), a), at(panelColumn(j), b));
}
