import { scaled } from '../../linalg/constrained/blocks.ts';
import type { SolverResult, SolverSetting } from '../../linalg/solvers.ts';

export type Setting = Omit<SolverSetting, 'options'>;

/** A solver that has been set up for one matrix. Its monitor sees the innermost system. */
export type Solve = (load: Float64Array, setting: Setting) => Promise<SolverResult>;

/** A passage from one linear system to another. */
export interface Reduction {
  /** The load of the other system. */
  reduce(load: Float64Array): Float64Array;
  /** The solution of this one, from its load and the other's solution. */
  recover(load: Float64Array, solution: Float64Array): Float64Array;
}

export function through(reduction: Reduction, solve: Solve): Solve {
  return async (load, setting) => {
    const result = await solve(reduction.reduce(load), setting);
    return { ...result, solution: reduction.recover(load, result.solution) };
  };
}

export function scaling(factors: Float64Array): Reduction {
  return { reduce: (load) => scaled(load, factors), recover: (_, t) => scaled(t, factors) };
}
