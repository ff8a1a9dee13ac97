// The next level, Pᵀ A P. With A = D + L + Lᵀ it is G + Gᵀ for G = Pᵀ (D/2 + L) P, and the
// smoother has L P already. The diagonal is never formed.
import { Floats, Ints, release } from './arrays';
import { Level } from './level';
import { Sparse } from './matrices';

/** Sums one row of a sparse product without branching on whether a column is new. */
@final
@unmanaged
class RowSum {
  private matrix: Sparse;
  private slotOf: Ints;
  private first: i32 = 0;
  used: i32 = 0;

  constructor(matrix: Sparse) {
    this.matrix = matrix;
    this.slotOf = Ints.filled(matrix.columnCount, -1);
  }

  @inline
  add(column: i32, value: f64): void {
    const used = this.used;
    const values = this.matrix.values;
    const isNew = this.slotOf[column] < this.first;
    const slot = select(used, this.slotOf[column], isNew);
    this.matrix.columns[used] = column;
    values[used] = 0;
    values.add(slot, value);
    this.slotOf[column] = slot;
    this.used = used + i32(isNew);
  }

  /** Ends the row, leaving out its diagonal entry. */
  @inline
  finish(row: i32): void {
    const diagonal = this.slotOf[row];
    if (diagonal >= this.first) {
      const last = --this.used;
      const moved = this.matrix.columns[last];
      this.matrix.columns[diagonal] = moved;
      this.matrix.values[diagonal] = this.matrix.values[last];
      this.slotOf[moved] = diagonal;
      this.slotOf[row] = -1;
    }
    this.matrix.rowStart[row + 1] = this.first = this.used;
  }

  free(): void {
    this.matrix.setCapacity(this.used);
    release(this.slotOf);
    release(this);
  }
}

/** G without its diagonal. */
export function halfProduct(level: Level): Sparse {
  const size = level.coarseCount;
  const pStart = level.prolongation.rowStart;
  const pColumns = level.prolongation.columns;
  const pValues = level.prolongation.values;
  const transfer = level.transfer.entries;
  const transferRows = level.transferRows;
  const restriction = level.prolongation.transposed();
  let capacity = 2 * level.sweep.count + size + 1;
  const half = new Sparse(size, size, capacity);
  const sum = new RowSum(half);

  for (let row = 0, r = 0; row < size; row++) {
    if (sum.used + size >= capacity) half.setCapacity((capacity *= 2));
    for (const end = restriction.rowStart[row + 1]; r < end; r++) {
      const i = restriction.columns[r];
      const weight = restriction.values[r] / level.inverseDiagonal[i];
      for (let p = pStart[i], last = pStart[i + 1]; p < last; p++)
        sum.add(pColumns[p], 0.5 * weight * pValues[p]);
      for (let t = transferRows[2 * i], last = transferRows[2 * i + 1]; t < last; t++) {
        const entry = transfer.plus(t);
        sum.add(entry.column, -weight * entry.value);
      }
    }
    sum.finish(row);
  }
  sum.free();
  restriction.free();
  return half;
}

/** G + Gᵀ. Frees G. */
export function addTranspose(half: Sparse): Sparse {
  const size = half.rowCount;
  const other = half.transposed();
  const whole = new Sparse(size, size, 2 * half.entryCount + 1);
  const sum = new RowSum(whole);
  for (let row = 0, k = 0, m = 0; row < size; row++) {
    for (const end = half.rowStart[row + 1]; k < end; k++) sum.add(half.columns[k], half.values[k]);
    for (const end = other.rowStart[row + 1]; m < end; m++)
      sum.add(other.columns[m], other.values[m]);
    sum.finish(row);
  }
  sum.free();
  other.free();
  half.free();
  return whole;
}

/**
 * The row sums Pᵀ A (P 1), with P 1 = 1 - d for the ground weights d. Taken this way no large
 * terms cancel, and only rows at the ground have anything to give.
 */
export function coarseGrounding(level: Level): Floats {
  const matrix = level.couplings;
  const p = level.prolongation;
  const groundWeights = level.groundWeights;
  const result = Floats.zeros(level.coarseCount);
  for (let i = 0; i < level.size; i++) {
    const own = groundWeights[i];
    if (level.grounding[i] === 0 && own === 0) continue;
    let sum = 0.0;
    for (let k = p.rowStart[i]; k < p.rowStart[i + 1]; k++) sum += level.grounding[i] * p.values[k];
    for (let k = matrix.rowStart[i]; k < matrix.rowStart[i + 1]; k++) {
      const j = matrix.columns[k];
      sum += matrix.values[k] * (own - groundWeights[j]);
      // The loop skips row j, so it gets its share from here.
      if (level.grounding[j] === 0 && groundWeights[j] === 0)
        restrictOne(p, j, -matrix.values[k] * own, result);
    }
    restrictOne(p, i, sum, result);
  }
  return result;
}

function restrictOne(prolongation: Sparse, i: i32, value: f64, coarse: Floats): void {
  for (let k = prolongation.rowStart[i]; k < prolongation.rowStart[i + 1]; k++) {
    coarse.add(prolongation.columns[k], value * prolongation.values[k]);
  }
}
