import type { NodalElement } from '../../elements/lagrange.ts';
import { quadratureRule } from '../../mesh/quadrature.ts';
import { type Fluid, forceIndex, ruleOrder } from './fluid.ts';
import { InverseConstant } from './inverse-constant.ts';
import { Form, type Jets, jetsOf } from './jets.ts';
import { Simplex, type SimplexMesh } from './simplex.ts';

/** A cell's unknowns are each component of the velocity in turn, and then the pressure. */
export interface Pair {
  readonly velocity: NodalElement;
  readonly pressure: NodalElement;
}

export function pairWidth({ velocity, pressure }: Pair, dimension: number): number {
  return dimension * velocity.basis.count + pressure.basis.count;
}

/**
 * The stabilisation leaves 1 - δθ of the drag. In real rock that would be 10⁻¹⁵, and so rounding
 * noise; a smaller δ is as stable and as consistent.
 */
const LEAST_DRAG_KEPT = 1e-5;

/**
 * The symmetric matrix and the load of
 *
 *     (σ(u, p), ∇v) + (θu, v) - (div u, q) - δ (R(u, p), R(v, q)) = (f, v) - δ (f, R(v, q)),
 *
 * with R(u, p) = -νΔu + θu + ∇p. δ = 0 is Galerkin's method, and δ > 0 the unusual stabilised method
 * of Barrenechea and Valentin (2002).
 */
export class StokesElement {
  readonly width: number;
  readonly matrix: Float64Array;
  readonly load: Float64Array;
  readonly simplex: Simplex;
  /** That of the last cell. */
  delta = 0;
  private readonly fluid: Fluid;
  private readonly stabilisation: number;
  /** Of each of the d + 1 unknown functions. */
  private readonly jets: Jets[];
  private readonly inverseConstant: InverseConstant;
  private readonly form: Form;
  private readonly block: Float64Array;
  /** The operator that takes function a to component c of R is at c (d + 1) + a. */
  private readonly residual: Float64Array[];

  /** `stabilisation` is m_k over the sharp inverse constant C_k; 0 for none. */
  constructor(mesh: SimplexMesh, fluid: Fluid, pair: Pair, stabilisation: number) {
    const d = mesh.axes.length;
    this.simplex = new Simplex(mesh);
    this.fluid = fluid;
    this.stabilisation = stabilisation;
    this.width = pairWidth(pair, d);
    this.matrix = new Float64Array(this.width ** 2);
    this.load = new Float64Array(this.width);
    this.jets = [...mesh.axes.map(() => jetsOf(pair.velocity, d)), jetsOf(pair.pressure, d)];
    this.inverseConstant = new InverseConstant(this.jets[0]);
    this.form = new Form(d);
    this.block = new Float64Array(this.width ** 2);
    this.residual = Array.from({ length: d * (d + 1) }, () => this.simplex.identity.slice());
  }

  compute(cell: number): void {
    const { simplex, form, jets, residual, block, matrix, width } = this;
    const d = simplex.dimension;
    this.moveTo(cell);
    for (let a = 0; a <= d; a++) {
      for (let b = a; b <= d; b++) {
        this.addGalerkin(cell, a, b);
        for (let c = 0; this.delta > 0 && c < d; c++) {
          form.add(-this.delta, residual[c * (d + 1) + a], residual[c * (d + 1) + b]);
        }
        form.flush(jets[a], jets[b], simplex.ratio, block);
        for (let i = 0, k = 0; i < jets[a].count; i++) {
          const row = a * jets[0].count + i;
          for (let j = 0, column = b * jets[0].count; j < jets[b].count; j++, column++) {
            matrix[row * width + column] = matrix[column * width + row] = block[k++];
          }
        }
      }
    }
    this.computeLoad(cell);
  }

  /** Sets the simplex and δ, without the matrix. */
  moveTo(cell: number): void {
    const { simplex, residual } = this;
    const { dimension: d, laplacian, derivatives } = simplex;
    const { drag, viscosity } = this.fluid;
    simplex.moveTo(cell);
    let largestDrag = 0;
    for (let c = 0; c < d; c++) {
      let rowSum = 0;
      for (let a = 0; a < d; a++) {
        const operator = residual[c * (d + 1) + a];
        for (let r = 1; r < operator.length; r++)
          operator[r] = a === c ? -viscosity[cell] * laplacian[r] : 0;
        operator[0] = drag ? drag[(cell * d + c) * d + a] : 0;
        rowSum += Math.abs(operator[0]);
      }
      residual[c * (d + 1) + d].set(derivatives[c]);
      largestDrag = Math.max(largestDrag, rowSum);
    }
    if (this.stabilisation === 0) return;
    const m = Math.min(1 / 3, this.stabilisation * this.inverseConstant.on(simplex));
    const viscous = (4 * viscosity[cell]) / (m * simplex.diameter ** 2);
    this.delta =
      1 / (Math.max(largestDrag, viscous) + Math.max(viscous, LEAST_DRAG_KEPT * largestDrag));
  }

  /** Between test function a and trial function b ≥ a. */
  private addGalerkin(cell: number, a: number, b: number): void {
    const { form } = this;
    const { dimension: d, derivatives, identity } = this.simplex;
    const { drag, viscosity, leastViscosity } = this.fluid;
    if (a === d) return;
    if (b === d) return form.add(-1, derivatives[a], identity);
    for (let c = 0; a === b && c < d; c++)
      form.add(viscosity[cell], derivatives[c], derivatives[c]);
    form.add(viscosity[cell] - leastViscosity, derivatives[b], derivatives[a]);
    if (drag) form.add(drag[(cell * d + a) * d + b], identity, identity);
  }

  private computeLoad(cell: number): void {
    const { simplex, jets, residual, load, fluid, delta } = this;
    const d = simplex.dimension;
    const order = ruleOrder(jets[0].element.degree);
    const rule = quadratureRule(simplex.shape, order);
    load.fill(0);
    for (let q = 0; 4 * q < rule.length; q++) {
      for (let c = 0; c < d; c++) {
        const push =
          rule[4 * q + 3] * simplex.ratio * fluid.force[forceIndex(fluid, d, cell, q) + c];
        for (let a = 0; push !== 0 && a <= d; a++) {
          const { count, length } = jets[a];
          const table = jets[a].table(order)[q];
          for (let r = 0; r < length; r++) {
            const weight =
              push * (Number(a === c && r === 0) - delta * residual[c * (d + 1) + a][r]);
            if (weight === 0) continue;
            for (let i = 0; i < count; i++)
              load[a * jets[0].count + i] += weight * table[r * count + i];
          }
        }
      }
    }
  }
}
