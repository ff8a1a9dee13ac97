import { SplitVector } from '../../linalg/network-system.ts';
import { norm } from '../../linalg/vector.ts';
import { massDefects } from '../../problem/balance.ts';
import type { FlowFields } from '../../problem/types.ts';
import { imposeFluxes, splitArcs } from '../dual-graph/arcs.ts';
import { DarcyMisfit, type MisfitSizes, type MixedSystem } from '../dual-graph/mixed-system.ts';

/** Flux and pressure, improved by corrections. They start as zero, but for the given fluxes. */
export class MixedIterate {
  /** Views of the iterate. */
  readonly fields: FlowFields;
  /** As of the last `measure`, in the unknowns of `saddlePointMatrix`: the load of a correction. */
  readonly residual: Float64Array;
  readonly misfit: DarcyMisfit;
  /** One for each `measure`. */
  readonly sizes: MisfitSizes[] = [];
  private readonly system: MixedSystem;
  private readonly arcFlux: Float64Array;
  private readonly pressure: SplitVector;

  constructor(system: MixedSystem) {
    const { problem, freeArcs, tail } = system;
    this.system = system;
    this.arcFlux = new Float64Array(tail.length);
    const { cellCount, junctions } = problem.mesh;
    this.pressure = new SplitVector(cellCount + junctions.length);
    const pressure = this.pressure.high.subarray(0, cellCount);
    this.fields = { pressure, ...splitArcs(problem, this.arcFlux) };
    this.residual = new Float64Array(freeArcs.length + cellCount + junctions.length);
    this.misfit = new DarcyMisfit(system);
    imposeFluxes(problem, this.arcFlux);
  }

  /** The true residual, against the iterate's own flow and pressure. */
  measure(): number {
    const { misfit, arcFlux, pressure } = this;
    const { problem, freeArcs } = this.system;
    const onArcs = this.residual.subarray(0, freeArcs.length);
    const onCells = this.residual.subarray(freeArcs.length);
    misfit.evaluate(arcFlux, pressure);
    misfit.calibrate(arcFlux, pressure.high);
    freeArcs.forEach((arc, k) => (onArcs[k] = misfit.residual[arc]));
    onCells.set(massDefects(problem, this.fields));
    const darcy = misfit.sizes(freeArcs, onArcs);
    const size = { ...darcy, flow: Math.hypot(darcy.flow, norm(onCells)) };
    this.sizes.push(size);
    return misfit.relative(size);
  }

  add(correction: Float64Array): void {
    const { freeArcs } = this.system;
    freeArcs.forEach((arc, k) => (this.arcFlux[arc] += correction[k]));
    this.pressure.add(correction.subarray(freeArcs.length));
  }
}

/** The right-hand side that goes with `saddlePointMatrix`. */
export function mixedLoad(system: MixedSystem): Float64Array {
  const start = new MixedIterate(system);
  start.measure();
  return start.residual;
}
