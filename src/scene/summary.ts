import { effectivePermeability } from '../analysis/effective-permeability.ts';
import type { Mesh } from '../mesh/types.ts';
import type { Solution, SolveReport } from '../problem/types.ts';
import { type WellResult, wellResult } from './build/wells.ts';
import type { BuiltScene } from './builder.ts';
import { type FractureResult, fractureResults } from './fracture-results.ts';
import type { UnitSystem } from './units.ts';

/** Over the cells; the mean is weighted by volume. */
export interface Extent {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
}

/** What `darcylab solve --json` prints. Every quantity is in the scene's units. */
export interface SceneSummary extends Pick<
  SolveReport,
  | 'status'
  | 'method'
  | 'backend'
  | 'backendReason'
  | 'unknowns'
  | 'iterations'
  | 'residual'
  | 'massImbalance'
  | 'inflow'
  | 'outflow'
  | 'flow'
  | 'time'
  | 'adaptation'
  | 'notices'
> {
  readonly converged: boolean;
  readonly cells: number;
  readonly units: UnitSystem;
  readonly pressure: Extent;
  /** The method's own figures, by id. */
  readonly diagnostics: Readonly<Record<string, number>>;
  /** Of fractures in a box that is set up as a permeameter: the K of rock that would pass as much. */
  readonly equivalentPermeability?: number;
  readonly wells: readonly WellResult[];
  /** Present if the scene has any. `cells` and `pressure` are of the rock alone. */
  readonly fractures?: readonly FractureResult[];
  /** `read` runs from the scene to mesh and K in memory, and `solve` from there. */
  readonly seconds: { readonly read: number; readonly solve: number };
}

export function summarise(built: BuiltScene, solution: Solution): SceneSummary {
  const { report, pressure } = solution;
  const { mesh } = built.problem;
  const { effective } = mesh.sheets
    ? effectivePermeability(built.problem, solution.flux, !!report.time)
    : {};
  return {
    converged: report.status === 'converged',
    status: report.status,
    cells: mesh.cellCount,
    unknowns: report.unknowns,
    method: report.method,
    backend: report.backend,
    backendReason: report.backendReason,
    iterations: report.iterations,
    residual: report.residual,
    massImbalance: report.massImbalance,
    diagnostics: Object.fromEntries(report.diagnostics.map(({ id, value }) => [id, value])),
    units: built.units.id,
    flow: report.flow,
    inflow: report.inflow,
    outflow: report.outflow,
    pressure: extentOver(mesh, pressure),
    ...(effective !== undefined && { equivalentPermeability: effective / built.units.mobility }),
    ...(report.adaptation && { adaptation: report.adaptation }),
    ...(report.time && { time: report.time }),
    wells: built.wells.map((well) => wellResult(well, built.problem, solution)),
    ...(built.problem.fractures && { fractures: fractureResults(built.problem, solution) }),
    seconds: { read: built.seconds, solve: report.seconds },
    notices: [...built.notices, ...report.notices],
  };
}

export function extentOver({ cellVolumes, cellCount }: Mesh, values: Float64Array): Extent {
  let [min, max, integral, volume] = [Infinity, -Infinity, 0, 0];
  for (let cell = 0; cell < cellCount; cell++) {
    if (values[cell] < min) min = values[cell];
    if (values[cell] > max) max = values[cell];
    integral += values[cell] * cellVolumes[cell];
    volume += cellVolumes[cell];
  }
  return { min, max, mean: integral / volume };
}
