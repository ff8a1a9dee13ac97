import type { LinearSystem } from './linear-system.ts';
import { rangeProjector } from './singular.ts';
import { dot, norm } from './vector.ts';

/** Measures iterates against a known solution, leaving out what lies in the null space. */
export class TrueError {
  private readonly system: LinearSystem;
  private readonly solution: Float64Array;
  private readonly project: (x: Float64Array) => void;
  private readonly error: Float64Array;
  private readonly product: Float64Array;
  private readonly sizes: { readonly energy: number; readonly euclidean: number };

  constructor(system: LinearSystem, solution: Float64Array) {
    this.system = system;
    this.solution = solution;
    this.project = rangeProjector(system.nullSpace);
    this.error = new Float64Array(system.size);
    this.product = new Float64Array(system.size);
    const zero = new Float64Array(system.size);
    this.sizes = { energy: this.energyNorm(zero) || 1, euclidean: this.absolute(zero) || 1 };
  }

  /** ‖x - iterate‖₂ */
  absolute(iterate: Float64Array): number {
    return norm(this.errorOf(iterate));
  }

  relative(iterate: Float64Array): number {
    return this.absolute(iterate) / this.sizes.euclidean;
  }

  /** ‖x - iterate‖_A / ‖x‖_A */
  energy(iterate: Float64Array): number {
    return this.energyNorm(iterate) / this.sizes.energy;
  }

  private energyNorm(iterate: Float64Array): number {
    const error = this.errorOf(iterate);
    this.system.operator.apply(error, this.product);
    return Math.sqrt(Math.abs(dot(error, this.product)));
  }

  private errorOf(iterate: Float64Array): Float64Array {
    const { error, solution } = this;
    for (let i = 0; i < error.length; i++) error[i] = solution[i] - iterate[i];
    this.project(error);
    return error;
  }
}
