import { enrichedRaviartThomas } from '../../../elements/hdiv.ts';
import { dofMap } from '../../../elements/terminals.ts';
import { SparseBuilder } from '../../../linalg/sparse.ts';
import { SourceLoad } from '../../cellwise/loads.ts';
import { product } from '../../higher-order/elimination.ts';
import { MixedCell } from '../../higher-order/equations.ts';
import { cellTables } from '../darcy/cell-tables.ts';
import { type DarcyData, subProblem } from '../darcy/data.ts';
import { neumannProblem } from '../darcy/local-problem.ts';
import { KERNEL_MODE, LOAD_RESPONSE, type LocalJob, type LocalSystem } from '../engine/types.ts';
import { ConstrainedMixedSystem } from './mixed-system.ts';
import type { MixedSpec } from './spaces.ts';

/**
 * The local problem in mixed form, with nothing condensed: σ·n = λ is imposed on the velocity, and
 * the macro cell's block is -(K⁻¹ S(λ), S(μ)) for the basis functions S. Each response is kept as
 * the pressures that it puts on the terminals, as those of the condensed route are.
 */
export function mixedLocal(job: LocalJob<DarcyData & { element: MixedSpec }>): LocalSystem {
  const { mesh, traces, data } = job;
  const family = enrichedRaviartThomas(data.element.traceDegree, data.element.degree);
  const space = dofMap(mesh, family);
  const problem = subProblem(mesh, data);

  // Without sources and wells, the hybrid form has only the terms of the boundary in its load.
  const dry = { ...data, sources: new Float64Array(mesh.cellCount), density: undefined, links: [] };
  const boundary = neumannProblem({ ...job, data: dry }, space);
  // The multipliers, the wells, and a last column for the given flux, whose coefficient is 1.
  const count = traces.count + data.links.length;
  const rim = new SparseBuilder(space.size, count + 1);
  for (let row = 0, k = 0; row < space.size; row++) {
    const { rowStart, columns, values } = boundary.coupling;
    for (; k < rowStart[row + 1]; k++) rim.add(row, columns[k], values[k]);
    if (boundary.load[row] !== 0) rim.add(row, count, -boundary.load[row]);
  }
  const system = new ConstrainedMixedSystem(mesh, data.permeability, family, rim.build());
  const { size, cells } = system;

  const direct = new Float64Array(count * count);
  const traceLoad = new Float64Array(count);
  for (let i = 0; i < traces.count; i++) {
    traceLoad[i] = (boundary.traceLoad?.[i] ?? 0) - system.direct[i * (count + 1) + count];
    for (let j = 0; j < traces.count; j++) {
      direct[i * count + j] =
        system.direct[i * (count + 1) + j] + (boundary.direct?.[i * traces.count + j] ?? 0);
    }
  }
  const source = new SourceLoad(problem, (shape) => family(shape).pressure);
  const load = new Float64Array(size);
  const kernel = system.constants(mesh.cellVolumes, (cell) => {
    source.compute(cell);
    const { element, firstPressure } = cells[cell];
    load.set(source.load.subarray(0, element.pressure.basis.count), firstPressure);
    return source.means;
  });
  data.links.forEach(({ first, count: brood, conductance, pressure }, link) => {
    const column = traces.count + link;
    const volume = mesh.cellVolumes.subarray(first, first + brood).reduce((a, b) => a + b);
    direct[column * (count + 1)] = -1 / conductance;
    traceLoad[column] = pressure;
    for (const { element, firstPressure } of cells.slice(first, first + brood)) {
      for (let a = firstPressure; a < firstPressure + element.pressure.basis.count; a++) {
        system.coupling.add(a, column, kernel.weights[0][a] / volume);
      }
    }
  });
  const coupling = new SparseBuilder(size, count);
  const { rowStart, columns, values } = system.coupling.build();
  for (let row = 0, k = 0; row < size; row++) {
    for (; k < rowStart[row + 1]; k++) {
      if (columns[k] < count) coupling.add(row, columns[k], values[k]);
      else load[row] -= values[k];
    }
  }

  const equations = new MixedCell(problem, family);
  const { tables, record } = cellTables(problem, data.element, equations, space);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    equations.compute(cell);
    record(cell);
  }
  const variables = new Float64Array(size + count + 1);
  const velocity = new Float64Array(equations.velocityWidth);
  const terminals = new Float64Array(space.size);
  return {
    matrix: system.matrix.build(),
    kind: 'indefinite',
    coupling: coupling.build(),
    load,
    direct,
    traceLoad,
    kernel,
    strong: true,
    extra: tables,
    // Darcy's law tested with a face function leaves the pressure at its terminal: Bᵀp - M U.
    expand(unknowns, column) {
      if (column === KERNEL_MODE) return terminals.fill(1);
      variables.fill(0).set(unknowns);
      variables[size + (column === LOAD_RESPONSE ? count : column)] = 1;
      cells.forEach(({ element, mass, firstPressure }, cell) => {
        const { count: n, divergence, points, pressure } = element;
        system.velocities(cell, variables, velocity);
        for (let i = 0; i < points.length; i++) {
          terminals[space.dofs[space.cellStart[cell] + i]] =
            product(divergence, i, n, variables, firstPressure, 1, pressure.basis.count) -
            product(mass, i * n, 1, velocity, 0, 1, n);
        }
      });
      return terminals;
    },
  };
}
