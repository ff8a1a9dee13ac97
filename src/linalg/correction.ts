import type { Hierarchy } from './multigrid/hierarchy.ts';
import type { NetworkMatrix } from './network.ts';

/** How far an iterate x is from solving A x = r. */
export interface IterationMeasures {
  /** ‖r - A x‖₂ */
  readonly residual: number;
  /** The largest entry of the preconditioned residual: under multigrid, nearly that of the error. */
  readonly error: number;
}

/** One pass of iterative refinement: solve A x = r approximately, starting from zero. */
export interface CorrectionRequest {
  readonly residual: Float64Array;
  /** The pass has done all that is asked once both measures are this small. */
  readonly targets: IterationMeasures;
  readonly maxIterations: number;
  /** Call as iterations complete, in order. It throws when the solve is cancelled. */
  onIterations(measures: readonly IterationMeasures[]): Promise<void>;
  /** Whether the caller would draw an iterate now. If so, hand the current x to `onIterate`. */
  wantsIterate(): boolean;
  onIterate(correction: Float64Array): void;
}

/** An inner solver, possibly of low precision. It may stop early: the caller checks its work. */
export interface CorrectionSolver {
  /** Writes a finite x to `correction`. False if the iteration stalled before its precision ran out. */
  solve(request: CorrectionRequest, correction: Float64Array): Promise<boolean>;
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
