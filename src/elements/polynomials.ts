import { inverse, Matrix } from 'ml-matrix';
import { PRISM, SHAPES, TETRAHEDRON, TRIANGLE } from '../mesh/shapes.ts';

/** The powers of the three reference coordinates in one monomial. */
export type Exponents = readonly number[];

/** All exponents up to a limit on each axis. */
export function exponentsUpTo(...limits: number[]): Exponents[] {
  const [a, b = 0, c = 0] = limits;
  const list: Exponents[] = [];
  for (let k = 0; k <= c; k++) {
    for (let j = 0; j <= b; j++) for (let i = 0; i <= a; i++) list.push([i, j, k]);
  }
  return list;
}

/** P_k on a simplex, Q_k on a box, and their product on a prism. */
export function naturalExponents(shape: number, degree: number): Exponents[] {
  const flat = shape === TRIANGLE || shape === PRISM;
  return exponentsUpTo(...Array<number>(SHAPES[shape].dimension).fill(degree)).filter(
    ([i, j, k]) => (shape === TETRAHEDRON ? i + j + k <= degree : !flat || i + j <= degree),
  );
}

/** Polynomials on a reference cell, in powers of 2ξ - 1, which stay apart at high degree. */
export class Polynomials {
  readonly count: number;
  readonly exponents: readonly Exponents[];
  /** For each polynomial, one for each monomial. */
  readonly coefficients: Float64Array;
  /** The exponents again, three in a row for each monomial. */
  private readonly packed: Uint8Array;
  private readonly monomials: Float64Array;
  private readonly values: Float64Array;
  /** For each axis the powers of its coordinate, and then their derivatives. */
  private readonly powers: Float64Array[];

  constructor(exponents: readonly Exponents[], coefficients: Float64Array) {
    this.count = coefficients.length / exponents.length;
    this.exponents = exponents;
    this.coefficients = coefficients;
    this.packed = Uint8Array.from(exponents.flat());
    this.monomials = new Float64Array(exponents.length);
    this.values = new Float64Array(this.count);
    const length = Math.max(...this.packed) + 1;
    this.powers = Array.from({ length: 6 }, () => new Float64Array(length));
  }

  static monomials(exponents: readonly Exponents[]): Polynomials {
    return new Polynomials(exponents, Float64Array.from(Matrix.eye(exponents.length).to1DArray()));
  }

  evaluate(local: ArrayLike<number>, out: Float64Array): void {
    const { powers } = this;
    this.raise(local);
    this.combine(powers[0], powers[1], powers[2], out, 1, 0);
  }

  /** The polynomials at a point, weighted by the numbers from `weights[first]` on. */
  sum(weights: Float64Array, first: number, local: ArrayLike<number>): number {
    this.evaluate(local, this.values);
    let sum = 0;
    for (let i = 0; i < this.count; i++) sum += weights[first + i] * this.values[i];
    return sum;
  }

  /** Writes three derivatives for each polynomial. */
  differentiate(local: ArrayLike<number>, out: Float64Array): void {
    const { powers } = this;
    this.raise(local);
    this.combine(powers[3], powers[1], powers[2], out, 3, 0);
    this.combine(powers[0], powers[4], powers[2], out, 3, 1);
    this.combine(powers[0], powers[1], powers[5], out, 3, 2);
  }

  /**
   * The basis of the same space in which function i has degree of freedom i equal to 1 and the
   * others 0. `freedoms[i][j]` is degree of freedom i of the present function j. A vector function
   * is several polynomials in a row.
   */
  dualTo(freedoms: number[][]): Polynomials {
    return this.combined(inverse(freedoms).transpose());
  }

  /** A new function for each row of weights, which has a column for each present function. */
  combined(weights: Matrix): Polynomials {
    const size = weights.columns;
    const rows = Matrix.from1DArray(size, this.coefficients.length / size, this.coefficients);
    return new Polynomials(this.exponents, Float64Array.from(weights.mmul(rows).to1DArray()));
  }

  private raise(local: ArrayLike<number>): void {
    for (let axis = 0; axis < 3; axis++) {
      const values = this.powers[axis];
      values[0] = 1;
      for (let n = 1; n < values.length; n++) {
        values[n] = values[n - 1] * (2 * local[axis] - 1);
        this.powers[3 + axis][n] = 2 * n * values[n - 1];
      }
    }
  }

  private combine(
    x: Float64Array,
    y: Float64Array,
    z: Float64Array,
    out: Float64Array,
    stride: number,
    offset: number,
  ): void {
    const { packed, monomials, coefficients } = this;
    for (let m = 0; m < monomials.length; m++) {
      monomials[m] = x[packed[3 * m]] * y[packed[3 * m + 1]] * z[packed[3 * m + 2]];
    }
    for (let i = 0, at = 0; i < this.count; i++) {
      let sum = 0;
      for (let m = 0; m < monomials.length; m++) sum += coefficients[at++] * monomials[m];
      out[stride * i + offset] = sum;
    }
  }
}

/** The basis with function i equal to 1 at point i and 0 at the others. */
export function nodalBasis(
  exponents: readonly Exponents[],
  points: readonly ArrayLike<number>[],
): Polynomials {
  const monomials = Polynomials.monomials(exponents);
  const values = new Float64Array(points.length);
  return monomials.dualTo(
    points.map((point) => {
      monomials.evaluate(point, values);
      return [...values];
    }),
  );
}
