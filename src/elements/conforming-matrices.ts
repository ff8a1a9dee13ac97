import type { Mesh } from '../mesh/types.ts';
import { byElement, type Family } from './family.ts';
import type { NodalElement } from './lagrange.ts';
import { CellMetric } from './metric.ts';
import { productRule, tabulate, VectorTable } from './tables.ts';
import type { TensorField } from './tensor-field.ts';

const gradientTables = byElement(
  ({ degree, basis }: NodalElement, shape) =>
    new VectorTable(shape, degree, basis.count, basis.differentiate.bind(basis)),
);

/** An element's functions at the points of its product rule. */
export const valueTables = byElement(({ degree, basis }: NodalElement, shape) => {
  const rule = productRule(shape, degree);
  return { rule, table: tabulate(rule, basis.count, basis.evaluate.bind(basis)) };
});

/**
 * The matrices of a nodal element on one cell at a time, row by row in the order of the element's
 * points. Each method returns the size of the matrix that it wrote.
 */
export class ConformingMatrices {
  readonly metric: CellMetric;
  private readonly gradients: Family<VectorTable>;
  private readonly values: Family<{ rule: Float64Array; table: Float64Array[] }>;

  constructor(mesh: Mesh, permeability: TensorField, family: Family<NodalElement>) {
    this.metric = new CellMetric(mesh, permeability);
    this.gradients = gradientTables(family);
    this.values = valueTables(family);
  }

  /** ∫ grad φ_i · K grad φ_j. Its rows sum to zero. */
  stiffness(cell: number, out: Float64Array): number {
    const { metric } = this;
    metric.map.moveTo(cell);
    const table = this.gradients(metric.map.shape);
    table.integrate(metric, cell, 'conductivity', out);
    return table.count;
  }

  /** ∫ φ_i φ_j. */
  mass(cell: number, out: Float64Array): number {
    const { map } = this.metric;
    map.moveTo(cell);
    const { rule, table } = this.values(map.shape);
    const count = table[0].length;
    out.fill(0, 0, count * count);
    for (let q = 0; q < rule.length; q += 4) {
      const weight = rule[q + 3] * map.differentiate(rule[q], rule[q + 1], rule[q + 2]);
      const values = table[q / 4];
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < count; j++) out[i * count + j] += weight * (values[i] * values[j]);
      }
    }
    return count;
  }
}
