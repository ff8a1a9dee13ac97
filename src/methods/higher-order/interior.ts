import { byShape, type Family, largestOver } from '../../elements/family.ts';
import type { HdivElement } from '../../elements/hdiv.ts';
import { Polynomials } from '../../elements/polynomials.ts';
import { piola } from '../../elements/raviart-thomas.ts';
import type { Mesh } from '../../mesh/types.ts';
import type { Interior } from '../../problem/types.ts';

/** The coefficients of a mixed solution. Those of cell c start at c times the width. */
export interface MixedPolynomials {
  readonly family: Family<HdivElement>;
  readonly velocityWidth: number;
  readonly pressureWidth: number;
  readonly velocities: Float64Array;
  /** Less the cell's mean. */
  readonly pressures: Float64Array;
}

export function mixedInterior(
  mesh: Mesh,
  { family, velocityWidth, pressureWidth, velocities, pressures }: MixedPolynomials,
): Interior {
  const velocity = summedByCell((shape) => family(shape).velocity, 3, velocities, velocityWidth);
  const pressure = summedByCell(
    (shape) => family(shape).pressure.basis,
    1,
    pressures,
    pressureWidth,
  );
  const value = new Float64Array(1);
  return {
    degree: largestOver(mesh.cells.shapes, (shape) => family(shape).velocityDegree),
    rise(map, cell, local) {
      pressure(map.shape, cell).evaluate(local, value);
      return value[0];
    },
    velocity(map, cell, local, out) {
      velocity(map.shape, cell).evaluate(local, out);
      piola(map, map.differentiate(local[0], local[1], local[2]), out);
    },
  };
}

/** A cell's functions summed into one, which is kept: a cell is read at many points in a row. */
function summedByCell(
  basisOf: Family<Polynomials>,
  components: number,
  weights: Float64Array,
  width: number,
): (shape: number, cell: number) => Polynomials {
  const sums = byShape((shape) => {
    const { exponents } = basisOf(shape);
    return new Polynomials(exponents, new Float64Array(components * exponents.length));
  });
  let current = -1;
  return (shape, cell) => {
    const sum = sums(shape);
    if (cell === current) return sum;
    current = cell;
    const { coefficients } = basisOf(shape);
    const total = sum.coefficients.fill(0);
    for (let i = width * cell, at = 0; at < coefficients.length; i++) {
      for (let k = 0; k < total.length; k++) total[k] += weights[i] * coefficients[at++];
    }
    return sum;
  };
}
