import { readTensor, slotOf } from '../../elements/tensor-field.ts';
import type { Problem } from '../../problem/types.ts';

export type InverseRule = 'closed-form' | 'ldl' | 'cramer';
export type Precision = 'double' | 'single';
export type Reals = Float64Array | Float32Array;

/** Whatever is stored in it is rounded to the precision. */
export function reals(precision: Precision, length: number): Reals {
  return precision === 'single' ? new Float32Array(length) : new Float64Array(length);
}

/**
 * Three routes to the inverse of the RT0 mass matrix B of a plane triangle, equal but for round-off.
 * Row i belongs to the edge from corner i to the next.
 */
export class TriangleInverse {
  /** Input: x, y of each corner; and xx, yy, xy of K. */
  readonly corners: Reals;
  readonly tensor: Reals;
  /** Output: B⁻¹ row by row, and the sums of its rows. */
  readonly inverse: Reals;
  readonly rowSums: Reals;
  /** B, unless the rule has no need of it. */
  readonly mass: Reals;
  private readonly rule: InverseRule;
  private readonly vectors: Reals;
  private readonly products: Reals;
  private readonly work: Reals;
  private readonly wholeTensor = new Float64Array(6);

  constructor(rule: InverseRule, precision: Precision) {
    this.rule = rule;
    [this.corners, this.tensor, this.inverse, this.rowSums] = [6, 3, 9, 3].map((length) =>
      reals(precision, length),
    );
    [this.mass, this.vectors, this.products, this.work] = [9, 6, 9, 6].map((length) =>
      reals(precision, length),
    );
    this.tensor.set([1, 1, 0]);
  }

  /** Takes the input from a cell. */
  load({ mesh, permeability }: Problem, cell: number): void {
    const { corners, tensor, wholeTensor } = this;
    const { axes, coordinates, cells } = mesh;
    for (let k = 0; k < 6; k++) {
      corners[k] = coordinates[3 * cells.nodes[cells.nodeStart[cell] + (k >> 1)] + axes[k & 1]];
    }
    readTensor(permeability, cell, wholeTensor);
    tensor[0] = wholeTensor[axes[0]];
    tensor[1] = wholeTensor[axes[1]];
    tensor[2] = wholeTensor[slotOf(axes[0], axes[1])];
  }

  compute(): void {
    const { inverse, rowSums } = this;
    if (this.rule === 'closed-form') return this.closedForm();
    if (this.rule === 'ldl') {
      this.centredMass();
      this.invertByFactors();
    } else {
      this.expandedMass();
      this.invertByCofactors();
    }
    for (let i = 0; i < 3; i++)
      rowSums[i] = inverse[3 * i] + inverse[3 * i + 1] + inverse[3 * i + 2];
  }

  /** det K. */
  private get determinant(): number {
    return this.tensor[0] * this.tensor[1] - this.tensor[2] ** 2;
  }

  /** Sets `products` to aᵀ adj(K) b for each pair of the three vectors, and returns their trace. */
  private multiply(v: Reals): number {
    const { tensor: k, products } = this;
    for (let a = 0; a < 6; a += 2) {
      for (let b = 0; b < 6; b += 2) {
        const cross = v[a] * v[b + 1] + v[a + 1] * v[b];
        products[(3 * a + b) / 2] =
          k[1] * (v[a] * v[b]) + k[0] * (v[a + 1] * v[b + 1]) - k[2] * cross;
      }
    }
    return products[0] + products[4] + products[8];
  }

  /** Sets `vectors` to the edges, and returns the area. */
  private measureEdges(): number {
    const { corners, vectors: e, work } = this;
    for (let k = 0; k < 6; k++) e[k] = corners[(k + 2) % 6] - corners[k];
    work[0] = e[0] * e[3];
    work[1] = e[1] * e[2];
    return Math.abs(work[0] - work[1]) / 2;
  }

  /** B⁻¹_ij = 4|K| ∇λ_iᵀ K ∇λ_j + 16|K| / Σ e_kᵀ K⁻¹ e_k. The first term's rows sum to zero. */
  private closedForm(): void {
    const area = this.measureEdges();
    const constant = (16 * area * this.determinant) / this.multiply(this.vectors);
    for (let k = 0; k < 9; k++) this.inverse[k] = this.products[k] / area + constant;
    this.rowSums.fill(3 * constant);
  }

  /** B_ij = (d_iᵀ K⁻¹ d_j + Σ d_kᵀ K⁻¹ d_k / 12) / 4|K|, with d from the far corner to the centroid. */
  private centredMass(): void {
    const { vectors, work } = this;
    const scale = 4 * this.measureEdges() * this.determinant;
    for (let k = 0; k < 6; k++) work[k] = (vectors[(k + 4) % 6] - vectors[(k + 2) % 6]) / 3;
    const trace = this.multiply(work);
    for (let k = 0; k < 9; k++) this.mass[k] = (this.products[k] + trace / 12) / scale;
  }

  /** The same multiplied out in the raw coordinates, as a computer algebra system would print it. */
  private expandedMass(): void {
    const { corners: x, work, mass, products } = this;
    work[0] = 0;
    for (let k = 0; k < 6; k += 2) {
      work[0] += x[k] * x[(k + 3) % 6];
      work[0] -= x[k + 1] * x[(k + 2) % 6];
    }
    const scale = 72 * Math.abs(work[0]) * this.determinant;
    this.multiply(x);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        work[1] = 0;
        for (let a = 0; a < 3; a++) {
          for (let b = 0; b < 3; b++) {
            const towards = (a === (i + 2) % 3 ? -2 : 1) * (b === (j + 2) % 3 ? -2 : 1);
            work[1] += (4 * towards + (a === b ? 2 : -1)) * products[3 * a + b];
          }
        }
        mass[3 * i + j] = mass[3 * j + i] = work[1] / scale;
      }
    }
  }

  private invertByCofactors(): void {
    const { mass: m, inverse, work } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        work[0] = m[3 * ((i + 1) % 3) + ((j + 1) % 3)] * m[3 * ((i + 2) % 3) + ((j + 2) % 3)];
        work[1] = m[3 * ((i + 1) % 3) + ((j + 2) % 3)] * m[3 * ((i + 2) % 3) + ((j + 1) % 3)];
        inverse[3 * i + j] = inverse[3 * j + i] = work[0] - work[1];
      }
    }
    work[2] = m[0] * inverse[0] + m[1] * inverse[1] + m[2] * inverse[2];
    for (let k = 0; k < 9; k++) inverse[k] /= work[2];
  }

  /** B = L D Lᵀ. `work` holds l₁₀, l₂₀, l₂₁, d₁, d₂ and the corner entry of L⁻¹. */
  private invertByFactors(): void {
    const { mass: m, inverse, work: f } = this;
    f[0] = m[3] / m[0];
    f[1] = m[6] / m[0];
    f[3] = m[4] - f[0] * m[3];
    f[2] = (m[7] - f[1] * m[3]) / f[3];
    f[4] = m[8] - f[1] * m[6] - f[2] * f[2] * f[3];
    f[5] = f[0] * f[2] - f[1];
    inverse[0] = 1 / m[0] + (f[0] * f[0]) / f[3] + (f[5] * f[5]) / f[4];
    inverse[1] = inverse[3] = -f[0] / f[3] - (f[5] * f[2]) / f[4];
    inverse[2] = inverse[6] = f[5] / f[4];
    inverse[4] = 1 / f[3] + (f[2] * f[2]) / f[4];
    inverse[5] = inverse[7] = -f[2] / f[4];
    inverse[8] = 1 / f[4];
  }
}
