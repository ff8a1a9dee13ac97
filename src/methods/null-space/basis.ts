import { FundamentalCycles } from '../../linalg/graph/cycles.ts';
import { type LinearOperator, multiply } from '../../linalg/sparse.ts';
import type { MixedSystem } from '../dual-graph/mixed-system.ts';
import type { SpanningTree } from '../dual-graph/tree.ts';

export { CycleWalker } from '../../linalg/graph/cycles.ts';

/** The loops of the dual graph. As an operator, Zᵀ M Z (Arioli and Manzini, equations 9 and 10). */
export class CycleBasis extends FundamentalCycles implements LinearOperator {
  readonly system: MixedSystem;
  private readonly flux: Float64Array;
  private readonly drop: Float64Array;

  constructor(system: MixedSystem, tree: SpanningTree) {
    super(system, tree);
    this.system = system;
    this.flux = new Float64Array(system.tail.length);
    this.drop = new Float64Array(system.tail.length);
  }

  apply(w: Float64Array, out: Float64Array): void {
    this.addLoops(w, this.flux.fill(0));
    multiply(this.system.resistance, this.flux, this.drop);
    this.circulate(this.drop, out);
  }
}
