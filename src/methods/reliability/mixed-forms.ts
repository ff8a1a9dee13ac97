import { LocalMass } from '../../elements/mass-matrix.ts';
import { SplitVector } from '../../linalg/network-system.ts';
import { multiplyTransposed, SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';
import { addScaled } from '../../linalg/vector.ts';
import { massDefects, massImbalance } from '../../problem/balance.ts';
import type { Advance, StepProblem, StepResult } from '../../problem/time.ts';
import type { FlowFields, MethodContext, Problem } from '../../problem/types.ts';
import { imposeFluxes, listOutlets, splitArcs } from '../dual-graph/arcs.ts';
import { assembleMixed, DarcyMisfit, type MixedSystem } from '../dual-graph/mixed-system.ts';
import { ROOT } from '../dual-graph/tree.ts';
import { saddlePointMatrix } from '../saddle-point/system.ts';
import { cellResiduals, forecast, joinFindings } from './diagnostics.ts';
import { PlainSolver } from './plain-solver.ts';

/**
 * The unhybridised equations for the free fluxes u and the rise δ in pressure over a step:
 *
 *     M u - divᵀ δ = drops,    div u + C δ = -defects
 *
 * C is the storage over the step's length. The right-hand sides are what `start` leaves unmet.
 */
export interface MixedLoads {
  readonly drops: Float64Array;
  readonly defects: Float64Array;
  /** The given fluxes with `u` on the free arcs. */
  fluxes(u: Float64Array): Omit<FlowFields, 'pressure'>;
}

export function mixedLoads(
  system: MixedSystem,
  problem: Problem,
  start?: Float64Array,
): MixedLoads {
  const { freeArcs, tail } = system;
  const given = new Float64Array(tail.length);
  imposeFluxes(problem, given);
  const pressure = new SplitVector(problem.mesh.cellCount);
  if (start) pressure.high.set(start);
  const misfit = new DarcyMisfit({ ...system, problem, outlets: listOutlets(problem) });
  misfit.evaluate(given, pressure);
  return {
    drops: Float64Array.from(freeArcs, (arc) => misfit.residual[arc]),
    defects: massDefects(problem, splitArcs(problem, given)),
    fluxes(u) {
      const arcFlux = given.slice();
      freeArcs.forEach((arc, k) => (arcFlux[arc] = u[k]));
      return splitArcs(problem, arcFlux);
    },
  };
}

/** M on the free arcs, plus divᵀ C⁻¹ div if the conductances C are given. */
export function fluxMatrix(system: MixedSystem, conductances?: Float64Array): SparseMatrix {
  const { resistance, freeArcs, tail } = system;
  const unknownOf = new Int32Array(tail.length).fill(-1);
  freeArcs.forEach((arc, unknown) => (unknownOf[arc] = unknown));
  const builder = new SparseBuilder(freeArcs.length);
  freeArcs.forEach((arc, row) => {
    for (let k = resistance.rowStart[arc]; k < resistance.rowStart[arc + 1]; k++) {
      const column = unknownOf[resistance.columns[k]];
      if (column >= 0) builder.add(row, column, resistance.values[k]);
    }
  });
  if (!conductances) return builder.build();
  const { rowStart, columns, values } = divergenceMatrix(system);
  conductances.forEach((conductance, cell) => {
    for (let a = rowStart[cell]; a < rowStart[cell + 1]; a++) {
      for (let b = rowStart[cell]; b < rowStart[cell + 1]; b++) {
        builder.add(columns[a], columns[b], (values[a] * values[b]) / conductance);
      }
    }
  });
  return builder.build();
}

/** From the free arcs to the cells. */
export function divergenceMatrix({ problem, freeArcs, tail, head }: MixedSystem): SparseMatrix {
  const builder = new SparseBuilder(problem.mesh.cellCount, freeArcs.length);
  freeArcs.forEach((arc, unknown) => {
    builder.add(tail[arc], unknown, 1);
    if (head[arc] !== ROOT) builder.add(head[arc], unknown, -1);
  });
  return builder.build();
}

/** The pressure on each face, by Darcy's law in its first cell. */
export function tracesOf({ mesh, permeability }: Problem, fields: FlowFields): Float64Array {
  const { cellStart, cellFaces, faceSign } = mesh;
  const mass = new LocalMass(mesh, permeability);
  const traces = new Float64Array(mesh.faceCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const first = cellStart[cell];
    const size = mass.compute(cell);
    for (let i = 0; i < size; i++) {
      if (faceSign[first + i] < 0) continue;
      let drop = 0;
      for (let j = 0; j < size; j++) {
        drop += mass.matrix[i * size + j] * faceSign[first + j] * fields.flux[cellFaces[first + j]];
      }
      traces[cellFaces[first + i]] = fields.pressure[cell] - drop;
    }
  }
  return traces;
}

/** Algorithm 2.10 of Hoteit, Erhel, Mosé, Philippe and Ackerer: δ is eliminated, which needs C > 0. */
export async function prepareFluxSchur(
  first: StepProblem,
  context: MethodContext,
): Promise<Advance> {
  const system = assembleMixed(first);
  const { conductances } = first.step;
  const divergence = divergenceMatrix(system);
  const solver = await PlainSolver.open(fluxMatrix(system, conductances), true, context);
  const known = joinFindings(solver, forecast(first));
  const u = new Float64Array(system.freeArcs.length);
  const pull = new Float64Array(u.length);
  return async (problem) => {
    const { previous } = problem.step;
    const { drops, defects, fluxes } = mixedLoads(system, problem, previous);
    multiplyTransposed(
      divergence,
      defects.map((defect, cell) => defect / conductances[cell]),
      pull,
    );
    addScaled(drops, -1, pull);
    const outcome = await solver.solve(drops, u);
    const flows = fluxes(u);
    const stored = massDefects(problem, flows).map((defect) => -defect);
    const pressure = stored.map((rate, cell) => previous[cell] + rate / conductances[cell]);
    const fields = { pressure, ...flows, stored };
    const findings = joinFindings(cellResiduals(problem, fields), known);
    return { ...fields, traces: tracesOf(problem, fields), ...outcome, ...findings };
  };
}

/** Their equations 2.26 and 2.28: both unknowns at once. */
export async function prepareIndefinite(
  first: Problem,
  context: MethodContext,
): Promise<(problem: Problem) => Promise<StepResult>> {
  const system = assembleMixed(first);
  const matrix = saddlePointMatrix(system, first.step?.conductances);
  const solver = await PlainSolver.open(matrix, false, context);
  const known = joinFindings(solver, forecast(first));
  const x = new Float64Array(matrix.rowCount);
  const rise = x.subarray(system.freeArcs.length);
  return async (problem) => {
    const { step } = problem;
    const { drops, defects, fluxes } = mixedLoads(system, problem, step?.previous);
    const b = new Float64Array(x.length);
    b.set(drops);
    b.set(defects, drops.length);
    const current = (): FlowFields => ({
      pressure: rise.map((delta, cell) => delta + (step?.previous[cell] ?? 0)),
      ...fluxes(x),
      stored: step?.conductances.map((conductance, cell) => conductance * rise[cell]),
    });
    const outcome = await solver.solve(
      b,
      x,
      () => massImbalance(problem, current()) <= context.tolerance,
    );
    const fields = current();
    const findings = joinFindings(cellResiduals(problem, fields), known);
    return { ...fields, traces: step && tracesOf(problem, fields), ...outcome, ...findings };
  };
}
