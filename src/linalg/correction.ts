import type { Hierarchy } from './multigrid/hierarchy.ts';
import type { NetworkMatrix } from './network.ts';

/** One pass of iterative refinement: solve A x = r approximately, starting from zero. */
export interface CorrectionRequest {
  readonly residual: Float64Array;
  /** The pass has done all that is asked once ‖r - A x‖₂ has fallen by this factor. */
  readonly reduction: number;
  readonly maxIterations: number;
  /**
   * Call as iterations complete, in order, with ‖r - A x‖₂ / ‖r‖₂ after each of them.
   * It throws when the solve is cancelled.
   */
  onIterations(reductions: readonly number[]): Promise<void>;
  /** Whether the caller would draw an iterate now. If so, hand the current x to `onIterate`. */
  wantsIterate(): boolean;
  onIterate(correction: Float64Array): void;
}

/** An inner solver, possibly of low precision. It may stop early: the caller checks its work. */
export interface CorrectionSolver {
  /** Writes x to `correction`. */
  solve(request: CorrectionRequest, correction: Float64Array): Promise<void>;
  release(): void;
}

/** A device that runs preconditioned conjugate gradients. */
export interface Accelerator {
  /** Preconditions with a V-cycle of `hierarchy`, or with the diagonal when there is none. */
  prepare(matrix: NetworkMatrix, hierarchy?: Hierarchy): Promise<CorrectionSolver>;
}

/** The device is lost, or the problem is past its limits. The solve carries on on the CPU. */
export class AcceleratorError extends Error {
  override readonly name = 'AcceleratorError';
}
