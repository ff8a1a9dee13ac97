import { type NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import type { FlowFields, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { conductorTree } from '../dual-graph/conductor-tree.ts';
import { restoreBalance } from '../dual-graph/tree.ts';
import type { NetworkOperator } from './preconditioning.ts';
import { NetworkSolver } from './solve.ts';

const MEMORY_KEY = 'warm-start';

/** Fields with one array for the fluxes of all arcs. */
export type ArcFields = Omit<FlowFields, 'flux' | 'linkOutflow'> &
  Pick<MethodResult, 'diagnostics'> & { readonly arcFlux: Float64Array };

export interface NetworkMethod extends Omit<NetworkOperator, 'matrix'> {
  readonly system: NetworkSystem;
  /** Whether cells are meant to balance, so that what the residual leaves may be drained. */
  readonly conservative: boolean;
  recover(solution: SplitVector): ArcFields;
}

/** A method that is one network solve. It starts from the last answer on the same numbering. */
export async function solveOnce(
  problem: Problem,
  { system, conservative, recover, ...operator }: NetworkMethod,
  context: MethodContext,
): Promise<MethodResult> {
  const { numbering } = operator;
  const last = context.memory?.get(MEMORY_KEY) as { numbering: object; x: SplitVector } | undefined;
  const x = last?.numbering === numbering ? last.x : new SplitVector(system.load.length);
  // An answer that is not finite would spoil every later solve.
  context.memory?.delete(MEMORY_KEY);
  const split = ({ arcFlux, ...rest }: ArcFields): FlowFields => ({
    ...rest,
    ...splitArcs(problem, arcFlux),
  });
  const outcome = await NetworkSolver.use(
    { ...operator, matrix: system.matrix },
    context,
    async (solver) => {
      await solver.solve(system, x, (iterate) => split(recover(iterate)));
      return solver.outcome;
    },
  );
  const fields = recover(x);
  if (outcome.status === 'converged') {
    context.memory?.set(MEMORY_KEY, { numbering, x });
    if (conservative) restoreBalance(problem, conductorTree(problem), fields.arcFlux);
  }
  return { ...outcome, ...split(fields) };
}
