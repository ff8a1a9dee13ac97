import { byShape, type Family } from '../../../elements/family.ts';
import { lagrange, type NodalElement } from '../../../elements/lagrange.ts';
import { tabulate } from '../../../elements/tables.ts';
import { quadratureRule } from '../../../mesh/quadrature.ts';

/** The scalar functions of one cell at one point. One object is moved from point to point. */
export interface SpacePoint {
  cell: number;
  /** Its number within the cell's rule, and the volume that it stands for. */
  index: number;
  weight: number;
  /** The cell's nodes, one for each function. */
  nodes: Int32Array;
  readonly local: Float64Array;
  readonly position: Float64Array;
  readonly values: Float64Array;
  /** For each function, its derivative along each of `mesh.axes`. */
  readonly gradients: Float64Array;
  /** The gradient of each reference coordinate: x, y, z of each. */
  readonly inverseJacobian: Float64Array;
}

/** Sets the point's `gradients` from its inverse Jacobian and three reference slopes a function. */
export function mapGradients(
  { nodes, gradients, inverseJacobian: inverse }: SpacePoint,
  slopes: Float64Array,
  axes: readonly number[],
): void {
  const d = axes.length;
  for (let i = 0; i < nodes.length; i++) {
    for (let k = 0; k < d; k++) {
      let sum = 0;
      for (let l = 0; l < d; l++) sum += slopes[3 * i + l] * inverse[3 * l + axes[k]];
      gradients[i * d + k] = sum;
    }
  }
}

/** A rule, with the functions' values and reference slopes at each of its points. */
export interface Tables {
  readonly rule: Float64Array;
  readonly values: Float64Array[];
  readonly slopes: Float64Array[];
}

const tables: Family<Tables>[][] = [];

export function tablesOf(degree: number, order: number): Family<Tables> {
  return ((tables[degree] ??= [])[order] ??= byShape((shape) =>
    tablesAt(lagrange(degree)(shape), quadratureRule(shape, order)),
  ));
}

export function tablesAt({ basis }: NodalElement, rule: Float64Array): Tables {
  return {
    rule,
    values: tabulate(rule, basis.count, basis.evaluate.bind(basis)),
    slopes: tabulate(rule, 3 * basis.count, basis.differentiate.bind(basis)),
  };
}
