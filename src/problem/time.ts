import type { MethodResult, Problem, Solution } from './types.ts';

/** What makes a problem transient: s ∂p/∂t + div u = source, from t = 0 to `end`. */
export interface Evolution {
  readonly end: number;
  /** They are all equally long. */
  readonly steps: number;
  /** s integrated over each cell: the volume that it takes in for a unit rise in pressure. */
  readonly capacities: Float64Array;
  /** The pressure on each cell at t = 0. */
  readonly initial: Float64Array;
  /**
   * The problem at a later time; absent if nothing changes. Only sources and given pressures and
   * fluxes may differ, so every step has the same matrix.
   */
  problemAt?(time: number): Promise<Problem>;
}

/** A backward Euler step links each cell to its old pressure, as a well would. */
export interface TimeStep {
  /** Capacity over the step's length: stored = conductance × (pressure - previous). */
  readonly conductances: Float64Array;
  readonly previous: Float64Array;
  /** Once the flow has died away, residuals and defects are measured against this instead. */
  readonly leastFlow: number;
  readonly bounds: Bounds;
}

/** The maximum principle keeps the exact potential between these. Either may be infinite. */
export interface Bounds {
  readonly min: number;
  readonly max: number;
}

export type StepProblem = Problem & { readonly step: TimeStep };

/** Takes one step. It is called for each in turn, and may keep a state of its own. */
export type Advance = (problem: StepProblem) => Promise<StepResult>;

export type StepResult = MethodResult & {
  /** The pressure on each face, if the method has one. */
  readonly traces?: Float64Array;
};

/** Runs every step through `advance`. */
export type Clock = (advance: Advance) => Promise<void>;

/** The state at one time. At t = 0 only the pressure is known, and nothing flows. */
export interface Frame extends Solution {
  readonly time: number;
  /** With the sources and boundary values of that time. */
  readonly problem: Problem;
  readonly traces?: Float64Array;
}

export interface TimeReport {
  readonly time: number;
  readonly step: number;
  /** How many have been taken. */
  readonly steps: number;
  /** Over every cell and every step so far, and the initial state. */
  readonly pressure: Bounds;
  /** The volume gained by storage since t = 0. */
  readonly stored: number;
}
