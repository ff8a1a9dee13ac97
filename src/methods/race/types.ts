import type { LinearSystem } from '../../linalg/linear-system.ts';
import type { Status } from '../../problem/types.ts';

/** What the solvers race on. */
export interface Track {
  readonly title: string;
  readonly system: LinearSystem;
  readonly load: Float64Array;
  readonly notices: readonly string[];
}

/** One iterate. Whatever is not known of it is null. */
export interface Sample {
  readonly iteration: number;
  /** Since the set-up began, less the time taken to measure errors. */
  readonly seconds: number;
  /** ‖r‖₂ / ‖b‖₂, as the solver has it. */
  readonly residual: number;
  /** The true error and the solver's estimate of it, in the lane's `errorNorm`. */
  readonly error: number | null;
  readonly estimate: number | null;
}

/** Relative in energy, or Euclidean and relative, or Euclidean and absolute. */
export type ErrorNorm = 'energy' | 'relative' | 'absolute';

/** How one solver is doing. Plain data, so it passes between threads and into JSON. */
export interface Lane {
  /** As in `cg+ic,patch=4`. */
  readonly solver: string;
  readonly status: Status | 'running' | 'refused';
  /** Why it was refused, or where it broke down. */
  readonly notices: readonly string[];
  readonly iterations: number;
  readonly seconds: { readonly setUp: number; readonly iterate: number };
  /** On the host, beside the matrix: of the preconditioner and the work vectors. */
  readonly bytes: number;
  readonly errorNorm: ErrorNorm;
  /** True values for the last iterate. */
  readonly residual: number | null;
  readonly error: number | null;
  /** The last estimate of the smallest active eigenvalue of M⁻¹A. */
  readonly eigenvalue: number | null;
  /** Every iterate at first, and fewer as the run grows long. */
  readonly history: readonly Sample[];
}

export interface TrackFacts {
  readonly title: string;
  readonly unknowns: number;
  readonly entries: number;
  /** As in "symmetric positive definite". */
  readonly kind: string;
  readonly notices: readonly string[];
}

export interface RaceResult extends TrackFacts {
  readonly tolerance: number;
  readonly lanes: readonly Lane[];
}
