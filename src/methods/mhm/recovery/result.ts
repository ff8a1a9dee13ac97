import { formatCount } from '../../../core/format.ts';
import { resolveOptions } from '../../../core/options.ts';
import { CellMap } from '../../../mesh/mapping.ts';
import { sumOfSizes } from '../../../linalg/vector.ts';
import { totalFlows } from '../../../problem/balance.ts';
import type { MethodContext, MethodResult, NamedField, Problem } from '../../../problem/types.ts';
import { rt2 } from '../../higher-order/method.ts';
import { outerFields } from '../../nested/fields.ts';
import type { Nest } from '../../nested/nest.ts';
import { ESTIMATE } from '../adaptivity.ts';
import { darcyFields, darcyResult } from '../darcy/fields.ts';
import { estimateValues } from '../stepping.ts';
import { faceFluxes, normalJumps } from './recover.ts';
import { interiorOf, type RecoveredRun } from './run.ts';
import { pullBack } from './tables.ts';

/** The problem on the local problems' triangles. It has no nest if those are the user's own cells. */
export interface FineProblem {
  readonly problem: Problem;
  readonly parents: Int32Array;
  readonly nest?: Nest;
  readonly wellOf: readonly number[];
}

export function recoveredResult(
  problem: Problem,
  { problem: { mesh }, parents, nest, wellOf }: FineProblem,
  { pressure, recovered, raw, estimate }: RecoveredRun,
  { options, tolerance }: MethodContext,
  error?: number,
): MethodResult {
  const { run, tables } = pressure;
  const isRaw = options.velocity === 'raw';
  const drawn = darcyFields(run);
  const { linkOutflow, skeleton } = drawn;
  const balanced = {
    pressure: drawn.pressure,
    flux: faceFluxes(mesh, tables.element, recovered),
    linkOutflow,
  };
  const report = darcyResult(run, tolerance, balanced);
  const own = {
    ...balanced,
    ...(isRaw && { flux: faceFluxes(mesh, tables.element, raw), leaky: true }),
    interior: interiorOf(pressure, isRaw ? undefined : recovered),
  };

  const { cellCount } = problem.mesh;
  const { macroOf } = run.solution.skeleton.partition;
  const outerMacro = new Int32Array(cellCount);
  const jumps = new Float64Array(cellCount);
  normalJumps(mesh, tables.element, isRaw ? raw : recovered).forEach((jump, cell) => {
    jumps[parents[cell]] += jump;
    outerMacro[parents[cell]] = macroOf[cell];
  });
  /** A cell that holds several macro cells shows the largest. */
  function onCells(id: string, label: string, terms: Float64Array): NamedField {
    const values = new Float64Array(cellCount);
    parents.forEach(
      (parent, cell) => (values[parent] = Math.max(values[parent], terms[macroOf[cell]])),
    );
    return { id, label, at: 'cell', values };
  }
  const { inflow } = totalFlows(run.problem, balanced);
  const errors =
    error === undefined
      ? []
      : [
          { id: 'error', label: 'Error against RT2', value: error },
          { id: 'effectivity', label: 'Estimate over that error', value: estimate.total / error },
        ];
  return {
    ...report,
    ...own,
    ...(nest && outerFields(problem, nest, own, wellOf)),
    named: [
      onCells(ESTIMATE, 'Estimated error', estimate.indicators),
      onCells('eta1', 'η₁, from Darcy’s law', estimate.eta1),
      onCells('eta2', 'η₂, from the jumps in pressure', estimate.eta2),
      onCells('eta3', 'η₃, from the cells’ imbalance', estimate.eta3),
      {
        id: 'normalJump',
        label: 'Jumps of the normal flux',
        at: 'cell',
        values: jumps,
        quantity: 'rate',
      },
    ],
    skeleton: skeleton && {
      ...skeleton,
      outline: { ...skeleton.outline, macroOf: outerMacro },
      values: estimateValues(skeleton.outline, estimate),
    },
    diagnostics: [
      ...errors,
      {
        id: 'normalJump',
        label: 'All jumps of the flux, over the inflow',
        value: inflow && sumOfSizes(jumps) / (2 * inflow),
      },
      ...(report.diagnostics ?? []),
    ],
    notices:
      estimate.concave === 0
        ? []
        : [
            `The estimate is no guaranteed bound: ${formatCount(estimate.concave)} of the macro cells are not convex.`,
          ],
  };
}

/** The broken energy norm of the gap between the primal solution and RT2 on the same triangles. */
export async function referenceError(
  { pressure }: RecoveredRun,
  context: MethodContext,
): Promise<number> {
  const { problem } = pressure.run;
  const { points, weights } = pressure.tables;
  const { interior } = await rt2.solve(problem, {
    ...context,
    options: resolveOptions(rt2.options, { preconditioner: 'direct' }),
    memory: undefined,
    wantsIterate: () => false,
  });
  const map = new CellMap(problem.mesh);
  const [velocity, gaps] = [new Float64Array(3), new Float64Array(2 * weights.length)];
  let sum = 0;
  for (let cell = 0; cell < problem.mesh.cellCount; cell++) {
    map.moveTo(cell);
    pressure.moveTo(cell);
    for (let q = 0; q < weights.length; q++) {
      interior?.velocity(map, cell, points[q], velocity);
      pullBack(map, problem.mesh.axes, velocity, gaps, 2 * q);
      for (const at of [2 * q, 2 * q + 1]) gaps[at] -= pressure.raw[at];
    }
    sum += pressure.energy(gaps);
  }
  return Math.sqrt(sum);
}
