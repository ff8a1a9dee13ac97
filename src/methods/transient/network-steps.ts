import type { NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import { massImbalance, totalFlows } from '../../problem/balance.ts';
import type { StepProblem, StepResult } from '../../problem/time.ts';
import type { FlowFields } from '../../problem/types.ts';
import type { NetworkSolver } from '../network/solve.ts';

/** A cell's defect sums the residuals of its faces, so each must be this share of the tolerance. */
const MARGIN = 1 / 4;
const MAX_ROUNDS = 3;

/**
 * One step of a method that ends in a network, starting from the last step's `x`. The network
 * measures its residual against all the flows to storage, which can far exceed the true inflow; so
 * the solve goes on until the cells balance against that. Nothing is repaired afterwards.
 */
export async function solveNetworkStep(
  solver: NetworkSolver,
  problem: StepProblem,
  system: NetworkSystem,
  x: SplitVector,
  recover: () => FlowFields & Pick<StepResult, 'traces'>,
  tolerance: number,
): Promise<StepResult> {
  const { leastFlow } = problem.step;
  solver.outcome = { ...solver.outcome, iterations: 0, gpuIterations: 0, history: [] };
  for (let round = 1, scale: number | undefined; ; round++) {
    await solver.solve({ ...system, leastFlow: MARGIN * leastFlow }, x, undefined, scale);
    const fields = recover();
    const balanced = massImbalance(problem, fields) <= tolerance;
    if (balanced || solver.outcome.status !== 'converged' || round === MAX_ROUNDS) {
      return { ...fields, ...solver.outcome };
    }
    scale = MARGIN * totalFlows(problem, fields).inflow;
  }
}
