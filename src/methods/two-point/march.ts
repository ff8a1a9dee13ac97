import { type NetworkSystem, SplitVector } from '../../linalg/network-system.ts';
import { localFace } from '../../mesh/faces.ts';
import { describeCell } from '../../mesh/geometry.ts';
import { allIndices } from '../../mesh/subset.ts';
import type { Clock, StepProblem } from '../../problem/time.ts';
import {
  type FlowFields,
  type MethodContext,
  PRESSURE,
  type Problem,
} from '../../problem/types.ts';
import { splitArcs } from '../dual-graph/arcs.ts';
import { NetworkSolver } from '../network/solve.ts';
import { solveNetworkStep, withLinks } from '../transient/network-steps.ts';
import { lump, type Lumping } from './lumping.ts';
import { twoPointSystem } from './network.ts';
import { twoPointFields, withConsistency } from './solve.ts';

/**
 * Storage acts on the pressure at each cell's centre, which leaves an M-matrix. That pressure is also
 * the one reported: a triangle's mean, rebuilt from the fluxes, would not keep the bounds.
 */
export function marchTwoPoint(
  first: StepProblem,
  context: MethodContext,
  clock: Clock,
): Promise<void> {
  const { mesh } = first;
  const lumping = lump(first, context.options.centres === 'circumcentre');
  const rows = allIndices(mesh.cellCount);
  const assemble = (problem: StepProblem): NetworkSystem => {
    const { conductances, previous } = problem.step;
    const steady = twoPointSystem(problem, lumping.resistances);
    return withLinks(steady, { rows, conductances, potentials: previous });
  };
  const x = new SplitVector(mesh.cellCount);
  x.high.set(first.step.previous);
  const { matrix } = assemble(first);
  const operator = { matrix, numbering: mesh, placeOf: (cell: number) => describeCell(mesh, cell) };

  return NetworkSolver.use(operator, context, (solver) =>
    clock(async (problem) => {
      const { conductances, previous } = problem.step;
      const recover = (): FlowFields => ({
        pressure: x.high.slice(),
        ...splitArcs(problem, twoPointFields(problem, lumping, x).arcFlux),
        stored: conductances.map((c, cell) => c * (x.high[cell] - previous[cell] + x.low[cell])),
      });
      const system = { ...assemble(problem), matrix };
      const result = await solveNetworkStep(solver, problem, system, x, recover, context.tolerance);
      return { ...withConsistency(result, lumping), traces: tracesOf(problem, lumping, result) };
    }),
  );
}

/** Each face's pressure lies on the way from its first cell's centre to whatever is beyond. */
function tracesOf(
  { mesh, boundary }: Problem,
  { halves, resistances }: Lumping,
  { pressure, flux }: FlowFields,
): Float64Array {
  const traces = flux.map((outflow, face) => {
    const cell = mesh.faceCells[mesh.faceStart[face]];
    const half = halves[mesh.cellStart[cell] + localFace(mesh, cell, face)];
    return pressure[cell] - outflow * Math.min(Math.max(half, 0), resistances[face]);
  });
  mesh.boundaryFaces.forEach((face, k) => {
    if (boundary.kinds[k] === PRESSURE) traces[face] = boundary.values[k];
  });
  return traces;
}
