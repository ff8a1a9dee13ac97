// Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm", with pivots chosen
// by Rothberg and Eisenstat's approximate mean local fill.
import {
  ABSORBED,
  bestVariable,
  buckets,
  BUCKETS,
  degree,
  delist,
  elementCount,
  enlist,
  fronts,
  layOut,
  length,
  mark,
  next,
  NONE,
  parent,
  pivots,
  pool,
  previous,
  size,
  start,
  weight,
} from './quotient-graph';

/** Pivots in one call. Short calls let the engine switch to optimised code. */
const BATCH = 512;

let used = 0;
let frontCount = 0;
let remaining = 0;
let stamp = 0;
let heaviest = 0;

/** Rows with more than `longest` entries are left out of the graph, and get no front. */
export function startOrdering(unknowns: i32, entries: i32, longest: i32): void {
  layOut(unknowns);
  used = entries;
  frontCount = remaining = heaviest = 0;
  stamp = 2;
  for (let i = 0; i < size; i++) {
    length[i] = (i + 1 < size ? start[i + 1] : entries) - start[i];
    weight[i] = length[i] > longest ? 0 : 1;
  }
  for (let i = 0; i < size; i++) if (weight[i] > 0) addVariable(i);
}

function addVariable(i: i32): void {
  let kept = start[i];
  for (let k = kept, end = k + length[i]; k < end; k++) {
    if (pool[k] !== i && weight[pool[k]] > 0) pool[kept++] = pool[k];
  }
  length[i] = degree[i] = kept - start[i];
  enlist(i, 0);
  remaining++;
}

/** Orders a batch within a pool of `capacity`. Returns the number of fronts when done, else -1. */
export function continueOrdering(capacity: i32): i32 {
  for (let k = 0; k < BATCH && remaining > 0 && used + remaining <= capacity; k++) {
    const pivot = bestVariable();
    fronts[frontCount++] = pivot;
    formElement(pivot);
    measureElements(pivot);
    updateVariables(pivot);
    mergeTwins(pivot);
    closeElement(pivot);
  }
  return remaining > 0 ? -1 : frontCount;
}

/** The capacity that the pool needs to go on. */
export function poolNeeded(): i32 {
  return used + remaining;
}

/** Lists the pivot's neighbours at the end of the pool, and absorbs its elements. */
function formElement(pivot: i32): void {
  delist(pivot);
  pivots[pivot] = weight[pivot];
  weight[pivot] = degree[pivot] = 0;
  const first = used;
  const firstVariable = start[pivot] + elementCount[pivot];
  for (let slot = start[pivot]; slot < firstVariable; slot++) {
    const element = pool[slot];
    gather(pivot, start[element], start[element] + length[element]);
    absorb(element, pivot);
  }
  gather(pivot, firstVariable, start[pivot] + length[pivot]);
  start[pivot] = first;
  length[pivot] = used - first;
  heaviest = max(heaviest, degree[pivot]);
}

function gather(pivot: i32, from: i32, to: i32): void {
  for (let k = from; k < to; k++) {
    const i = pool[k];
    const own = weight[i];
    if (own <= 0) continue;
    degree[pivot] += own;
    weight[i] = -own;
    pool[used++] = i;
    delist(i);
  }
}

function absorb(element: i32, pivot: i32): void {
  parent[element] = pivot;
  mark[element] = ABSORBED;
}

/** Finds the weight outside the new element of every element that meets it. */
function measureElements(pivot: i32): void {
  for (let slot = start[pivot]; slot < used; slot++) {
    const i = pool[slot];
    const negated = weight[i];
    for (let k = start[i], end = k + elementCount[i]; k < end; k++) {
      const element = pool[k];
      const seen = mark[element];
      if (seen >= stamp) mark[element] = seen + negated;
      else if (seen !== ABSORBED) mark[element] = stamp + degree[element] + negated;
    }
  }
}

function updateVariables(pivot: i32): void {
  for (let slot = start[pivot]; slot < used; slot++) updateVariable(pool[slot], pivot);
  advanceStamp(heaviest + 1);
}

/** Prunes the list of a variable of the new element, and bounds its degree outside that. */
function updateVariable(i: i32, pivot: i32): void {
  const first = start[i];
  let kept = first;
  let outside = 0;
  let hash = 0;
  let k = first;
  for (const end = first + elementCount[i]; k < end; k++) {
    const element = pool[k];
    const seen = mark[element];
    if (seen > stamp) {
      outside += seen - stamp;
      hash += element;
      pool[kept++] = element;
    } else if (seen !== ABSORBED) {
      absorb(element, pivot);
    }
  }
  const firstVariable = kept;
  for (const end = first + length[i]; k < end; k++) {
    const j = pool[k];
    if (weight[j] <= 0) continue;
    outside += weight[j];
    hash += j;
    pool[kept++] = j;
  }
  if (kept === first) {
    // With no neighbour outside the element, it is eliminated along with the pivot.
    parent[i] = pivot;
    pivots[pivot] -= weight[i];
    degree[pivot] += weight[i];
    weight[i] = 0;
    return;
  }
  degree[i] = min(degree[i], outside);
  // The pivot, or one of its elements, has left the list, so there is room for it in front.
  pool[kept] = pool[firstVariable];
  pool[firstVariable] = pool[first];
  pool[first] = pivot;
  elementCount[i] = firstVariable - first + 1;
  length[i] = kept - first + 1;
  const bucket = hash & (BUCKETS - 1);
  previous[i] = bucket;
  next[i] = buckets[bucket];
  buckets[bucket] = i;
}

/** Merges variables of the new element that have the same list. */
function mergeTwins(pivot: i32): void {
  for (let slot = start[pivot]; slot < used; slot++) {
    if (weight[pool[slot]] === 0) continue;
    const bucket = previous[pool[slot]];
    for (let i = buckets[bucket]; i !== NONE && next[i] !== NONE; i = next[i]) {
      if (weight[i] !== 0) mergeTwinsOf(i);
    }
    buckets[bucket] = NONE;
  }
}

function mergeTwinsOf(i: i32): void {
  for (let k = start[i] + 1, end = start[i] + length[i]; k < end; k++) mark[pool[k]] = stamp;
  for (let j = next[i]; j !== NONE; j = next[j]) {
    if (weight[j] === 0 || length[j] !== length[i]) continue;
    const end = start[j] + length[j];
    let k = start[j] + 1;
    while (k < end && mark[pool[k]] === stamp) k++;
    if (k < end) continue;
    parent[j] = i;
    weight[i] += weight[j];
    weight[j] = 0;
  }
  advanceStamp(1);
}

/** Drops merged variables from the new element, and files the others under their new score. */
function closeElement(pivot: i32): void {
  remaining -= pivots[pivot];
  let kept = start[pivot];
  for (let slot = kept; slot < used; slot++) {
    const i = pool[slot];
    const own = -weight[i];
    if (own === 0) continue;
    weight[i] = own;
    degree[i] = min(degree[i] + degree[pivot], remaining) - own;
    enlist(i, degree[pivot] - own);
    pool[kept++] = i;
  }
  length[pivot] = kept - start[pivot];
  used = kept;
}

function advanceStamp(step: i32): void {
  stamp += step;
  if (stamp + 2 * size < 1 << 30) return;
  for (let i = 0; i < size; i++) if (mark[i] !== ABSORBED) mark[i] = 1;
  stamp = 2;
}
