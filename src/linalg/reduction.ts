import type { NetworkMatrix } from './network.ts';
import type { LinearOperator, SparseMatrix } from './sparse.ts';

/** An unknown is eliminated only if it has this many neighbours or fewer. */
const WIDTH = 4;
/** A reduction is made when it removes this share of the unknowns. */
const LEAST_SHARE = 0.45;

/** A preconditioner that is exact on the unknowns which `reduction` eliminates. */
export interface ReducedPreconditioner extends LinearOperator {
  readonly reduction: Reduction;
  /** Preconditions `reduction.matrix`. */
  readonly inner: LinearOperator;
}

/**
 * Exact elimination of unknowns that are not coupled to each other: on a five-point stencil, every
 * other one (red-black reduction). With D their diagonal and G = -D^(-1/2) A their scaled couplings
 * to the rest, what is left is the Schur complement A - Gᵀ G.
 */
export class Reduction {
  readonly original: NetworkMatrix;
  /** The Schur complement, in difference form. */
  readonly matrix: NetworkMatrix;
  private readonly kept: Int32Array;
  private readonly eliminated: Int32Array;
  /** D^(-1/2). */
  private readonly scales: Float64Array;
  /** G, `WIDTH` entries a row. A short row repeats its first column with zeros. */
  private readonly columns: Int32Array;
  private readonly weights: Float64Array;

  /** Undefined if too few unknowns can be eliminated. */
  static of(matrix: NetworkMatrix): Reduction | undefined {
    const { rowCount, rowStart } = matrix.couplings;
    if (rowStart[rowCount] > (WIDTH + 0.1) * rowCount) return undefined;
    const places = new Int32Array(rowCount);
    const count = chooseIndependent(matrix.couplings, places);
    return count < LEAST_SHARE * rowCount ? undefined : new Reduction(matrix, places, count);
  }

  private constructor(original: NetworkMatrix, places: Int32Array, count: number) {
    this.original = original;
    this.kept = new Int32Array(places.length - count);
    this.eliminated = new Int32Array(count);
    this.scales = new Float64Array(count);
    this.columns = new Int32Array(WIDTH * count);
    this.weights = new Float64Array(WIDTH * count);
    this.listRows(places);
    this.matrix = this.complement(places);
  }

  get bytes(): number {
    const { kept, eliminated, matrix } = this;
    const entries = matrix.couplings.values.length + WIDTH * eliminated.length;
    return 12 * entries + 16 * kept.length + 12 * eliminated.length;
  }

  /** The load of the reduced system. Returns the most that an eliminated unknown's own load moves it. */
  restrict(load: Float64Array, out: Float64Array): number {
    const { kept, eliminated, scales, columns, weights } = this;
    for (let c = 0; c < kept.length; c++) out[c] = load[kept[c]];
    let largest = 0;
    for (let e = 0, k = 0; e < eliminated.length; e++, k += WIDTH) {
      const scaled = scales[e] * load[eliminated[e]];
      out[columns[k]] += weights[k] * scaled;
      out[columns[k + 1]] += weights[k + 1] * scaled;
      out[columns[k + 2]] += weights[k + 2] * scaled;
      out[columns[k + 3]] += weights[k + 3] * scaled;
      const move = Math.abs(scales[e] * scaled);
      if (move > largest) largest = move;
    }
    return largest;
  }

  /** The whole solution, from the load and the reduced solution x. `out` may be `load`. */
  extend(load: Float64Array, x: Float64Array, out: Float64Array): void {
    const { kept, eliminated, scales, columns, weights } = this;
    for (let e = 0, k = 0; e < eliminated.length; e++, k += WIDTH) {
      const pull =
        weights[k] * x[columns[k]] +
        weights[k + 1] * x[columns[k + 1]] +
        weights[k + 2] * x[columns[k + 2]] +
        weights[k + 3] * x[columns[k + 3]];
      out[eliminated[e]] = scales[e] * (scales[e] * load[eliminated[e]] + pull);
    }
    for (let c = 0; c < kept.length; c++) out[kept[c]] = x[c];
  }

  around(inner: LinearOperator): ReducedPreconditioner {
    const work = new Float64Array(inner.size);
    const apply = (load: Float64Array, out: Float64Array): void => {
      this.restrict(load, work);
      inner.apply(work, work);
      this.extend(load, work, out);
    };
    return { size: this.original.grounding.length, apply, reduction: this, inner };
  }

  /** `extend` under no load, as a matrix. */
  prolongation(): SparseMatrix {
    const { kept, scales } = this;
    const { rowCount, rowStart: couplingStart } = this.original.couplings;
    const rowStart = new Int32Array(rowCount + 1);
    const columns = new Int32Array(kept.length + this.columns.length);
    const values = new Float64Array(columns.length);
    let used = 0;
    for (let i = 0, c = 0; i < rowCount; rowStart[++i] = used) {
      if (c < kept.length && kept[c] === i) {
        columns[used] = c++;
        values[used++] = 1;
        continue;
      }
      const e = i - c;
      for (let k = 0; k < couplingStart[i + 1] - couplingStart[i]; k++) {
        columns[used] = this.columns[WIDTH * e + k];
        values[used++] = scales[e] * this.weights[WIDTH * e + k];
      }
    }
    return {
      rowCount,
      columnCount: kept.length,
      rowStart,
      columns: columns.subarray(0, used),
      values: values.subarray(0, used),
    };
  }

  private listRows(places: Int32Array): void {
    const { kept, eliminated, scales, columns, weights } = this;
    const { rowStart, columns: neighbours, values } = this.original.couplings;
    const { grounding } = this.original;
    for (let i = 0; i < places.length; i++) {
      if (places[i] >= 0) {
        kept[places[i]] = i;
        continue;
      }
      const e = ~places[i];
      const first = rowStart[i];
      const count = rowStart[i + 1] - first;
      let diagonal = grounding[i];
      for (let k = 0; k < count; k++) diagonal -= values[first + k];
      const scale = 1 / Math.sqrt(diagonal);
      eliminated[e] = i;
      scales[e] = scale;
      for (let k = 0; k < WIDTH; k++) {
        columns[WIDTH * e + k] = places[neighbours[k < count ? first + k : first]];
        if (k < count) weights[WIDTH * e + k] = -scale * values[first + k];
      }
    }
  }

  /** The row sums come from the old ones, never from a diagonal, so nothing cancels. */
  private complement(places: Int32Array): NetworkMatrix {
    const { kept, scales, columns: reach, weights } = this;
    const { couplings: before, grounding: groundingBefore } = this.original;
    const { rowStart: startBefore, columns: neighbours, values: valuesBefore } = before;
    const size = kept.length;
    const rowStart = new Int32Array(size + 1);
    const columns = new Int32Array(startBefore[before.rowCount] + 2 * reach.length);
    const values = new Float64Array(columns.length);
    const grounding = new Float64Array(size);
    const slotOf = new Int32Array(size).fill(-1);
    let used = 0;
    for (let row = 0; row < size; row++) {
      const i = kept[row];
      const first = used;
      let ground = groundingBefore[i];
      for (let k = startBefore[i], end = startBefore[i + 1]; k < end; k++) {
        const place = places[neighbours[k]];
        if (place >= 0) {
          if (slotOf[place] < first) columns[(slotOf[place] = used++)] = place;
          values[slotOf[place]] += valuesBefore[k];
          continue;
        }
        const factor = scales[~place] * valuesBefore[k];
        ground -= factor * scales[~place] * groundingBefore[neighbours[k]];
        for (let m = WIDTH * ~place, last = m + WIDTH; m < last; m++) {
          const column = reach[m];
          if (column === row) continue;
          const slot = slotOf[column];
          if (slot >= first) {
            values[slot] += factor * weights[m];
          } else {
            slotOf[column] = used;
            columns[used] = column;
            values[used++] = factor * weights[m];
          }
        }
      }
      grounding[row] = ground;
      rowStart[row + 1] = used;
    }
    const entries = { columns: columns.subarray(0, used), values: values.subarray(0, used) };
    return { couplings: { rowCount: size, columnCount: size, rowStart, ...entries }, grounding };
  }
}

/**
 * Takes each unknown with a few negative couplings and no neighbour taken before it. Writes its
 * place among the kept unknowns, or ~ its place among those taken, and returns how many those are.
 */
function chooseIndependent(couplings: SparseMatrix, places: Int32Array): number {
  const { rowCount, rowStart, columns, values } = couplings;
  let taken = 0;
  for (let i = 0; i < rowCount; i++) {
    const end = rowStart[i + 1];
    let free = end > rowStart[i] && end - rowStart[i] <= WIDTH;
    for (let k = rowStart[i]; free && k < end; k++) free = places[columns[k]] >= 0 && values[k] < 0;
    places[i] = free ? ~taken++ : i - taken;
  }
  return taken;
}
