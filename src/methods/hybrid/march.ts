import { SplitVector } from '../../linalg/network-system.ts';
import type { Clock, StepProblem } from '../../problem/time.ts';
import type { MethodContext } from '../../problem/types.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { NetworkSolver } from '../network/solve.ts';
import { countPositiveCouplings } from '../transient/gauge.ts';
import { solveNetworkStep } from '../transient/network-steps.ts';
import { hybridOperator } from './operator.ts';
import { recoverFields } from './recovery.ts';
import { assembleHybrid, numberFaces } from './system.ts';

/** One preconditioner, and one upload to the device, serve every step. */
export function marchHybrid(
  first: StepProblem,
  context: MethodContext,
  clock: Clock,
): Promise<void> {
  const numbering = numberFaces(first);
  const system = assembleHybrid(first, numbering);
  const { matrix } = system;
  const value = countPositiveCouplings(matrix);
  const diagnostics = [{ id: 'positiveCouplings', label: 'Positive off-diagonal pairs', value }];
  const lambda = new SplitVector(numbering.size);
  const operator = hybridOperator(first, numbering, system);

  return NetworkSolver.use(operator, context, (solver) =>
    clock(async (problem) => {
      const result = await solveNetworkStep(
        solver,
        problem,
        { ...assembleHybrid(problem, numbering), matrix },
        lambda,
        () => {
          const { pressure, arcFlux, stored } = recoverFields(problem, numbering, lambda);
          return { pressure, stored, ...splitArcs(problem, arcFlux) };
        },
        context.tolerance,
      );
      const traces = new Float64Array(problem.mesh.faceCount);
      numbering.faceUnknowns.forEach((unknown, face) => {
        traces[face] = unknown >= 0 ? lambda.high[unknown] : problem.boundary.values[~unknown];
      });
      return { ...result, traces, diagnostics };
    }),
  );
}
