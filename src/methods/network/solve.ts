import type { OptionSchema, OptionValues } from '../../core/options.ts';
import { AcceleratorError, type CorrectionSolver } from '../../linalg/correction.ts';
import { BreakdownError, type LinearSystem, systemOfNetwork } from '../../linalg/linear-system.ts';
import type { NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import type { Preconditioner } from '../../linalg/preconditioners.ts';
import {
  refine,
  type RefinementOutcome,
  type RefinementSettings,
} from '../../linalg/refinement.ts';
import { admittedRecords, chosenRecords, LINEAR_OPTIONS } from '../../linalg/solver-choice.ts';
import { conjugateGradients } from '../../linalg/solvers.ts';
import { maxAbs } from '../../linalg/vector.ts';
import type { FlowFields, MethodContext, MethodResult } from '../../problem/types.ts';
import { type NetworkOperator, obtainPreconditioner } from './preconditioning.ts';

/** The options of every method that ends in one positive definite network. */
export const NETWORK_OPTIONS: OptionSchema = LINEAR_OPTIONS;

export function networkRunsOnGpu(options: OptionValues): boolean {
  return isRefinedCg(options) && chosenRecords(options).preconditioner.runsOnGpu;
}

/** Conjugate gradients on the residual runs inside `refine`, which can also drive a device. */
function isRefinedCg({ iteration, stop }: OptionValues): boolean {
  return iteration === conjugateGradients.id && stop === 'residual';
}

export type NetworkOutcome = Omit<MethodResult, keyof FlowFields>;

export const NO_ITERATIONS: Omit<NetworkOutcome, 'unknowns'> = {
  status: 'converged',
  iterations: 0,
  gpuIterations: 0,
  history: [],
  residual: 0,
  notices: [],
};

/** Solves systems that share one matrix, on the context's back end, and adds up the work done. */
export class NetworkSolver {
  outcome: NetworkOutcome;
  private readonly context: MethodContext;
  private readonly description: LinearSystem;
  /** Absent after its breakdown, when a solve leaves x as it is. */
  private preconditioner: Preconditioner | undefined;
  private device: CorrectionSolver | undefined;

  private constructor(description: LinearSystem, context: MethodContext) {
    this.context = context;
    this.description = description;
    this.outcome = { ...NO_ITERATIONS, unknowns: description.size };
  }

  /** Runs `work` with a solver, and then frees what that holds on the device. */
  static async use<T>(
    operator: NetworkOperator,
    context: MethodContext,
    work: (solver: NetworkSolver) => Promise<T>,
  ): Promise<T> {
    const description = systemOfNetwork(operator.matrix, operator);
    const record = admittedRecords(description, context.options).preconditioner;
    const solver = new NetworkSolver(description, context);
    try {
      const preconditioner = await obtainPreconditioner(record, operator, description, context);
      solver.preconditioner = preconditioner;
      if (preconditioner.patched && context.accelerator) {
        const cpuReason = operator.softened
          ? 'A stiff band of the matrix is solved exactly, which takes the CPU.'
          : 'After a local edit, mending on the CPU is less work than a new upload.';
        solver.outcome = { ...solver.outcome, cpuReason };
      } else if (solver.outcome.unknowns > 0) {
        solver.device = await context.accelerator?.prepare(
          operator.matrix,
          preconditioner.hierarchy,
        );
      }
    } catch (error) {
      if (error instanceof BreakdownError) {
        const failure = error.message;
        solver.outcome = {
          ...solver.outcome,
          status: 'breakdown',
          residual: 1,
          history: [1],
          failure,
        };
      } else if (error instanceof AcceleratorError) {
        solver.outcome = { ...solver.outcome, handover: error.message };
      } else {
        throw error;
      }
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
    this.preconditioner?.operator.apply(change, response);
    return maxAbs(response);
  }

  /** Improves x in place. `fieldsOf` turns an iterate into a picture. */
  async solve(
    system: NetworkSystem,
    x: SplitVector,
    fieldsOf?: (iterate: SplitVector) => FlowFields,
    residualScale?: number,
  ): Promise<void> {
    const { context, preconditioner, outcome: before } = this;
    if (!preconditioner) return;
    // The last entry so far gives way to the first of this solve: one entry for each iteration.
    const earlier = before.history.slice(0, -1);
    const result = await this.iterate(system, preconditioner, x, {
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
      notices: [...new Set([...before.notices, ...(result.notices ?? [])])],
    };
  }

  private async iterate(
    system: NetworkSystem,
    { operator: preconditioner }: Preconditioner,
    x: SplitVector,
    settings: RefinementSettings,
  ): Promise<RefinementOutcome> {
    const { options } = this.context;
    if (isRefinedCg(options)) return refine(system, preconditioner, x, settings);
    const { solveByRecord } = await import('./by-record.ts');
    const { solver } = chosenRecords(options);
    const task = { solver, description: this.description, preconditioner, options };
    return solveByRecord(task, system, x, settings);
  }
}
