import { InputError } from '../../core/errors.ts';
import type { LinearOperator } from '../sparse.ts';
import type { Scaling } from './scaling.ts';

/** A unit triangular factor, L or Uᵀ, in the order in which the pivots were taken. */
export interface Triangle {
  /** The row (of L) or column (of U) of the matrix at each step. */
  readonly order: Int32Array;
  /** The later steps that each front touches. */
  readonly border: Int32Array;
  /** Front by front and column by column, the entries below the diagonal. */
  readonly values: Float64Array;
}

export interface FactorParts {
  readonly pivotStart: Int32Array;
  readonly borderStart: Int32Array;
  readonly largestFront: number;
  /** One and the same object if the matrix is symmetric. */
  readonly lower: Triangle;
  readonly upper: Triangle;
  /** D⁻¹: its diagonal, and the subdiagonal that 2 × 2 pivots give it. */
  readonly inverseDiagonal: Float64Array;
  readonly inverseSubdiagonal: Float64Array | undefined;
  readonly scaling: Scaling | undefined;
}

/** P A Q = L D U, applied as A⁻¹. It is plain typed arrays: drop it, and its memory is free. */
export class Factor implements LinearOperator {
  readonly size: number;
  /** Numbers stored in L, D and U. */
  readonly entries: number;
  /** Memory held, indices included. */
  readonly bytes: number;
  /** Plain data, from which another thread can make the same factor. */
  readonly parts: FactorParts;
  private readonly work: Float64Array;
  private readonly local: Float64Array;

  constructor(parts: FactorParts) {
    const { lower, upper, scaling } = parts;
    this.parts = parts;
    this.size = lower.order.length;
    this.work = new Float64Array(this.size);
    this.local = new Float64Array(parts.largestFront);
    this.entries = this.size + lower.values.length * (lower === upper ? 1 : 2);
    const held = [parts, lower, upper, scaling ?? {}, [this.work, this.local]]
      .flatMap((holder): unknown[] => Object.values(holder))
      .filter((value) => ArrayBuffer.isView(value))
      .map((array) => array.buffer);
    this.bytes = [...new Set(held)].reduce((sum, buffer) => sum + buffer.byteLength, 0);
  }

  /** out = A⁻¹ b. The two may be the same array. Allocates nothing. */
  apply(b: Float64Array, out: Float64Array): void {
    const { size, work, parts } = this;
    const { lower, upper, scaling } = parts;
    if (b.length !== size || out.length !== size) {
      const length = b.length === size ? out.length : b.length;
      throw new InputError(`a vector of ${length} entries does not fit ${size} unknowns.`);
    }
    gather(b, lower.order, scaling?.rows, work);
    substituteForward(parts, work, this.local);
    divideByPivots(parts, work);
    substituteBackward(parts, work, this.local);
    scatter(work, upper.order, scaling?.columns, out);
  }

  solve(b: Float64Array): Float64Array {
    const x = new Float64Array(this.size);
    this.apply(b, x);
    return x;
  }

  /** The factors of Aᵀ, which share this one's numbers. */
  transposed(): Factor {
    const { lower, upper, scaling } = this.parts;
    if (lower === upper) return this;
    const swapped = scaling && { rows: scaling.columns, columns: scaling.rows };
    return new Factor({ ...this.parts, lower: upper, upper: lower, scaling: swapped });
  }
}

function gather(
  from: Float64Array,
  order: Int32Array,
  scale: Float64Array | undefined,
  to: Float64Array,
): void {
  for (let s = 0; s < order.length; s++) to[s] = from[order[s]] * (scale ? scale[order[s]] : 1);
}

function scatter(
  from: Float64Array,
  order: Int32Array,
  scale: Float64Array | undefined,
  to: Float64Array,
): void {
  for (let s = 0; s < order.length; s++) to[order[s]] = from[s] * (scale ? scale[order[s]] : 1);
}

/** x = L⁻¹ x, two columns at a time on a dense copy of each front's rows. */
function substituteForward(parts: FactorParts, x: Float64Array, local: Float64Array): void {
  const { pivotStart, borderStart } = parts;
  const { border, values } = parts.lower;
  for (let front = 0, at = 0; front < pivotStart.length - 1; front++) {
    const first = pivotStart[front];
    const pivots = pivotStart[front + 1] - first;
    const shift = borderStart[front] - pivots;
    const order = borderStart[front + 1] - shift;
    for (let i = 0; i < pivots; i++) local[i] = x[first + i];
    for (let i = pivots; i < order; i++) local[i] = x[border[shift + i]];
    let k = 0;
    for (; k + 1 < pivots; k += 2) {
      const a = local[k];
      const b = (local[k + 1] -= values[at++] * a);
      const gap = order - k - 2;
      for (let i = k + 2; i < order; i++, at++) local[i] -= values[at] * a + values[at + gap] * b;
      at += gap;
    }
    if (k < pivots) for (let i = k + 1; i < order; i++) local[i] -= values[at++] * local[k];
    for (let i = 0; i < pivots; i++) x[first + i] = local[i];
    for (let i = pivots; i < order; i++) x[border[shift + i]] = local[i];
  }
}

function divideByPivots(
  { inverseDiagonal, inverseSubdiagonal }: FactorParts,
  x: Float64Array,
): void {
  for (let s = 0; s < x.length; s++) {
    const own = x[s];
    x[s] = own * inverseDiagonal[s];
    if (!inverseSubdiagonal || inverseSubdiagonal[s] === 0) continue;
    x[s] += inverseSubdiagonal[s] * x[s + 1];
    x[s + 1] = inverseSubdiagonal[s] * own + inverseDiagonal[s + 1] * x[s + 1];
    s++;
  }
}

/** x = U⁻¹ x, likewise. */
function substituteBackward(parts: FactorParts, x: Float64Array, local: Float64Array): void {
  const { pivotStart, borderStart } = parts;
  const { border, values } = parts.upper;
  for (let front = pivotStart.length - 2, end = values.length; front >= 0; front--) {
    const first = pivotStart[front];
    const pivots = pivotStart[front + 1] - first;
    const shift = borderStart[front] - pivots;
    const order = borderStart[front + 1] - shift;
    for (let i = pivots; i < order; i++) local[i] = x[border[shift + i]];
    let k = pivots - 1;
    for (; k > 0; k -= 2) {
      const gap = order - k - 1;
      end -= 2 * gap + 1;
      let a = x[first + k - 1];
      let b = x[first + k];
      for (let i = k + 1, at = end + 1; i < order; i++, at++) {
        a -= values[at] * local[i];
        b -= values[at + gap] * local[i];
      }
      x[first + k] = local[k] = b;
      x[first + k - 1] = local[k - 1] = a - values[end] * b;
    }
    if (k < 0) continue;
    end -= order - 1;
    let a = x[first];
    for (let i = 1; i < order; i++) a -= values[end + i - 1] * local[i];
    x[first] = a;
  }
}
