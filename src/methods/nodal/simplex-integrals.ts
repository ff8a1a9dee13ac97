import { lagrange } from '../../elements/lagrange.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { SHAPES } from '../../mesh/shapes.ts';

const known: Float64Array[][] = [];

/**
 * The means of ∂_l φ_i ∂_m φ_j over a reference simplex, for j ≤ i: nine numbers a pair, at 3 l + m.
 * A simplex's map is affine, so they give its stiffness without any Gauss point of its own.
 */
export function slopeProducts(shape: number, degree: number): Float64Array {
  return ((known[shape] ??= [])[degree] ??= integrate(shape, degree));
}

function integrate(shape: number, degree: number): Float64Array {
  const { basis } = lagrange(degree)(shape);
  const rule = quadratureRule(shape, degree + 1);
  const slopes = new Float64Array(3 * basis.count);
  const means = new Float64Array((9 * basis.count * (basis.count + 1)) / 2);
  for (let q = 0; q < rule.length; q += 4) {
    basis.differentiate(rule.subarray(q, q + 3), slopes);
    const weight = rule[q + 3] / SHAPES[shape].volume;
    for (let i = 0, at = 0; i < slopes.length; i += 3) {
      for (let j = 0; j <= i; j += 3) {
        for (let l = 0; l < 3; l++) {
          for (let m = 0; m < 3; m++) means[at++] += weight * slopes[i + l] * slopes[j + m];
        }
      }
    }
  }
  return means;
}
