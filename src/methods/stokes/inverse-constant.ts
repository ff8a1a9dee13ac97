import { invertDefinite } from '../../linalg/dense.ts';
import { Form, type Jets } from './jets.ts';
import type { Simplex } from './simplex.ts';

const POWER_STEPS = 24;

/** The largest C with C h² ‖Δv‖² ≤ ‖∇v‖² for every polynomial v of an element, on a given simplex. */
export class InverseConstant {
  private readonly jets: Jets;
  private readonly form: Form;
  private readonly stiffness: Float64Array;
  private readonly curvature: Float64Array;
  private readonly x: Float64Array;
  private readonly y: Float64Array;

  constructor(jets: Jets) {
    this.jets = jets;
    this.form = new Form(jets.dimension);
    this.stiffness = new Float64Array(jets.count ** 2);
    this.curvature = new Float64Array(jets.count ** 2);
    this.x = new Float64Array(jets.count);
    this.y = new Float64Array(jets.count);
  }

  on({ derivatives, laplacian, diameter }: Simplex): number {
    const { jets, form, stiffness, curvature, x, y } = this;
    if (jets.element.degree === 1) return Infinity;
    for (const derivative of derivatives) form.add(1, derivative, derivative);
    form.flush(jets, jets, 1, stiffness);
    form.add(diameter ** 2, laplacian, laplacian);
    form.flush(jets, jets, 1, curvature);
    // Both forms ignore constants, so a spring on one node changes no other eigenvalue.
    stiffness[0] *= 2;
    invertDefinite(stiffness, jets.count);
    for (let i = 0; i < x.length; i++) x[i] = Math.sin(1 + i * i);
    let growth = 0;
    for (let step = 0; step < POWER_STEPS; step++) {
      const bent = apply(curvature, x, y);
      growth = apply(stiffness, y, x) / bent;
      for (let i = 0; i < x.length; i++) x[i] /= growth;
    }
    return 1 / growth;
  }
}

/** out = A x; returns xᵀ A x. */
function apply(matrix: Float64Array, x: Float64Array, out: Float64Array): number {
  let energy = 0;
  for (let i = 0, k = 0; i < x.length; i++) {
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += matrix[k++] * x[j];
    out[i] = sum;
    energy += sum * x[i];
  }
  return energy;
}
