import { quadratureRule, type QuadratureRule } from '../mesh/quadrature.ts';
import { SHAPES } from '../mesh/shapes.ts';
import type { CellMetric } from './metric.ts';

/** `width` numbers for each point of a rule. */
export function tabulate(
  rule: QuadratureRule,
  width: number,
  evaluate: (local: Float64Array, out: Float64Array) => void,
): Float64Array[] {
  return Array.from({ length: rule.length / 4 }, (_, q) => {
    const values = new Float64Array(width);
    evaluate(rule.subarray(4 * q, 4 * q + 3), values);
    return values;
  });
}

/** A rule that is exact for a product of two polynomials of this degree, on every shape. */
export function productRule(shape: number, degree: number): QuadratureRule {
  return quadratureRule(shape, degree + 2);
}

/**
 * Vector functions on a reference cell, and their matrices ∫ v_iᵀ T v_j: with T = C for the mass
 * matrix of a velocity, and T = C⁻¹ for the stiffness matrix of gradients.
 */
export class VectorTable {
  readonly count: number;
  private readonly dimension: number;
  private readonly rule: QuadratureRule;
  private readonly vectors: Float64Array[];
  /** The matrix for each entry of a constant T. */
  private readonly moments: Float64Array[];

  /** `evaluate` writes three components for each function. */
  constructor(
    shape: number,
    degree: number,
    count: number,
    evaluate: (local: Float64Array, out: Float64Array) => void,
  ) {
    this.count = count;
    this.dimension = SHAPES[shape].dimension;
    this.rule = productRule(shape, degree);
    this.vectors = tabulate(this.rule, 3 * count, evaluate);
    this.moments = Array.from({ length: this.dimension ** 2 }, (_, entry) => {
      const unit = new Float64Array(9).fill(1, entry, entry + 1);
      const moment = new Float64Array(count * count);
      this.vectors.forEach((_, q) => this.addPoint(q, unit, moment));
      return moment;
    });
  }

  /** Writes the matrix row by row. The metric's map is at the cell. */
  integrate(
    metric: CellMetric,
    cell: number,
    weight: 'resistivity' | 'conductivity',
    out: Float64Array,
  ): void {
    const { count, rule } = this;
    const { map, values } = metric;
    if (!map.affine) out.fill(0, 0, count * count);
    for (let q = 0; q < (map.affine ? 4 : rule.length); q += 4) {
      metric.measure(cell, map.differentiate(rule[q], rule[q + 1], rule[q + 2]));
      if (weight === 'conductivity') metric.invert();
      if (!map.affine) this.addPoint(q / 4, values, out);
    }
    if (map.affine) this.integrateConstant(values, out);
    else this.mirror(out);
  }

  /** The same for a constant T. */
  integrateConstant(tensor: Float64Array, out: Float64Array): void {
    const { count, moments } = this;
    out.fill(0, 0, count * count);
    for (let entry = 0; entry < moments.length; entry++) {
      const moment = moments[entry];
      for (let k = 0; k < moment.length; k++) out[k] += tensor[entry] * moment[k];
    }
    this.mirror(out);
  }

  private mirror(out: Float64Array): void {
    const { count } = this;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < i; j++) out[j * count + i] = out[i * count + j];
    }
  }

  /** Adds to the lower triangle only. */
  private addPoint(q: number, tensor: Float64Array, out: Float64Array): void {
    const { count, dimension } = this;
    const v = this.vectors[q];
    for (let i = 0; i < count; i++) {
      for (let l = 0; l < dimension; l++) {
        let weighted = 0;
        for (let k = 0; k < dimension; k++) weighted += v[3 * i + k] * tensor[k * dimension + l];
        weighted *= this.rule[4 * q + 3];
        for (let j = 0; j <= i; j++) out[i * count + j] += weighted * v[3 * j + l];
      }
    }
  }
}
