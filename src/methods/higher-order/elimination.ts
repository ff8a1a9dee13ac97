import type { HdivElement } from '../../elements/hdiv.ts';
import type { CellMetric } from '../../elements/metric.ts';
import { VectorTable } from '../../elements/tables.ts';
import { invertDefinite } from '../../linalg/dense.ts';

/** A box of a grid has at most this many cells, and each comes back in the next box. */
const KEPT = 6;
/** Metrics are rounded to 42 bits, which hides the rounding of the nodes. */
const GRAIN = 2 ** -42;
const SPLITTER = 2 ** 11 + 1;

/** The matrices of `MixedCell` that do not depend on the source, row by row. */
export class Elimination {
  /** W, G and S⁻¹. */
  readonly inverse: Float64Array;
  readonly coupling: Float64Array;
  readonly compliance: Float64Array;
  /** The pressure's response to each terminal, S⁻¹ G E. */
  readonly toTerminals: Float64Array;
  /** Eᵀ (W - Gᵀ S⁻¹ G) E. */
  readonly matrix: Float64Array;
  /** The rounded metric that it is of, if the cell is affine. */
  readonly metric = new Float64Array(9).fill(NaN);
  private readonly element: HdivElement;

  constructor(element: HdivElement) {
    const [n, m, count] = [element.count, element.pressure.basis.count, element.points.length];
    this.element = element;
    this.inverse = new Float64Array(n * n);
    this.coupling = new Float64Array(m * n);
    this.compliance = new Float64Array(m * m);
    this.toTerminals = new Float64Array(m * count);
    this.matrix = new Float64Array(count * count);
  }

  /** From the mass matrix, which is in `inverse`. */
  eliminate(): void {
    const { inverse, coupling, compliance, toTerminals, matrix } = this;
    const { count: n, pressure, divergence, points } = this.element;
    const m = pressure.basis.count;
    const count = points.length;
    invertDefinite(inverse, n);
    for (let a = 0; a < m; a++) {
      for (let i = 0; i < n; i++)
        coupling[a * n + i] = product(divergence, a * n, 1, inverse, i * n, 1, n);
      for (let b = 0; b < m; b++)
        compliance[a * m + b] = product(coupling, a * n, 1, divergence, b * n, 1, n);
    }
    invertDefinite(compliance, m);
    for (let i = 0; i < count; i++) {
      for (let a = 0; a < m; a++) {
        toTerminals[a * count + i] = product(compliance, a * m, 1, coupling, i, n, m);
      }
      for (let j = 0; j <= i; j++) {
        const entry = inverse[i * n + j] - product(coupling, i, n, toTerminals, j, count, m);
        matrix[i * count + j] = matrix[j * count + i] = entry;
      }
    }
  }
}

/**
 * The last few eliminations of one element. Affine cells whose metrics are in proportion share one,
 * which is that of the rounded metric and so does not depend on which of them came first.
 */
export class Eliminations {
  private static readonly all = new WeakMap<HdivElement, Eliminations>();
  /** Integrates the element's mass matrix. */
  readonly table: VectorTable;
  /** How many times better the cell last asked for conducts than the one that was eliminated. */
  scale = 1;
  private readonly kept: Elimination[];
  private next = 0;

  static of(shape: number, element: HdivElement): Eliminations {
    let known = Eliminations.all.get(element);
    if (!known) Eliminations.all.set(element, (known = new Eliminations(shape, element)));
    return known;
  }

  private constructor(shape: number, element: HdivElement) {
    const { velocityDegree, count, velocity } = element;
    this.table = new VectorTable(shape, velocityDegree, count, velocity.evaluate.bind(velocity));
    this.kept = Array.from({ length: KEPT }, () => new Elimination(element));
  }

  /** The metric's map is at the cell. The result holds until the next call. */
  at(metric: CellMetric, cell: number): Elimination {
    const { map, values } = metric;
    this.scale = 1;
    if (map.affine) {
      metric.measure(cell, map.differentiate(0, 0, 0));
      this.scale = 1 / values[0];
      scaleAndRound(values, map.dimension, this.scale);
      for (const known of this.kept) if (isSame(known.metric, values, map.dimension)) return known;
    }
    const fresh = this.kept[this.next++ % KEPT];
    if (map.affine) {
      fresh.metric.set(values);
      this.table.integrateConstant(values, fresh.inverse);
    } else {
      fresh.metric.fill(NaN);
      this.table.integrate(metric, cell, 'resistivity', fresh.inverse);
    }
    fresh.eliminate();
    return fresh;
  }
}

function scaleAndRound(metric: Float64Array, d: number, scale: number): void {
  for (let k = 0; k < d; k++) {
    const diagonal = scale * metric[k * d + k];
    // Veltkamp's splitting.
    metric[k * d + k] = SPLITTER * diagonal - (SPLITTER * diagonal - diagonal);
    for (let l = 0; l < k; l++) {
      const unit = GRAIN * Math.sqrt(metric[k * d + k] * metric[l * d + l]);
      metric[k * d + l] = metric[l * d + k] = unit * Math.round((scale * metric[k * d + l]) / unit);
    }
  }
}

function isSame(a: Float64Array, b: Float64Array, d: number): boolean {
  for (let k = 0; k < d * d; k++) if (a[k] !== b[k]) return false;
  return true;
}

/** The dot product of two rows or columns, each given by its start and its stride. */
export function product(
  x: Float64Array,
  i: number,
  xStride: number,
  y: Float64Array,
  j: number,
  yStride: number,
  length: number,
): number {
  let sum = 0;
  for (let k = 0; k < length; k++) sum += x[i + k * xStride] * y[j + k * yStride];
  return sum;
}
