import { type GroundLinks, SplitVector } from '../../linalg/network-system.ts';
import type { Clock, StepProblem } from '../../problem/time.ts';
import type { MethodContext, Problem } from '../../problem/types.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { NetworkSolver } from '../network/solve.ts';
import { countPositiveCouplings } from '../transient/gauge.ts';
import { solveNetworkStep } from '../transient/network-steps.ts';
import { linksByCell } from './condensation.ts';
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
  let assembled = { problem: first, system: assembleHybrid(first, numbering) };
  const { matrix } = assembled.system;
  const value = countPositiveCouplings(matrix);
  const diagnostics = [{ id: 'positiveCouplings', label: 'Positive off-diagonal pairs', value }];
  const lambda = new SplitVector(numbering.size);
  const operator = hybridOperator(first, numbering, assembled.system);

  return NetworkSolver.use(operator, context, (solver) =>
    clock(async (problem) => {
      const same = (key: keyof Problem): boolean => problem[key] === assembled.problem[key];
      if (!(same('sources') && same('boundary') && same('links'))) {
        assembled = { problem, system: assembleHybrid(problem, numbering) };
      }
      const result = await solveNetworkStep(
        solver,
        problem,
        { ...assembled.system, matrix, links: relinked(problem, assembled.system) },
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

/** The system's links, with those to storage moved to the problem's previous pressures. */
function relinked(
  problem: StepProblem,
  { links, sideLinks }: ReturnType<typeof assembleHybrid>,
): GroundLinks {
  const { cellCount, cellStart } = problem.mesh;
  const linkOf = linksByCell(problem);
  const potentials = links.potentials.slice();
  for (let cell = 0; cell < cellCount; cell++) {
    const pressure = linkOf(cell)?.pressure ?? 0;
    for (let side = cellStart[cell]; side < cellStart[cell + 1]; side++) {
      if (sideLinks[side] >= 0) potentials[sideLinks[side]] = pressure;
    }
  }
  return { ...links, potentials };
}
