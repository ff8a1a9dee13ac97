import type { OptionSchema, OptionValues } from '../../core/options.ts';
import { AcceleratorError, type CorrectionSolver } from '../../linalg/correction.ts';
import type { NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import { type Preconditioner, PRECONDITIONERS } from '../../linalg/preconditioners.ts';
import { refine } from '../../linalg/refinement.ts';
import { maxAbs } from '../../linalg/vector.ts';
import type { FlowFields, MethodContext, MethodResult } from '../../problem/types.ts';
import {
  chosenPreconditioner,
  type NetworkOperator,
  obtainPreconditioner,
} from './preconditioning.ts';

/** The options of every method that ends in one positive definite network. */
export const NETWORK_OPTIONS: OptionSchema = {
  preconditioner: {
    kind: 'choice',
    label: 'Preconditioner',
    description: 'What conjugate gradients is preconditioned with.',
    choices: PRECONDITIONERS.map(({ id, label }) => ({ id, label })),
    default: 'multigrid',
  },
};

export function networkRunsOnGpu(options: OptionValues): boolean {
  return chosenPreconditioner(options).runsOnGpu;
}

export type NetworkOutcome = Omit<MethodResult, keyof FlowFields>;

/** Solves systems that share one matrix, on the context's back end, and adds up the work done. */
export class NetworkSolver {
  outcome: NetworkOutcome;
  private readonly context: MethodContext;
  private readonly preconditioner: Preconditioner;
  private device: CorrectionSolver | undefined;

  private constructor(preconditioner: Preconditioner, context: MethodContext) {
    this.context = context;
    this.preconditioner = preconditioner;
    this.outcome = {
      status: 'converged',
      unknowns: preconditioner.operator.size,
      iterations: 0,
      gpuIterations: 0,
      history: [],
      residual: 0,
      notices: [],
    };
  }

  /** Runs `work` with a solver, and then frees what that holds on the device. */
  static async use<T>(
    operator: NetworkOperator,
    context: MethodContext,
    work: (solver: NetworkSolver) => Promise<T>,
  ): Promise<T> {
    const preconditioner = await obtainPreconditioner(operator, context);
    const solver = new NetworkSolver(preconditioner, context);
    try {
      if (preconditioner.patched && context.accelerator) {
        const cpuReason = 'After a local edit, mending on the CPU is less work than a new upload.';
        solver.outcome = { ...solver.outcome, cpuReason };
      } else if (solver.outcome.unknowns > 0) {
        solver.device = await context.accelerator?.prepare(
          operator.matrix,
          preconditioner.hierarchy,
        );
      }
    } catch (error) {
      if (!(error instanceof AcceleratorError)) throw error;
      solver.outcome = { ...solver.outcome, handover: error.message };
    }
    try {
      return await work(solver);
    } finally {
      solver.device?.release();
    }
  }

  /** About how far a change in the right-hand side would move any unknown. */
  errorFrom(change: Float64Array): number {
    const response = new Float64Array(change.length);
    this.preconditioner.operator.apply(change, response);
    return maxAbs(response);
  }

  /** Improves x in place. `fieldsOf` turns an iterate into a picture. */
  async solve(
    system: NetworkSystem,
    x: SplitVector,
    fieldsOf?: (iterate: SplitVector) => FlowFields,
    residualScale?: number,
  ): Promise<void> {
    const { context, outcome: before } = this;
    // The last entry so far gives way to the first of this solve: one entry for each iteration.
    const earlier = before.history.slice(0, -1);
    const result = await refine(system, this.preconditioner.operator, x, {
      tolerance: context.tolerance,
      maxIterations: context.maxIterations - before.iterations,
      pacer: context.pacer,
      device: before.handover ? undefined : this.device,
      residualScale,
      onHistory: (history) =>
        context.onProgress({ stage: 'iterating', history: earlier.concat(history) }),
      wantsIterate: fieldsOf && ((error) => context.wantsIterate(error)),
      onIterate: fieldsOf && ((iterate) => context.onIterate(fieldsOf(iterate))),
    });
    this.outcome = {
      ...before,
      status: result.status,
      residual: result.residual,
      iterations: before.iterations + result.iterations,
      gpuIterations: before.gpuIterations + result.gpuIterations,
      history: earlier.concat(result.history),
      handover: before.handover ?? result.handover,
    };
  }
}
