import { type DofMap, dofMap } from '../../../elements/terminals.ts';
import { SparseBuilder } from '../../../linalg/sparse.ts';
import { FLUX } from '../../../problem/types.ts';
import { addTraceCoupling } from '../engine/coupling.ts';
import { addTraceMoments } from '../engine/traces.ts';
import type { LocalJob, LocalSystem } from '../engine/types.ts';
import { cellTables } from './cell-tables.ts';
import { type DarcyData, forEachBoundaryPatch, subProblem } from './data.ts';
import { equationsOf, terminalsOf } from './element.ts';

export async function darcyLocal(job: LocalJob<DarcyData>): Promise<LocalSystem> {
  const { recursion, element } = job.data;
  if (recursion) return (await import('./recursive.ts')).recursiveLocal(job, recursion);
  return neumannProblem(job, dofMap(job.mesh, terminalsOf(element)));
}

/**
 * The Neumann problem of a macro cell, for the pressures at its elements' terminals: nodes of a
 * primal element, and points of the faces of a mixed one, whose normal flux is then λ exactly.
 * Each well adds a column, its rate, so that the kernel is the constants in every macro cell.
 */
export function neumannProblem(job: LocalJob<DarcyData>, space: DofMap): LocalSystem {
  const { mesh, traces, data } = job;
  const { size, cellStart, dofs } = space;
  const problem = subProblem(mesh, data);
  const equations = equationsOf(problem, data.element);
  const { tables, record } = cellTables(problem, data.element, equations, space);
  const matrix = new SparseBuilder(size, size, dofs.length * equations.shares.length);
  const [load, volumes] = [new Float64Array(size), new Float64Array(size)];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const count = equations.compute(cell);
    const first = cellStart[cell];
    record(cell);
    for (let i = 0; i < count; i++) {
      const row = dofs[first + i];
      load[row] += equations.load[i];
      volumes[row] += equations.shares[i] * mesh.cellVolumes[cell];
      for (let j = 0; j < count; j++) {
        matrix.add(row, dofs[first + j], equations.matrix[i * count + j]);
      }
    }
  }

  const columns = traces.count + data.links.length;
  const coupling = new SparseBuilder(size, columns, 8 * traces.active.length);
  const [direct, traceLoad] = [new Float64Array(columns ** 2), new Float64Array(columns)];
  addTraceCoupling(mesh, equations.family, traces, coupling.add.bind(coupling), space);
  data.links.forEach(({ first, count, conductance, pressure }, link) => {
    const column = traces.count + link;
    const volume = mesh.cellVolumes.subarray(first, first + count).reduce((a, b) => a + b);
    direct[column * (columns + 1)] = -1 / conductance;
    traceLoad[column] = pressure;
    for (let cell = first; cell < first + count; cell++) {
      const part = mesh.cellVolumes[cell] / volume;
      direct[column * (columns + 1)] -= part * part * tables.resistances[cell];
      traceLoad[column] -= part * tables.offsets[cell];
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
        coupling.add(dofs[at], column, part * tables.shares[at]);
      }
    }
  });

  const trace = equations.shares.slice();
  forEachBoundaryPatch(traces, data, (patch, kind, given, resistance) => {
    const { cell, localFace, active, weights, locals, values } = patch;
    const element = equations.family(mesh.cells.shapes[cell]);
    if (kind !== FLUX) addTraceMoments(patch, given, traceLoad);
    weights.forEach((weight, q) => {
      if (kind === FLUX && given[q] !== 0) {
        element.trace(localFace, locals.subarray(3 * q, 3 * q + 3), trace);
        for (const i of element.onFace[localFace]) {
          load[dofs[cellStart[cell] + i]] -= weight * given[q] * trace[i];
        }
      }
      // Robin's condition: p - resistance × outflow is the pressure outside.
      for (let i = 0, at = q * active.length; resistance > 0 && i < active.length; i++) {
        const drop = resistance * weight * values[at + i];
        active.forEach((j, k) => (direct[active[i] * columns + j] -= drop * values[at + k]));
      }
    });
  });

  return {
    matrix: matrix.build(),
    kind: 'definite',
    coupling: coupling.build(),
    load,
    direct,
    traceLoad,
    kernel: { modes: [new Float64Array(size).fill(1)], weights: [volumes] },
    extra: tables,
  };
}
