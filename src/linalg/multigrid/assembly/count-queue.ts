import { Ints, release } from './arrays';

/** Items in first-in, first-out lists by count: ties taken in that order give regular grids. */
@final
@unmanaged
export class CountQueue {
  private counts: Ints;
  /** Circular lists. Entry `size + c` is the head of the list for count c. */
  private next: Ints;
  private previous: Ints;
  private size: i32;
  private top: i32 = 0;

  /** Takes over `counts`, none of which will pass `largest`. */
  constructor(counts: Ints, size: i32, largest: i32) {
    this.counts = counts;
    this.size = size;
    this.next = Ints.allocate(size + largest + 1);
    this.previous = Ints.allocate(size + largest + 1);
    for (let head = size; head <= size + largest; head++) {
      this.next[head] = head;
      this.previous[head] = head;
    }
    for (let item = 0; item < size; item++) this.append(item);
  }

  /** -1 once the queue is empty. */
  @inline
  takeLargest(): i32 {
    while (this.top >= 0 && this.next[this.size + this.top] >= this.size) this.top--;
    if (this.top < 0) return -1;
    const item = this.next[this.size + this.top];
    this.remove(item);
    return item;
  }

  @inline
  adjust(item: i32, change: i32): void {
    this.remove(item);
    this.counts[item] += change;
    this.append(item);
  }

  @inline
  remove(item: i32): void {
    const after = this.next[item];
    const before = this.previous[item];
    this.next[before] = after;
    this.previous[after] = before;
  }

  @inline
  private append(item: i32): void {
    const count = this.counts[item];
    const head = this.size + count;
    const last = this.previous[head];
    this.previous[item] = last;
    this.next[item] = head;
    this.next[last] = item;
    this.previous[head] = item;
    this.top = max(this.top, count);
  }

  free(): void {
    release(this.counts);
    release(this.next);
    release(this.previous);
    release(this);
  }
}
