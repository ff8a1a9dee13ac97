// The graph of a matrix under elimination. An eliminated variable becomes an element, which stands
// for the clique of its neighbours. A variable lists its elements, then the variables that no
// element joins it to. ordering.ts describes the layout of the memory.
import { integersAt } from './integers';

export const NONE = -1;
export const ABSORBED = 0;
export const BUCKETS = 1024;

export let size = 0;
/** The pivots so far, and the outputs that `EliminationForest` describes. */
export let fronts = integersAt(0);
export let parent = integersAt(0);
export let pivots = integersAt(0);
/** Of a variable, a bound on the weight of its neighbours; of an element, its weight. */
export let degree = integersAt(0);
/** Node i's list is `length[i]` entries of the pool from `start[i]`. */
export let start = integersAt(0);
export let length = integersAt(0);
export let elementCount = integersAt(0);
export let pool = integersAt(0);
/** Unknowns that a variable stands for: 0 once merged, negated while in the newest element. */
export let weight = integersAt(0);
/** The stamp plus the weight that an element has outside the newest one; less if not yet met. */
export let mark = integersAt(0);
/** Doubly linked lists of the variables of each score. A list's first has ~score as `previous`. */
export let next = integersAt(0);
export let previous = integersAt(0);
let head = integersAt(0);
let lowest = 0;
/** Variables of the newest element by the hash of their lists, chained through `next`. */
export let buckets = integersAt(0);

export function layOut(unknowns: i32): void {
  size = unknowns;
  fronts = integersAt(0);
  parent = integersAt(size);
  pivots = integersAt(2 * size);
  degree = integersAt(3 * size);
  start = integersAt(4 * size);
  length = integersAt(5 * size);
  elementCount = integersAt(6 * size);
  weight = integersAt(7 * size);
  mark = integersAt(8 * size);
  next = integersAt(9 * size);
  previous = integersAt(10 * size);
  head = integersAt(11 * size);
  buckets = integersAt(12 * size);
  pool = integersAt(12 * size + BUCKETS);
  lowest = 0;
  for (let i = 0; i < size; i++) {
    parent[i] = head[i] = NONE;
    pivots[i] = elementCount[i] = 0;
    mark[i] = 1;
  }
  for (let k = 0; k < BUCKETS; k++) buckets[k] = NONE;
}

/**
 * Files a variable under the fill that eliminating it would cause for each of its unknowns, given
 * that `joined` of its neighbours form a clique already. The root keeps the scores few.
 */
export function enlist(i: i32, joined: i32): void {
  const all = <f32>degree[i];
  const clique = <f32>joined;
  const fill = max<f32>(all * (all - 1) - clique * (clique - 1), 0) / <f32>weight[i];
  const score = min(<i32>(sqrt<f32>(fill) * 4), size - 1);
  const first = head[score];
  next[i] = first;
  previous[i] = ~score;
  if (first !== NONE) previous[first] = i;
  head[score] = i;
  if (score < lowest) lowest = score;
}

export function delist(i: i32): void {
  const after = next[i];
  const before = previous[i];
  if (after !== NONE) previous[after] = before;
  if (before >= 0) next[before] = after;
  else head[~before] = after;
}

export function bestVariable(): i32 {
  while (head[lowest] === NONE) lowest++;
  return head[lowest];
}
