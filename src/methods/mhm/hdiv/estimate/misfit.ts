import { byShape, type Family } from '../../../../elements/family.ts';
import type { NodalElement } from '../../../../elements/lagrange.ts';
import { CellMetric } from '../../../../elements/metric.ts';
import { productRule, tabulate } from '../../../../elements/tables.ts';
import type { DofMap } from '../../../../elements/terminals.ts';
import type { Problem } from '../../../../problem/types.ts';
import type { MixedPolynomials } from '../../../higher-order/interior.ts';

/** How far a velocity σ and a continuous potential s are from Darcy's law: e = σ + K grad s. */
export class Misfit {
  /** ∫ σ · K⁻¹ σ over the cells that `energy` has been asked about. */
  velocityEnergy = 0;
  private readonly metric: CellMetric;
  private readonly fields: MixedPolynomials;
  private readonly space: DofMap;
  private readonly potential: Float64Array;
  private readonly tables: Family<{
    rule: Float64Array;
    vectors: Float64Array[];
    gradients: Float64Array[];
  }>;
  /** On the reference cell: C, C⁻¹, σ, grad s and e. */
  private readonly resistivity = new Float64Array(9);
  private readonly conductivity: Float64Array;
  private readonly velocity = new Float64Array(3);
  private readonly slope = new Float64Array(3);
  private readonly error = new Float64Array(3);

  constructor(
    { mesh, permeability }: Problem,
    fields: MixedPolynomials,
    family: Family<NodalElement>,
    space: DofMap,
    potential: Float64Array,
  ) {
    this.metric = new CellMetric(mesh, permeability);
    this.conductivity = this.metric.values;
    this.fields = fields;
    this.space = space;
    this.potential = potential;
    this.tables = byShape((shape) => {
      const { velocity, velocityDegree } = fields.family(shape);
      const { basis } = family(shape);
      const rule = productRule(shape, velocityDegree - 1);
      return {
        rule,
        vectors: tabulate(rule, velocity.count, velocity.evaluate.bind(velocity)),
        gradients: tabulate(rule, 3 * basis.count, basis.differentiate.bind(basis)),
      };
    });
  }

  /** ∫ e · K⁻¹ e over a cell. */
  energy(cell: number): number {
    const { error, velocity, resistivity } = this;
    const { map } = this.metric;
    map.moveTo(cell);
    const { rule } = this.tables(map.shape);
    const d = map.dimension;
    let sum = 0;
    for (let q = 0; 4 * q < rule.length; q++) {
      this.measure(cell, q);
      for (let k = 0; k < d; k++) {
        for (let l = 0; l < d; l++) {
          const weight = rule[4 * q + 3] * resistivity[k * d + l];
          sum += weight * error[k] * error[l];
          this.velocityEnergy += weight * velocity[k] * velocity[l];
        }
      }
    }
    return sum;
  }

  /** Writes ∫ e · grad φ for each of the potential's functions on a cell. */
  moments(cell: number, out: Float64Array): void {
    const { error } = this;
    const { map } = this.metric;
    map.moveTo(cell);
    const { rule, gradients } = this.tables(map.shape);
    out.fill(0);
    for (let q = 0; q < gradients.length; q++) {
      this.measure(cell, q);
      const g = gradients[q];
      for (let i = 0, at = 0; at < g.length; i++, at += 3) {
        out[i] +=
          rule[4 * q + 3] * (error[0] * g[at] + error[1] * g[at + 1] + error[2] * g[at + 2]);
      }
    }
  }

  /** Sets `error` at point q of the cell's rule. Points come in order. */
  private measure(cell: number, q: number): void {
    const { metric, error, slope, potential } = this;
    const { map } = metric;
    const { rule, vectors, gradients } = this.tables(map.shape);
    if (q === 0 || !map.affine) {
      metric.measure(cell, map.differentiate(rule[4 * q], rule[4 * q + 1], rule[4 * q + 2]));
      this.resistivity.set(metric.values);
      metric.invert();
    }
    const { velocities, velocityWidth } = this.fields;
    const { dofs, cellStart } = this.space;
    const v = vectors[q];
    const g = gradients[q];
    const d = map.dimension;
    const level = potential[dofs[cellStart[cell]]];
    for (let k = 0; k < d; k++) {
      let velocity = 0;
      let rise = 0;
      for (let i = velocityWidth * cell, at = k; at < v.length; i++, at += 3) {
        velocity += velocities[i] * v[at];
      }
      for (let i = cellStart[cell], at = k; at < g.length; i++, at += 3) {
        rise += (potential[dofs[i]] - level) * g[at];
      }
      error[k] = this.velocity[k] = velocity;
      slope[k] = rise;
    }
    for (let k = 0; k < d; k++) {
      for (let l = 0; l < d; l++) error[k] += this.conductivity[k * d + l] * slope[l];
    }
  }
}
