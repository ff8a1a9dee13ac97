// Multifrontal Householder QR, on the fronts that Cholesky would use for BᵀB.
import type { Pacer } from '../../core/pacer.ts';
import { analyse, type Analysis } from '../direct/analysis.ts';
import { SingularMatrixError, tooLarge } from '../direct/errors.ts';
import { MAX_FACTOR_BYTES } from '../direct/factorise.ts';
import { forEachEntry } from '../sparse-algebra.ts';
import type { SparseMatrix } from '../sparse.ts';
import { gram } from './blocks.ts';
import { type Front, reduceFront, reflect, type Row } from './qr-front.ts';

/** A pivot this small against its column is a zero with rounding on it. */
const DEPENDENT = 1e-14;
/** Q has about this many entries for each of R. */
const Q_SHARE = 2;

/**
 * B = Q R, up to the order of the columns. Qᵀ works in place, and leaves the row of R that belongs
 * to column j at `pivotSlots[j]`. The other slots are coordinates in the null space of Bᵀ.
 */
export class SparseQr {
  readonly pivotSlots: Int32Array;
  private readonly fronts: readonly Front[];
  private readonly work: Float64Array;

  constructor(fronts: readonly Front[], columnCount: number) {
    this.fronts = fronts;
    this.pivotSlots = new Int32Array(columnCount);
    let tallest = 0;
    for (const { pivots, columns, slots } of fronts) {
      for (let k = 0; k < pivots; k++) this.pivotSlots[columns[k]] = slots[k];
      tallest = Math.max(tallest, slots.length);
    }
    this.work = new Float64Array(tallest);
  }

  /** The numbers stored. */
  get entries(): number {
    return this.fronts.reduce((sum, front) => sum + front.r.length + front.reflectors.length, 0);
  }

  /** x ← Q x, or Qᵀx. */
  rotate(x: Float64Array, transposed: boolean): void {
    const { fronts, work } = this;
    for (let turn = 0; turn < fronts.length; turn++) {
      const { slots, reflectors, starts } = fronts[transposed ? turn : fronts.length - 1 - turn];
      for (let i = 0; i < slots.length; i++) work[i] = x[slots[i]];
      for (let step = 0, count = starts.length - 1; step < count; step++) {
        const k = transposed ? step : count - 1 - step;
        reflect(reflectors, starts[k], starts[k + 1] - starts[k], work, k);
      }
      for (let i = 0; i < slots.length; i++) x[slots[i]] = work[i];
    }
  }

  /** y ← R⁻ᵀy */
  solveTransposed(y: Float64Array): void {
    for (const { pivots, columns, r } of this.fronts) {
      for (let k = 0, at = 0; k < pivots; k++) {
        const value = (y[columns[k]] /= r[at++]);
        for (let j = k + 1; j < columns.length; j++) y[columns[j]] -= r[at++] * value;
      }
    }
  }

  /** y ← R⁻¹y */
  solve(y: Float64Array): void {
    for (let turn = this.fronts.length - 1; turn >= 0; turn--) {
      const { pivots, columns, r } = this.fronts[turn];
      for (let k = pivots - 1, at = r.length - 1; k >= 0; k--) {
        let sum = y[columns[k]];
        for (let j = columns.length - 1; j > k; j--) sum -= r[at--] * y[columns[j]];
        y[columns[k]] = sum / r[at--];
      }
    }
  }
}

/** Without `keepQ`, only the two solves may be used. */
export async function factorQr(b: SparseMatrix, keepQ: boolean, pacer: Pacer): Promise<SparseQr> {
  const analysis = analyse(gram(b).couplings);
  const { order, pivotStart, borderStart, border, parent } = analysis;
  const bytes = 8 * (analysis.entries * (keepQ ? 1 + Q_SHARE : 1) + 4 * analysis.largestFront ** 2);
  if (bytes > MAX_FACTOR_BYTES) throw tooLarge(bytes, MAX_FACTOR_BYTES);
  const squares = new Float64Array(b.columnCount);
  forEachEntry(b, (_, j, value) => (squares[j] += value * value));

  const waiting = rowsByFront(b, analysis);
  const placeOf = new Int32Array(b.columnCount);
  const fronts: Front[] = [];
  for (let f = 0; f < parent.length; f++) {
    const pivots = pivotStart[f + 1] - pivotStart[f];
    const columns = new Int32Array(pivots + borderStart[f + 1] - borderStart[f]).map(
      (_, k) => order[k < pivots ? pivotStart[f] + k : border[borderStart[f] + k - pivots]],
    );
    columns.forEach((column, k) => (placeOf[column] = k));
    const { front, rest, diagonal } = await reduceFront(
      { rows: waiting[f].splice(0), columns, pivots, placeOf, keepQ },
      pacer,
    );
    const lost = diagonal.findIndex(
      (pivot, k) => !(Math.abs(pivot) > DEPENDENT * Math.sqrt(squares[columns[k]])),
    );
    if (lost >= 0) throw new SingularMatrixError(b.rowCount + columns[lost]);
    for (const row of rest) waiting[parent[f]].push(row);
    fronts.push(front);
  }
  return new SparseQr(fronts, b.columnCount);
}

/** A row enters at the front that eliminates the first of its columns. */
function rowsByFront(b: SparseMatrix, { step, pivotStart, parent }: Analysis): Row[][] {
  const frontOf = new Int32Array(b.columnCount);
  parent.forEach((_, f) => frontOf.fill(f, pivotStart[f], pivotStart[f + 1]));
  const rows = Array.from(parent, (): Row[] => []);
  for (let slot = 0; slot < b.rowCount; slot++) {
    const columns = b.columns.subarray(b.rowStart[slot], b.rowStart[slot + 1]);
    const values = b.values.subarray(b.rowStart[slot], b.rowStart[slot + 1]);
    if (columns.length === 0) continue;
    const first = columns.reduce((best, column) => (step[column] < step[best] ? column : best));
    rows[frontOf[step[first]]].push({ slot, first, columns, values });
  }
  return rows;
}
