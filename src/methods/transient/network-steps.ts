import type { GroundLinks, NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import { resized } from '../../linalg/sparse.ts';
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
  recover: () => FlowFields,
  tolerance: number,
): Promise<StepResult> {
  const { leastFlow } = problem.step;
  solver.outcome = { ...solver.outcome, iterations: 0, gpuIterations: 0, history: [] };
  for (let round = 1, scale: number | undefined; ; round++) {
    await solver.solve({ ...system, leastFlow: MARGIN * leastFlow }, x, undefined, scale);
    const fields = recover();
    const balanced = !(massImbalance(problem, fields) > tolerance);
    if (balanced || solver.outcome.status !== 'converged' || round === MAX_ROUNDS) {
      return { ...fields, ...solver.outcome };
    }
    scale = MARGIN * totalFlows(problem, fields).inflow;
  }
}

/** The system with more links to fixed potentials. */
export function withLinks(system: NetworkSystem, more: GroundLinks): NetworkSystem {
  const { matrix, links } = system;
  const grounding = matrix.grounding.slice();
  more.rows.forEach((row, k) => (grounding[row] += more.conductances[k]));
  const join = <T extends Int32Array | Float64Array>(a: T, b: T): T => {
    const both = resized(a, a.length + b.length);
    both.set(b, a.length);
    return both;
  };
  return {
    load: system.load,
    matrix: { ...matrix, grounding },
    links: {
      rows: join(links.rows, more.rows),
      conductances: join(links.conductances, more.conductances),
      potentials: join(links.potentials, more.potentials),
    },
  };
}
