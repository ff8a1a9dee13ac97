import { SplitVector } from '../../linalg/network-system.ts';
import type { FlowFields, MethodContext, MethodResult, Problem } from '../../problem/types.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { conductorTree } from '../dual-graph/conductor-tree.ts';
import { restoreBalance } from '../dual-graph/tree.ts';
import { NetworkSolver } from '../network/solve.ts';
import { hybridOperator } from './operator.ts';
import { recoverFields } from './recovery.ts';
import { assembleHybrid, type FaceNumbering, numberFaces } from './system.ts';

const MEMORY_KEY = 'hybrid';

/** What one solve leaves for the next: its best face pressures so far. */
interface WarmStart {
  readonly numbering: FaceNumbering;
  lambda: SplitVector;
}

export async function solveHybrid(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const numbering = numberFaces(problem);
  const last = context.memory?.get(MEMORY_KEY) as WarmStart | undefined;
  const start =
    last?.numbering === numbering ? last : { numbering, lambda: new SplitVector(numbering.size) };
  context.memory?.set(MEMORY_KEY, start);

  const system = assembleHybrid(problem, numbering);
  const { lambda } = start;
  const picture = (iterate: SplitVector): FlowFields => {
    const { pressure, arcFlux } = recoverFields(problem, numbering, (start.lambda = iterate));
    return { pressure, ...splitArcs(problem, arcFlux) };
  };
  const operator = hybridOperator(problem, numbering, system);
  const outcome = await NetworkSolver.use(operator, context, async (solver) => {
    await solver.solve(system, lambda, picture);
    return solver.outcome;
  });

  const { pressure, arcFlux } = recoverFields(problem, numbering, (start.lambda = lambda));
  // Only the last traces of the residual are drained: an unfinished solve shows its defects.
  if (outcome.status === 'converged') restoreBalance(problem, conductorTree(problem), arcFlux);
  return { pressure, ...splitArcs(problem, arcFlux), ...outcome };
}
