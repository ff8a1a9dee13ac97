import type { HdivElement } from '../../elements/hdiv.ts';
import type { CellMetric } from '../../elements/metric.ts';
import { VectorTable } from '../../elements/tables.ts';
import { invertDefinite } from '../../linalg/dense.ts';
import { SHAPES } from '../../mesh/shapes.ts';

/** A box of a grid has at most this many cells, and each comes back in the next box. */
const KEPT = 6;
/** Metrics that are in proportion to this share differ by the rounding of the nodes. */
const SIMILARITY = 1e-13;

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
  /** Of the cell, if it is affine. */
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

const massTables = new WeakMap<HdivElement, VectorTable>();

/** Integrates the element's mass matrix. */
export function massTable(shape: number, element: HdivElement): VectorTable {
  let table = massTables.get(element);
  if (table) return table;
  const { velocityDegree, count, velocity } = element;
  table = new VectorTable(shape, velocityDegree, count, velocity.evaluate.bind(velocity));
  massTables.set(element, table);
  return table;
}

/** The last few eliminations of one shape. Cells whose metrics are in proportion share one. */
export class Eliminations {
  /** How many times better the cell last asked for conducts than the one that was eliminated. */
  scale = 1;
  private readonly kept: Elimination[];
  private readonly table: VectorTable;
  private readonly dimension: number;
  private next = 0;

  constructor(shape: number, element: HdivElement) {
    this.kept = Array.from({ length: KEPT }, () => new Elimination(element));
    this.table = massTable(shape, element);
    this.dimension = SHAPES[shape].dimension;
  }

  /** The metric's map is at the cell. */
  of(metric: CellMetric, cell: number): Elimination {
    const { map, values } = metric;
    if (map.affine) {
      metric.measure(cell, map.differentiate(0, 0, 0));
      for (const known of this.kept) {
        this.scale = known.metric[0] / values[0];
        if (this.isSimilar(known.metric, values)) return known;
      }
    }
    const fresh = this.kept[this.next++ % KEPT];
    this.table.integrate(metric, cell, 'resistivity', fresh.inverse);
    fresh.eliminate();
    if (map.affine) fresh.metric.set(values);
    else fresh.metric.fill(NaN);
    this.scale = 1;
    return fresh;
  }

  private isSimilar(known: Float64Array, values: Float64Array): boolean {
    const d = this.dimension;
    for (let k = 0; k < d; k++) {
      for (let l = 0; l <= k; l++) {
        const gap = Math.abs(known[k * d + l] - this.scale * values[k * d + l]);
        const size = Math.sqrt(known[k * d + k]) * Math.sqrt(known[l * d + l]);
        if (!(gap <= SIMILARITY * size)) return false;
      }
    }
    return true;
  }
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
