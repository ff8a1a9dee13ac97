import { centreValues, measureAll, measuresOf } from '../../analysis/measures.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { flowScale, massDefects } from '../../problem/balance.ts';
import type { PhysicsProblem, PhysicsReport, PhysicsSolution } from '../../problem/physics.ts';
import type { Diagnostic, FlowFields, Problem } from '../../problem/types.ts';
import type { BuiltScene } from '../builder.ts';
import { type Extent, extentOver, type SceneSummary } from '../summary.ts';

/** What `darcylab solve --json` prints for a physics other than Darcy's. */
export interface PhysicsSummary
  extends
    Pick<PhysicsReport, 'physics' | 'boundaries' | 'adaptation'>,
    Pick<
      SceneSummary,
      | 'converged'
      | 'status'
      | 'cells'
      | 'unknowns'
      | 'method'
      | 'backend'
      | 'iterations'
      | 'residual'
      | 'diagnostics'
      | 'seconds'
      | 'notices'
    > {
  readonly totals: Readonly<Record<string, number>>;
  /** Over the centres of the cells: each field's size, with its parts such as `velocity.x`. */
  readonly fields: Readonly<Record<string, Extent & Readonly<Record<string, Extent>>>>;
  /** Where there is a flow: the worst cell's defect over `flowScale`. */
  readonly massImbalance?: number;
}

/** The fluid's flow as Darcy's tools take it: the solution's own, or else the one that drives it. */
export function flowOf(
  built: BuiltScene,
  { darcy, mesh, namedBoundaries }: PhysicsProblem,
  { flow }: PhysicsSolution,
): { problem: Problem; fields: FlowFields } | undefined {
  if (!flow) return darcy && { problem: darcy.problem, fields: darcy.solution };
  const sources = new Float64Array(mesh.cellCount);
  return {
    problem: { ...built.problem, sources, links: [], namedBoundaries, gravity: undefined },
    // Darcy's conditions on the boundary say nothing about this flow.
    fields: { ...flow, linkOutflow: new Float64Array(), leaky: true },
  };
}

export function summarisePhysics(
  built: BuiltScene,
  problem: PhysicsProblem,
  solution: PhysicsSolution,
): PhysicsSummary {
  const { mesh } = problem;
  const { report } = solution;
  const byId = (list: readonly Diagnostic[]): Record<string, number> =>
    Object.fromEntries(list.map(({ id, value }) => [id, value]));
  const fields = report.fields.map((field) => {
    const values = centreValues(mesh, field, solution.fields[field.id]);
    const [[, whole], ...parts] = measuresOf(field, mesh.axes).map(
      (measure) =>
        [measure.id.split('.')[1], extentOver(mesh, measureAll(measure, values))] as const,
    );
    return [field.id, { ...whole, ...Object.fromEntries(parts) }];
  });
  const flow = flowOf(built, problem, solution);
  return {
    physics: report.physics,
    converged: report.status === 'converged',
    status: report.status,
    cells: mesh.cellCount,
    unknowns: report.unknowns,
    method: report.method,
    backend: report.backend,
    iterations: report.iterations,
    residual: report.residual,
    ...(flow && {
      massImbalance:
        maxAbs(massDefects(flow.problem, flow.fields)) /
        (flowScale(flow.problem, flow.fields) || 1),
    }),
    diagnostics: byId(report.diagnostics),
    ...(report.adaptation && { adaptation: report.adaptation }),
    totals: byId(report.totals),
    boundaries: report.boundaries,
    fields: Object.fromEntries(fields),
    seconds: { read: built.seconds, solve: report.seconds },
    notices: [...built.notices, ...report.notices],
  };
}
