import { resized } from '../sparse.ts';
import { type Analysis, trapezoid } from './analysis.ts';
import { tooLarge, withinMemory } from './errors.ts';
import type { FactorParts, Triangle } from './factor.ts';

/** A triangle being written. Until the end, its labels are the steps that the analysis planned. */
export class GrowingTriangle {
  order: Int32Array;
  border: Int32Array;
  values: Float64Array;

  constructor({ size, border, entries }: Analysis, spare: number) {
    this.order = new Int32Array(size);
    this.border = new Int32Array(Math.ceil(spare * border.length));
    this.values = new Float64Array(Math.ceil(spare * entries));
  }

  /** Renames the labels to the steps at which they were really eliminated. */
  finish(planned: Int32Array, borderLength: number, entries: number): Triangle {
    const { order, border } = this;
    const actual = new Int32Array(order.length);
    for (let s = 0; s < order.length; s++) {
      actual[order[s]] = s;
      order[s] = planned[order[s]];
    }
    for (let k = 0; k < borderLength; k++) border[k] = actual[border[k]];
    return {
      order,
      border: border.subarray(0, borderLength),
      values: this.values.subarray(0, entries),
    };
  }
}

/** Where an eliminated front lies in the workspace. */
export interface FrontView {
  doubles: Float64Array;
  integers: Int32Array;
  order: number;
  /** Indices into `doubles`. */
  entries: number;
  extras: number;
  /** Index into `integers` of the row labels; the column labels follow. */
  labels: number;
}

/** Room set aside for the fill that delayed pivots add, and the growth when that runs out. */
const SPARE = 1.25;
/** From this length on, a block copy repays the view that it needs. */
const BULK_COPY = 64;

/** Collects the factors front by front, within a limit on memory. */
export class FactorStore {
  readonly lower: GrowingTriangle;
  readonly upper: GrowingTriangle;
  readonly borderStart: Int32Array;
  private readonly pivotStart: Int32Array;
  private readonly inverseDiagonal: Float64Array;
  private readonly inverseSubdiagonal: Float64Array | undefined;
  private readonly analysis: Analysis;
  private readonly maxBytes: number;
  private readonly triangles: number;
  private entries = 0;
  private largestFront = 0;
  /** The latest estimate of the memory needed. */
  private bytes = 0;

  constructor(analysis: Analysis, symmetric: boolean, pivoting: boolean, maxBytes: number) {
    const { size, pivotStart } = analysis;
    const spare = pivoting ? SPARE : 1;
    this.analysis = analysis;
    this.maxBytes = maxBytes;
    this.triangles = symmetric ? 1 : 2;
    this.budget(spare * analysis.entries);
    this.lower = withinMemory(this.bytes, () => new GrowingTriangle(analysis, spare));
    this.upper = symmetric
      ? this.lower
      : withinMemory(this.bytes, () => new GrowingTriangle(analysis, spare));
    this.pivotStart = new Int32Array(pivotStart.length);
    this.borderStart = new Int32Array(pivotStart.length);
    this.inverseDiagonal = new Float64Array(size);
    this.inverseSubdiagonal = symmetric && pivoting ? new Float64Array(size) : undefined;
  }

  /** The factors, their indices and vectors, the largest front and as much again for the stack. */
  private budget(entries: number): void {
    const { size, border, largestFront } = this.analysis;
    const front = Math.max(largestFront, this.largestFront);
    this.bytes = this.triangles * (8 * entries + 4 * border.length) + 40 * size + 16 * front ** 2;
    if (this.bytes > this.maxBytes) throw tooLarge(this.bytes, this.maxBytes);
  }

  add(front: number, view: FrontView, pivots: number): void {
    const { lower, upper, inverseDiagonal, inverseSubdiagonal } = this;
    const { doubles, order, entries, extras } = view;
    const first = this.pivotStart[front];
    const end = this.entries + trapezoid(pivots, order);
    this.pivotStart[front + 1] = first + pivots;
    this.borderStart[front + 1] = this.borderStart[front] + order - pivots;
    this.largestFront = Math.max(this.largestFront, order);
    if (end > lower.values.length) this.grow(Math.ceil(SPARE * end));

    this.copy(lower, front, view, view.labels, 1, order);
    if (upper !== lower) this.copy(upper, front, view, view.labels + order, order, 1);
    for (let k = 0; k < pivots; k++) {
      inverseDiagonal[first + k] = doubles[entries + k * (order + 1)];
      if (inverseSubdiagonal) inverseSubdiagonal[first + k] = doubles[extras + k];
    }
    this.entries = end;
  }

  private grow(entries: number): void {
    this.budget(entries);
    for (const triangle of new Set([this.lower, this.upper])) {
      triangle.values = withinMemory(this.bytes, () => resized(triangle.values, entries));
    }
  }

  /** Entry i of the triangle's column k lies at `i * down + k * across` in the front. */
  private copy(
    triangle: GrowingTriangle,
    front: number,
    { doubles, integers, order, entries }: FrontView,
    labels: number,
    down: number,
    across: number,
  ): void {
    const first = this.pivotStart[front];
    const pivots = this.pivotStart[front + 1] - first;
    const shift = this.borderStart[front] - pivots;
    if (shift + order > triangle.border.length) {
      triangle.border = resized(triangle.border, Math.ceil(SPARE * (shift + order)));
    }
    const { border, values } = triangle;
    for (let i = pivots; i < order; i++) border[shift + i] = integers[labels + i];
    for (let k = 0, at = this.entries; k < pivots; k++) {
      triangle.order[first + k] = integers[labels + k];
      let from = entries + (k + 1) * down + k * across;
      const count = order - k - 1;
      if (down === 1 && count > BULK_COPY) values.set(doubles.subarray(from, from + count), at);
      else for (let i = 0; i < count; i++, from += down) values[at + i] = doubles[from];
      at += count;
    }
  }

  finish(): Omit<FactorParts, 'scaling'> {
    const { pivotStart, borderStart, largestFront, inverseDiagonal, inverseSubdiagonal } = this;
    const close = (triangle: GrowingTriangle): Triangle =>
      triangle.finish(this.analysis.order, borderStart[borderStart.length - 1], this.entries);
    const lower = close(this.lower);
    const upper = this.upper === this.lower ? lower : close(this.upper);
    return {
      pivotStart,
      borderStart,
      largestFront,
      lower,
      upper,
      inverseDiagonal,
      inverseSubdiagonal,
    };
  }
}
