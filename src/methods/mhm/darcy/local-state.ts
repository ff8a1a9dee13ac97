import { combine } from '../engine/condense.ts';
import type { CellTables } from './cell-tables.ts';
import type { DarcyRun } from './solve.ts';

/** The solution in one macro cell, on its sub-mesh. */
export interface LocalState {
  readonly tables: CellTables;
  /** The macro cell's constant. It is kept apart, so that a tiny drop in pressure keeps its digits. */
  readonly constant: number;
  /** The pressure of each terminal and the mean of each cell, both less the constant. */
  readonly field: Float64Array;
  readonly means: Float64Array;
  /** What leaves each cell through a well. */
  readonly leaks: Float64Array;
}

/** `correction` is added to the terminals' pressures. */
export function localState(run: DarcyRun, macro: number, correction?: Float64Array): LocalState {
  const { solution, data } = run;
  const { sub, traces } = solution.skeleton.local(macro);
  const local = solution.locals[macro];
  const tables = local.extra as CellTables;
  const coefficients = solution.coefficients(macro);
  const field = combine(local, coefficients.subarray(0, -1));
  correction?.forEach((value, i) => (field[i] += value));

  const { cellVolumes } = sub.mesh;
  const leaks = new Float64Array(cellVolumes.length);
  data[macro].links.forEach(({ first, count }, link) => {
    const rate =
      coefficients[traces.count + link] / run.problem.mesh.cellVolumes[sub.parents[first]];
    for (let cell = first; cell < first + count; cell++) leaks[cell] = rate * cellVolumes[cell];
  });
  const means = cellMeans(tables, field);
  for (let cell = 0; cell < means.length; cell++) {
    means[cell] += tables.offsets[cell] - tables.resistances[cell] * leaks[cell];
  }
  return { tables, constant: coefficients[coefficients.length - 1], field, means, leaks };
}

/** The mean pressure of each cell without sources or wells, from that of its terminals. */
export function cellMeans({ space, shares }: CellTables, field: Float64Array): Float64Array {
  const { cellStart, dofs } = space;
  const means = new Float64Array(cellStart.length - 1);
  for (let cell = 0, at = 0; cell < means.length; cell++) {
    let sum = 0;
    for (const end = cellStart[cell + 1]; at < end; at++) sum += shares[at] * field[dofs[at]];
    means[cell] = sum;
  }
  return means;
}
