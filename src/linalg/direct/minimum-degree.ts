import { resized } from '../sparse.ts';
import type { Pattern } from './graph.ts';

/** The outcome of an ordering. Each front is named after the first unknown eliminated in it. */
export interface EliminationForest {
  /** The fronts, children before their parents. */
  readonly fronts: Int32Array;
  /** Of a front, its parent or -1. Of any other unknown, one that is eliminated with it. */
  readonly parent: Int32Array;
  /** Unknowns eliminated in each front; 0 for an unknown that names no front. */
  readonly pivots: Int32Array;
  /** Rows of each front that it does not eliminate, long rows not counted. */
  readonly border: Int32Array;
}

const NONE = -1;
const ABSORBED = 0;

/**
 * Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm".
 *
 * An eliminated variable becomes an element, which stands for the clique of its neighbours.
 * A variable lists its elements, then the variables that no element joins it to.
 */
export function minimumDegree(pattern: Pattern): EliminationForest {
  return new QuotientGraph(pattern).eliminateAll();
}

class QuotientGraph {
  private readonly size: number;
  /** Node i's list is `length[i]` entries of the pool from `start[i]`. */
  private pool: Int32Array;
  private used = 0;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** Unknowns that a variable stands for: 0 once merged, negated while in the newest element. */
  private readonly weight: Int32Array;
  /** Of a variable, a bound on the weight of its neighbours; of an element, its weight. */
  private readonly degree: Int32Array;
  private readonly parent: Int32Array;
  private readonly pivots: Int32Array;
  /** `stamp` plus the weight that an element has outside the newest one; less if not yet met. */
  private readonly mark: Int32Array;
  private stamp = 2;
  private heaviest = 0;
  /** Doubly linked lists of the variables of each degree. */
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;
  /** Variables of the newest element by the hash of their lists, chained through `next`. */
  private readonly buckets = new Int32Array(1024).fill(NONE);
  private remaining = 0;
  /** Unknowns coupled to so many others that they are set aside and eliminated last. */
  private readonly longRows: number[] = [];

  constructor({ rowCount: size, rowStart, columns }: Pattern) {
    this.size = size;
    const block = new Int32Array(11 * size);
    const array = (k: number): Int32Array => block.subarray(k * size, (k + 1) * size);
    this.start = array(0);
    this.length = array(1);
    this.elementCount = array(2);
    this.weight = array(3).fill(1);
    this.degree = array(4);
    this.parent = array(5).fill(NONE);
    this.pivots = array(6);
    this.mark = array(7).fill(1);
    this.head = array(8).fill(NONE);
    this.next = array(9);
    this.previous = array(10);
    this.pool = new Int32Array(rowStart[size] + 6 * size);
    this.load(rowStart, columns);
  }

  private load(rowStart: Int32Array, columns: Int32Array): void {
    const { size, pool, start, length, weight, degree, longRows } = this;
    const long = Math.max(40, 10 * Math.sqrt(size));
    for (let i = 0; i < size; i++) {
      if (rowStart[i + 1] - rowStart[i] <= long) continue;
      weight[i] = 0;
      longRows.push(i);
    }
    let used = 0;
    for (let i = 0; i < size; i++) {
      if (weight[i] === 0) continue;
      start[i] = used;
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        if (columns[k] !== i && weight[columns[k]] > 0) pool[used++] = columns[k];
      }
      length[i] = degree[i] = used - start[i];
      this.enlist(i);
    }
    this.used = used;
    this.remaining = size - longRows.length;
  }

  eliminateAll(): EliminationForest {
    const { head, parent, pivots, longRows } = this;
    const fronts = new Int32Array(this.size);
    let count = 0;
    while (this.remaining > 0) {
      while (head[this.lowest] === NONE) this.lowest++;
      const pivot = head[this.lowest];
      fronts[count++] = pivot;
      this.formElement(pivot);
      this.measureElements(pivot);
      this.updateVariables(pivot);
      this.mergeTwins(pivot);
      this.closeElement(pivot);
    }
    if (longRows.length > 0) {
      const [last, ...others] = longRows;
      for (let k = 0; k < count; k++) if (parent[fronts[k]] === NONE) parent[fronts[k]] = last;
      for (const other of others) parent[other] = last;
      pivots[last] = longRows.length;
      fronts[count++] = last;
    }
    return { fronts: fronts.subarray(0, count), parent, pivots, border: this.degree };
  }

  private enlist(i: number): void {
    const { head, next, previous } = this;
    const degree = this.degree[i];
    const first = head[degree];
    next[i] = first;
    previous[i] = NONE;
    if (first !== NONE) previous[first] = i;
    head[degree] = i;
    if (degree < this.lowest) this.lowest = degree;
  }

  private delist(i: number): void {
    const after = this.next[i];
    const before = this.previous[i];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.head[this.degree[i]] = after;
  }

  /** Lists the pivot's neighbours at the end of the pool, and absorbs its elements. */
  private formElement(pivot: number): void {
    const { start, length, weight, degree } = this;
    if (this.used + degree[pivot] > this.pool.length) {
      this.pool = resized(this.pool, 2 * this.pool.length);
    }
    const { pool } = this;
    this.delist(pivot);
    this.pivots[pivot] = weight[pivot];
    weight[pivot] = 0;
    const firstVariable = start[pivot] + this.elementCount[pivot];
    let used = this.used;
    let total = 0;
    // The last round takes the pivot's own variables.
    for (let slot = start[pivot]; slot <= firstVariable; slot++) {
      const node = slot < firstVariable ? pool[slot] : pivot;
      const end = start[node] + length[node];
      for (let k = node === pivot ? firstVariable : start[node]; k < end; k++) {
        const i = pool[k];
        const own = weight[i];
        if (own <= 0) continue;
        total += own;
        weight[i] = -own;
        pool[used++] = i;
        this.delist(i);
      }
      if (node === pivot) break;
      this.parent[node] = pivot;
      this.mark[node] = ABSORBED;
    }
    start[pivot] = this.used;
    length[pivot] = used - this.used;
    degree[pivot] = total;
    if (total > this.heaviest) this.heaviest = total;
  }

  /** Finds the weight outside the new element of every element that meets it. */
  private measureElements(pivot: number): void {
    const { pool, start, elementCount, weight, degree, mark, stamp } = this;
    for (let slot = start[pivot], last = slot + this.length[pivot]; slot < last; slot++) {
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

  /** Prunes the list of each variable of the new element, and bounds its degree outside it. */
  private updateVariables(pivot: number): void {
    const { pool, start, length, elementCount, weight, degree, mark, stamp, parent, buckets } =
      this;
    for (let slot = start[pivot], last = slot + length[pivot]; slot < last; slot++) {
      const i = pool[slot];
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
          hash = (hash + element) | 0;
          pool[kept++] = element;
        } else if (seen !== ABSORBED) {
          parent[element] = pivot;
          mark[element] = ABSORBED;
        }
      }
      const firstVariable = kept;
      for (const end = first + length[i]; k < end; k++) {
        const j = pool[k];
        if (weight[j] <= 0) continue;
        outside += weight[j];
        hash = (hash + j) | 0;
        pool[kept++] = j;
      }
      if (kept === first) {
        // With no neighbour outside the element, it is eliminated along with the pivot.
        parent[i] = pivot;
        this.pivots[pivot] -= weight[i];
        degree[pivot] += weight[i];
        weight[i] = 0;
        continue;
      }
      if (outside < degree[i]) degree[i] = outside;
      // The pivot, or one of its elements, has left the list, so there is room for it in front.
      pool[kept] = pool[firstVariable];
      pool[firstVariable] = pool[first];
      pool[first] = pivot;
      elementCount[i] = firstVariable - first + 1;
      length[i] = kept - first + 1;
      const bucket = hash & (buckets.length - 1);
      this.previous[i] = bucket;
      this.next[i] = buckets[bucket];
      buckets[bucket] = i;
    }
    this.advanceStamp(this.heaviest + 1);
  }

  /** Merges variables of the new element that have the same list. */
  private mergeTwins(pivot: number): void {
    const { pool, start, length, weight, mark, buckets, next, previous } = this;
    for (let slot = start[pivot], last = slot + length[pivot]; slot < last; slot++) {
      if (weight[pool[slot]] === 0) continue;
      const bucket = previous[pool[slot]];
      let i = buckets[bucket];
      buckets[bucket] = NONE;
      for (; i !== NONE && next[i] !== NONE; i = next[i]) {
        if (weight[i] === 0) continue;
        const { stamp } = this;
        for (let k = start[i] + 1, end = start[i] + length[i]; k < end; k++) mark[pool[k]] = stamp;
        for (let j = next[i]; j !== NONE; j = next[j]) {
          if (weight[j] === 0 || length[j] !== length[i]) continue;
          const end = start[j] + length[j];
          let k = start[j] + 1;
          while (k < end && mark[pool[k]] === stamp) k++;
          if (k < end) continue;
          this.parent[j] = i;
          weight[i] += weight[j];
          weight[j] = 0;
        }
        this.advanceStamp(1);
      }
    }
  }

  /** Drops merged variables from the new element, and files the others under their new degree. */
  private closeElement(pivot: number): void {
    const { pool, start, length, weight, degree } = this;
    this.remaining -= this.pivots[pivot];
    let kept = start[pivot];
    for (let slot = kept, last = slot + length[pivot]; slot < last; slot++) {
      const i = pool[slot];
      if (weight[i] === 0) continue;
      const own = -weight[i];
      weight[i] = own;
      degree[i] = Math.min(degree[i] + degree[pivot], this.remaining) - own;
      this.enlist(i);
      pool[kept++] = i;
    }
    length[pivot] = kept - start[pivot];
    this.used = kept;
  }

  private advanceStamp(step: number): void {
    this.stamp += step;
    if (this.stamp + 2 * this.size < 2 ** 30) return;
    const { mark } = this;
    for (let i = 0; i < mark.length; i++) if (mark[i] !== ABSORBED) mark[i] = 1;
    this.stamp = 2;
  }
}
