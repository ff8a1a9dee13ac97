// A jet is a function's value, first and second derivatives along the reference axes. On a simplex
// every differential operator with constant coefficients is a fixed combination of a jet's entries.
import { faceRule } from '../../elements/face-rule.ts';
import type { NodalElement } from '../../elements/lagrange.ts';
import { tabulate } from '../../elements/tables.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { SIMPLICES } from '../../mesh/refine/simplices.ts';

/** The value, then ∂_r, then ∂_r ∂_s for s ≤ r. */
export function jetLength(dimension: number): number {
  return ((dimension + 1) * (dimension + 2)) / 2;
}

const known = new WeakMap<NodalElement, Jets>();

export function jetsOf(element: NodalElement, dimension: number): Jets {
  let jets = known.get(element);
  if (!jets) known.set(element, (jets = new Jets(element, dimension)));
  return jets;
}

/** The jets of an element's functions. Entry r of function i is at `r * count + i`. */
export class Jets {
  readonly element: NodalElement;
  readonly dimension: number;
  readonly count: number;
  readonly length: number;
  /** Three derivatives of every function, at each of the element's points. */
  private readonly nodalSlopes: Float64Array[];
  private readonly slopes: Float64Array;
  private readonly tables = new Map<number, Float64Array[]>();
  private readonly products = new Map<Jets, Float64Array[]>();

  constructor(element: NodalElement, dimension: number) {
    this.element = element;
    this.dimension = dimension;
    this.count = element.basis.count;
    this.length = jetLength(dimension);
    this.slopes = new Float64Array(3 * this.count);
    this.nodalSlopes = element.points.map((point) => {
      element.basis.differentiate(point, this.slopes);
      return this.slopes.slice();
    });
  }

  /** A derivative lies in the element's own space, so it is differentiated as its interpolant. */
  evaluate(local: ArrayLike<number>, out: Float64Array): void {
    const { count, dimension, slopes, nodalSlopes } = this;
    this.element.basis.evaluate(local, out);
    this.element.basis.differentiate(local, slopes);
    for (let r = 0, second = 1 + dimension; r < dimension; r++) {
      for (let i = 0; i < count; i++) out[(1 + r) * count + i] = slopes[3 * i + r];
      for (let s = 0; s <= r; s++, second++) {
        for (let i = 0; i < count; i++) {
          let sum = 0;
          for (let j = 0; j < count; j++) sum += nodalSlopes[j][3 * i + r] * slopes[3 * j + s];
          out[second * count + i] = this.element.degree > 1 ? sum : 0;
        }
      }
    }
  }

  /** At the points of the cell's rule of this order, or of the rule on one of its faces. */
  table(order: number, face = -1): Float64Array[] {
    const key = 8 * order + face + 1;
    let table = this.tables.get(key);
    if (table) return table;
    const shape = SIMPLICES[this.dimension];
    const rule =
      face < 0
        ? quadratureRule(shape, order)
        : Float64Array.from(faceRule(shape, face, order).points.flatMap((point) => [...point, 0]));
    table = tabulate(rule, this.length * this.count, (local, out) => this.evaluate(local, out));
    this.tables.set(key, table);
    return table;
  }

  /** For each pair r, s: the reference integrals of entry r of ours times entry s of the other's. */
  moments(other: Jets): Float64Array[] {
    let moments = this.products.get(other);
    if (moments) return moments;
    const order = Math.max(this.element.degree, other.element.degree) + 2;
    const rule = quadratureRule(SIMPLICES[this.dimension], order);
    const [left, right] = [this.table(order), other.table(order)];
    moments = Array.from({ length: this.length ** 2 }, (_, pair) => {
      const [r, s] = [Math.floor(pair / this.length), pair % this.length];
      const moment = new Float64Array(this.count * other.count);
      for (let q = 0; q < left.length; q++) {
        for (let i = 0, k = 0; i < this.count; i++) {
          const weight = rule[4 * q + 3] * left[q][r * this.count + i];
          for (let j = 0; j < other.count; j++)
            moment[k++] += weight * right[q][s * other.count + j];
        }
      }
      return moment;
    });
    this.products.set(other, moments);
    return moments;
  }

  /** Writes the jet of the function with the coefficients from `values[first]` on. */
  combine(jets: Float64Array, values: Float64Array, first: number, out: Float64Array): void {
    for (let r = 0, k = 0; r < this.length; r++) {
      let sum = 0;
      for (let i = 0; i < this.count; i++) sum += jets[k++] * values[first + i];
      out[r] = sum;
    }
  }
}

/** A bilinear form on a simplex: a sum of integrals of (A v)(B w), for operators A and B. */
export class Form {
  private readonly length: number;
  private readonly weights: Float64Array;

  constructor(dimension: number) {
    this.length = jetLength(dimension);
    this.weights = new Float64Array(this.length ** 2);
  }

  add(scale: number, left: Float64Array, right: Float64Array): void {
    for (let r = 0, k = 0; r < this.length; r++) {
      for (let s = 0; s < this.length; s++) this.weights[k++] += scale * left[r] * right[s];
    }
  }

  /** Writes its matrix row by row, and starts again from zero. `ratio` is the cell's Jacobian. */
  flush(rows: Jets, columns: Jets, ratio: number, out: Float64Array): void {
    const moments = rows.moments(columns);
    const size = rows.count * columns.count;
    out.fill(0, 0, size);
    for (let pair = 0; pair < moments.length; pair++) {
      const weight = ratio * this.weights[pair];
      const moment = moments[pair];
      if (weight !== 0) for (let k = 0; k < size; k++) out[k] += weight * moment[k];
    }
    this.weights.fill(0);
  }
}
