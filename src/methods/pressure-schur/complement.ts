import type { Pacer } from '../../core/pacer.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import { type LinearOperator, SparseBuilder } from '../../linalg/sparse.ts';
import { imposeFluxes } from '../dual-graph/arcs.ts';
import { DarcyMisfit, type MixedSystem } from '../dual-graph/mixed-system.ts';
import { ROOT } from '../dual-graph/tree.ts';

/** S = B M⁻¹ Bᵀ, through the factors of M (Kaasschieter, thesis, part IV, equation 6.24). */
export class SchurComplement implements LinearOperator {
  readonly size: number;
  private readonly system: MixedSystem;
  private readonly inverseMass: LinearOperator;
  private readonly misfit: DarcyMisfit;
  private readonly onArcs: Float64Array;

  private constructor(system: MixedSystem, inverseMass: LinearOperator) {
    this.size = system.problem.mesh.cellCount;
    this.system = system;
    this.inverseMass = inverseMass;
    this.misfit = new DarcyMisfit(system);
    this.onArcs = new Float64Array(system.freeArcs.length);
  }

  static async of(system: MixedSystem, pacer: Pacer): Promise<SchurComplement> {
    const { resistance, freeArcs, tail } = system;
    const unknownOf = new Int32Array(tail.length).fill(-1);
    freeArcs.forEach((arc, unknown) => (unknownOf[arc] = unknown));
    const mass = new SparseBuilder(freeArcs.length);
    freeArcs.forEach((arc, row) => {
      for (let k = resistance.rowStart[arc]; k < resistance.rowStart[arc + 1]; k++) {
        const column = unknownOf[resistance.columns[k]];
        if (column >= 0) mass.add(row, column, resistance.values[k]);
      }
    });
    return new SchurComplement(system, await factorisePaced(mass.build(), pacer));
  }

  apply(pressure: Float64Array, out: Float64Array): void {
    const { onArcs } = this;
    const { freeArcs, tail, head } = this.system;
    for (let k = 0; k < freeArcs.length; k++) {
      const to = head[freeArcs[k]];
      onArcs[k] = pressure[tail[freeArcs[k]]] - (to === ROOT ? 0 : pressure[to]);
    }
    this.inverseMass.apply(onArcs, onArcs);
    out.fill(0);
    for (let k = 0; k < freeArcs.length; k++) {
      out[tail[freeArcs[k]]] += onArcs[k];
      if (head[freeArcs[k]] !== ROOT) out[head[freeArcs[k]]] -= onArcs[k];
    }
  }

  /** The flux on all arcs that Darcy's law gives for these pressures. */
  fluxOf(pressure: SplitVector): Float64Array {
    const { onArcs, misfit } = this;
    const { problem, freeArcs, tail } = this.system;
    const arcFlux = new Float64Array(tail.length);
    imposeFluxes(problem, arcFlux);
    misfit.evaluate(arcFlux, pressure);
    freeArcs.forEach((arc, k) => (onArcs[k] = misfit.residual[arc]));
    this.inverseMass.apply(onArcs, onArcs);
    freeArcs.forEach((arc, k) => (arcFlux[arc] = onArcs[k]));
    return arcFlux;
  }
}
