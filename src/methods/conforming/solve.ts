import { crouzeixRaviart, lagrange } from '../../elements/lagrange.ts';
import type { SplitVector } from '../../linalg/network-system.ts';
import {
  FLUX,
  type MethodContext,
  type MethodResult,
  NODE_PRESSURE,
  type Problem,
} from '../../problem/types.ts';
import { recoverCells } from '../cellwise/recovery.ts';
import { withMeanPermeability } from '../cellwise/rock-within.ts';
import { assembleCells, type CellSystem, describeSystem } from '../cellwise/system.ts';
import { imposeFluxes } from '../dual-graph/arcs.ts';
import { type ArcFields, solveOnce } from '../network/solve-once.ts';
import { GalerkinCell, nodalInterior } from './equations.ts';
import { FluxRepair } from './repair.ts';

export function solveConforming(problem: Problem, context: MethodContext): Promise<MethodResult> {
  const equations = new GalerkinCell(problem, lagrange(Number(context.options.degree)));
  const system = assembleCells(problem, equations);
  const sealed = context.options.walls === 'sealed';
  const recover = (x: SplitVector): ArcFields =>
    conformingFields(problem, equations, system, x, sealed);
  return solveOnce(
    problem,
    { ...describeSystem(problem, system), conservative: false, recover },
    context,
  );
}

/** Pressures, repaired fluxes and diagnostics, from the unknowns. */
export function conformingFields(
  problem: Problem,
  equations: GalerkinCell,
  system: CellSystem,
  x: SplitVector,
  sealed: boolean,
): ArcFields {
  const { mesh, boundary } = problem;
  const { space, terminals } = system.numbering;
  const { nodes, nodeStart } = mesh.cells;
  const width = equations.shares.length;
  const rises = new Float64Array(width * mesh.cellCount);
  const atNodes = new Float64Array(mesh.nodeCount).fill(NaN);
  /** What leaves the domain at each degree of freedom: inside, only the solver's residual. */
  const reactions = new Float64Array(space.size);
  const repair = new FluxRepair(problem, equations.family);
  const { pressure, arcFlux } = recoverCells(problem, equations, system, x, (cell, state) => {
    rises.set(state.rises, width * cell);
    repair.add(cell, state);
    for (let at = space.cellStart[cell], i = 0; at < space.cellStart[cell + 1]; at++, i++) {
      reactions[space.dofs[at]] += state.outflows[i];
      if (nodeStart[cell] + i >= nodeStart[cell + 1]) continue;
      const unknown = terminals[at];
      atNodes[nodes[nodeStart[cell] + i]] = unknown >= 0 ? x.high[unknown] : system.fixed[~unknown];
    }
  });
  arcFlux.set(repair.flux);

  const inward = (sum: number, outflow: number): number => sum + Math.max(0, -outflow);
  const inflow =
    reactions.reduce(inward, 0) +
    arcFlux.subarray(mesh.faceCount).reduce(inward, 0) +
    problem.sources.reduce((sum, source) => inward(sum, -source), 0);
  const wallLeak = mesh.boundaryFaces.reduce(
    (sum, face, k) =>
      boundary.kinds[k] === FLUX ? sum + Math.abs(arcFlux[face] - boundary.values[k]) : sum,
    0,
  );
  if (sealed) imposeFluxes(problem, arcFlux);
  return {
    pressure,
    arcFlux,
    leaky: !sealed,
    interior: nodalInterior(problem, equations.family, rises, width),
    named: [
      {
        id: NODE_PRESSURE,
        label: 'Pressure at nodes',
        at: 'node',
        values: atNodes,
        quantity: 'pressure',
      },
    ],
    diagnostics: [
      { id: 'weakInflow', label: 'Inflow by the weak form', value: inflow },
      { id: 'wallLeak', label: 'Leak at walls', value: wallLeak },
    ],
  };
}

/** Each row's residual is a face's jump in flux, so the cells' own residuals are fluxes that balance. */
export function solveCrouzeixRaviart(
  given: Problem,
  context: MethodContext,
): Promise<MethodResult> {
  const problem = context.options.sampling === 'averaged' ? withMeanPermeability(given) : given;
  const equations = new GalerkinCell(problem, crouzeixRaviart);
  const system = assembleCells(problem, equations);
  const width = equations.shares.length;
  function recover(x: SplitVector): ArcFields {
    const rises = new Float64Array(width * problem.mesh.cellCount);
    return {
      ...recoverCells(problem, equations, system, x, (cell, state) =>
        rises.set(state.rises, width * cell),
      ),
      interior: nodalInterior(problem, crouzeixRaviart, rises, width),
    };
  }
  return solveOnce(
    problem,
    { ...describeSystem(problem, system), conservative: true, recover },
    context,
  );
}
