import { maxAbs } from '../../../linalg/vector.ts';
import { massDefects, totalFlows } from '../../../problem/balance.ts';
import type { MacroField, SkeletonValues } from '../../../problem/skeleton.ts';
import {
  type FlowFields,
  type MethodResult,
  type NamedField,
  NODE_PRESSURE,
  type Problem,
} from '../../../problem/types.ts';
import { arcCount, imposeFluxes, splitArcs } from '../../dual-graph/arcs.ts';
import { conductorTree } from '../../dual-graph/conductor-tree.ts';
import { restoreBalance } from '../../dual-graph/tree.ts';
import { linksByCell } from '../../hybrid/condensation.ts';
import { solutionSkeleton } from '../engine/outline.ts';
import type { CellTables } from './cell-tables.ts';
import { addInnerFluxes, addSkeletonFluxes } from './fluxes.ts';
import { multiscaleInterior } from './interior.ts';
import { cellMeans, localState, type LocalState } from './local-state.ts';
import type { DarcyRun } from './solve.ts';

/** Cells that balance to this share of the inflow are taken to miss by rounding alone. */
const ROUNDING = 1e-4;

export interface FieldOptions {
  /** To add to each macro cell's terminals, and to the flux of each micro face. */
  readonly corrections?: readonly Float64Array[];
  readonly extraFlux?: Float64Array;
  readonly skeletonValues?: readonly SkeletonValues[];
}

/** The solution on the problem's own mesh. */
export function darcyFields(run: DarcyRun, options: FieldOptions = {}): FlowFields {
  const { problem, solution, element } = run;
  const { mesh } = problem;
  const { skeleton } = solution;
  const arcFlux = new Float64Array(arcCount(problem));
  if (options.extraFlux) arcFlux.set(options.extraFlux);
  const [means, pressure, leaks, coarse, fromFaces, fromLoad] = Array.from(
    { length: 6 },
    () => new Float64Array(mesh.cellCount),
  );
  let refined = false;
  const states = solution.locals.map(({ particular }, macro) => {
    const state = localState(run, macro, options.corrections?.[macro]);
    const { sub } = skeleton.local(macro);
    const { parents } = sub;
    const loaded = cellMeans(state.tables, particular);
    for (let cell = 0; cell < parents.length; cell++) {
      const share = sub.mesh.cellVolumes[cell] / mesh.cellVolumes[parents[cell]];
      means[parents[cell]] += share * state.means[cell];
      fromLoad[parents[cell]] += share * (loaded[cell] + state.tables.offsets[cell]);
      leaks[parents[cell]] += state.leaks[cell];
    }
    const { members } = skeleton.partition.cells[macro];
    const volume = members.reduce((sum, cell) => sum + mesh.cellVolumes[cell], 0);
    const [mean, loadMean] = [means, fromLoad].map(
      (field) => members.reduce((sum, c) => sum + mesh.cellVolumes[c] * field[c], 0) / volume,
    );
    for (const cell of members) {
      pressure[cell] = state.constant + means[cell];
      coarse[cell] = state.constant + mean;
      fromLoad[cell] -= loadMean;
      fromFaces[cell] = means[cell] - mean - fromLoad[cell];
    }
    addSkeletonFluxes(run, macro, arcFlux);
    addInnerFluxes(mesh, sub, state, arcFlux);
    refined ||= sub.level > 0;
    return state;
  });

  imposeFluxes(problem, arcFlux);
  const linkOf = linksByCell(problem);
  problem.links.forEach(({ cell, conductance, pressure: outside }, k) => {
    const all = linkOf(cell) ?? { conductance, pressure: outside };
    const excess = leaks[cell] / all.conductance + (all.pressure - outside);
    arcFlux[mesh.fluxCount + k] = conductance * excess;
  });
  const fields =
    element.kind === 'mixed'
      ? rebalanced(problem, pressure, arcFlux)
      : { pressure, ...splitArcs(problem, arcFlux) };

  const named: NamedField[] = [
    {
      id: 'coarsePressure',
      label: 'Coarse part p₀',
      at: 'cell',
      values: coarse,
      quantity: 'pressure',
    },
    { id: 'facePart', label: 'Part driven by faces', at: 'cell', values: fromFaces },
    { id: 'sourcePart', label: 'Part driven by sources', at: 'cell', values: fromLoad },
  ];
  if (element.kind === 'primal' && !refined) named.push(nodePressures(run, states));
  return {
    ...fields,
    named,
    ...((element.degree > 0 || refined) && { interior: multiscaleInterior(run, states, means) }),
    skeleton: solutionSkeleton(
      solution,
      (macro, field) => atCorners(run, macro, field),
      options.skeletonValues,
    ),
  };
}

/** The fields, with the mass defects drained away if they are only what rounding leaves. */
function rebalanced(problem: Problem, pressure: Float64Array, arcFlux: Float64Array): FlowFields {
  const fields = { pressure, ...splitArcs(problem, arcFlux) };
  const defect = maxAbs(massDefects(problem, fields));
  if (defect > 0 && defect < ROUNDING * totalFlows(problem, fields).inflow) {
    restoreBalance(problem, conductorTree(problem), arcFlux);
  }
  return fields;
}

/** A primal pressure's own values at the corners of its cells; a mixed one's mean in each. */
function atCorners(run: DarcyRun, macro: number, field: Float64Array): Omit<MacroField, 'mesh'> {
  const { nodes, nodeStart } = run.solution.skeleton.local(macro).sub.mesh.cells;
  const tables = run.solution.locals[macro].extra as CellTables;
  const { cellStart, dofs } = tables.space;
  const means = run.element.kind === 'mixed' && cellMeans(tables, field);
  const values = new Float64Array(nodes.length);
  for (let cell = 0, k = 0; k < nodes.length; cell++) {
    for (let at = cellStart[cell]; k < nodeStart[cell + 1]; k++, at++) {
      values[k] = means ? means[cell] : field[dofs[at]];
    }
  }
  return { components: 1, values };
}

/** On the skeleton, where the pressure jumps, the mean over the cells round each node. */
function nodePressures(run: DarcyRun, states: readonly LocalState[]): NamedField {
  const { nodeCount, cells } = run.problem.mesh;
  const [values, counts] = [new Float64Array(nodeCount), new Int32Array(nodeCount)];
  states.forEach(({ field, constant }, macro) => {
    const corners = atCorners(run, macro, field).values;
    let at = 0;
    for (const cell of run.solution.skeleton.partition.cells[macro].members) {
      for (let k = cells.nodeStart[cell]; k < cells.nodeStart[cell + 1]; k++) {
        values[cells.nodes[k]] += constant + corners[at++];
        counts[cells.nodes[k]]++;
      }
    }
  });
  for (let node = 0; node < nodeCount; node++) values[node] /= counts[node];
  return {
    id: NODE_PRESSURE,
    label: 'Pressure at nodes',
    at: 'node',
    values,
    quantity: 'pressure',
  };
}

/** The worst macro cell's mass defect over the total inflow. */
export function macroImbalance({ problem, solution }: DarcyRun, fields: FlowFields): number {
  const { macroOf, cells } = solution.skeleton.partition;
  const defects = massDefects(problem, fields);
  const sums = new Float64Array(cells.length);
  for (let cell = 0; cell < macroOf.length; cell++) sums[macroOf[cell]] += defects[cell];
  const worst = maxAbs(sums);
  return worst && worst / totalFlows(problem, fields).inflow;
}

/** What a method returns. It has converged if the macro cells balance to the tolerance. */
export function darcyResult(
  run: DarcyRun,
  tolerance: number,
  fields: FlowFields = darcyFields(run),
): MethodResult {
  const { unknowns, residual, locals, solved, workers } = run.solution;
  const imbalance = macroImbalance(run, fields);
  const localUnknowns = locals.reduce((sum, { particular }) => sum + particular.length, 0);
  return {
    ...fields,
    status: Math.max(residual, imbalance) <= tolerance ? 'converged' : 'stalled',
    unknowns,
    iterations: 0,
    gpuIterations: 0,
    history: [residual],
    residual,
    notices: [],
    diagnostics: [
      { id: 'macroCells', label: 'Macro cells', value: locals.length },
      { id: 'localUnknowns', label: 'Unknowns of all local problems', value: localUnknowns },
      { id: 'localSolves', label: 'Local problems solved afresh', value: solved },
      { id: 'workers', label: 'Worker threads', value: workers },
      { id: 'macroImbalance', label: 'Imbalance of macro cells', value: imbalance },
    ],
  };
}
