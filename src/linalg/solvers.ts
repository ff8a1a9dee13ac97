import type { OptionSchema, OptionValues } from '../core/options.ts';
import type { Pacer } from '../core/pacer.ts';
import { INDEFINITE_SOLVERS } from './constrained/records.ts';
import type { LinearSystem } from './linear-system.ts';
import { needsDefinite, type PreconditionerRecord } from './preconditioners.ts';
import type { Status } from './refinement.ts';
import type { LinearOperator } from './sparse.ts';

/** What a solver knows of an iterate. */
export interface Iterate {
  /** 0 for the start. */
  readonly iteration: number;
  /** The solver's own array: copy it to keep it. */
  readonly solution: Float64Array;
  /** ‖r‖₂ / ‖b‖₂, as the solver's recurrence has it. */
  readonly residual: number;
  /** Of the relative error, if the solver has one: in the energy norm, unless it stops on another. */
  readonly estimate?: number;
  /** Of the smallest active eigenvalue of M⁻¹A. */
  readonly eigenvalue?: number;
}

export interface SolverSetting {
  /** With the defaults filled in. */
  readonly options: OptionValues;
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly pacer: Pacer;
  /** Sees the start and every iterate. Returning true ends the solve as converged. */
  readonly monitor?: (iterate: Iterate) => unknown;
}

export interface SolverResult {
  readonly status: Status;
  readonly solution: Float64Array;
  readonly iterations: number;
  /** Sentences for the user, such as the cause of a breakdown. */
  readonly notices?: readonly string[];
  /** The memory of the work vectors. */
  readonly bytes?: number;
}

export interface SolverRecord {
  readonly id: string;
  readonly label: string;
  readonly options: OptionSchema;
  /** True, or the reason why not, as a clause. */
  accepts(
    system: LinearSystem,
    preconditioner: PreconditionerRecord,
    options: OptionValues,
  ): true | string;
  /** Solves A x = b from x = 0, and leaves b as it is. */
  solve(
    system: LinearSystem,
    b: Float64Array,
    preconditioner: LinearOperator,
    setting: SolverSetting,
  ): Promise<SolverResult>;
}

export const conjugateGradients: SolverRecord = {
  id: 'cg',
  label: 'Conjugate gradients',
  options: {
    stop: {
      kind: 'choice',
      label: 'Stop on',
      description: 'What must fall below the tolerance. Errors are estimated as the solve runs.',
      choices: [
        { id: 'residual', label: 'Residual' },
        { id: 'energy-error', label: 'Relative error in energy' },
        { id: 'error', label: 'Relative error' },
        { id: 'absolute-error', label: 'Absolute error' },
      ],
      default: 'residual',
    },
  },
  accepts(system, { id, kind }, { stop }) {
    if (kind === 'indefinite') return 'it needs a positive definite preconditioner';
    if (id !== 'none' && (stop === 'error' || stop === 'absolute-error')) {
      return `under a preconditioner it can estimate only "energy-error", not "${stop}"`;
    }
    return needsDefinite(system);
  },
  solve: async (...task) => (await import('./krylov/pcg.ts')).solveByPcg(...task),
};

const refinement: SolverRecord = {
  id: 'refinement',
  label: 'Iterative refinement',
  options: {},
  accepts: (_, { kind }) => kind === 'exact' || 'it needs the direct solver as its preconditioner',
  solve: async (...task) => (await import('./krylov/richardson.ts')).solveByRefinement(...task),
};

export const SOLVERS: readonly SolverRecord[] = [
  conjugateGradients,
  refinement,
  ...INDEFINITE_SOLVERS,
];
