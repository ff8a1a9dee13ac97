import { byDegree, type Family } from '../../../elements/family.ts';
import { lagrange } from '../../../elements/lagrange.ts';
import type { DofMap } from '../../../elements/terminals.ts';
import type { Mesh } from '../../../mesh/types.ts';
import type { Problem } from '../../../problem/types.ts';
import type { CellEquations } from '../../cellwise/system.ts';
import { faceMeans } from '../../conforming/repair.ts';
import { CondensedCell } from '../../hybrid/condensation.ts';
import type { ElementSpec } from './element.ts';

/**
 * What turns the terminals' pressures λ into mean pressures and fluxes, so that a macro cell that
 * has not changed computes no element matrix again. With Q leaving a cell through its well,
 *
 *     mean = shares · λ + offset - resistance Q,    outflow of a side = load - row · λ - share Q.
 */
export interface CellTables {
  readonly space: DofMap;
  /** In the order of `space.dofs`. */
  readonly shares: Float64Array;
  readonly offsets: Float64Array;
  readonly resistances: Float64Array;
  /** For each side in turn: its stiffness, load and share, and its row. */
  readonly sides: Float64Array;
}

export const SIDE_HEADER = 3;

const meansOf: (degree: number) => Family<Float64Array[]> = byDegree((shape, degree) =>
  faceMeans(lagrange(degree))(shape),
);

/** `record` takes each cell in turn, while the equations are at it. */
export function cellTables(
  problem: Problem,
  element: ElementSpec,
  equations: CellEquations,
  space: DofMap,
): { tables: CellTables; record(cell: number): void } {
  const { mesh } = problem;
  const tables = {
    space,
    shares: new Float64Array(space.dofs.length),
    offsets: new Float64Array(mesh.cellCount),
    resistances: new Float64Array(mesh.cellCount),
    sides: new Float64Array(sideNumbers(mesh, space)),
  };
  const { sides } = tables;
  const repair = element.kind === 'primal' && new CondensedCell(problem);
  let at = 0;

  function mixedSides(cell: number, count: number): void {
    const { matrix, load, shares, family } = equations;
    for (const own of family(mesh.cells.shapes[cell]).onFace) {
      for (const i of own) {
        sides[at] += matrix[i * count + i];
        sides[at + 1] += load[i];
        sides[at + 2] += shares[i];
        for (let j = 0; j < count; j++) sides[at + SIDE_HEADER + j] += matrix[i * count + j];
      }
      at += SIDE_HEADER + count;
    }
  }

  /** As the conforming method does: the fluxes of RT0, from the pressure's mean on each face. */
  function repairedSides(cell: number, count: number, condensed: CondensedCell): void {
    const faces = condensed.compute(cell);
    const means = meansOf(element.degree)(mesh.cells.shapes[cell]);
    for (let i = 0; i < faces; i++, at += SIDE_HEADER + count) {
      sides[at] = condensed.matrix[i * faces + i];
      sides[at + 1] = condensed.shares[i] * problem.sources[cell];
      sides[at + 2] = condensed.shares[i];
      for (let k = 0; k < faces; k++) {
        const entry = condensed.matrix[i * faces + k];
        for (let j = 0; j < count; j++) sides[at + SIDE_HEADER + j] += entry * means[k][j];
      }
    }
  }

  return {
    tables,
    record(cell) {
      const first = space.cellStart[cell];
      const count = space.cellStart[cell + 1] - first;
      for (let i = 0; i < count; i++) tables.shares[first + i] = equations.shares[i];
      tables.offsets[cell] = equations.offset;
      tables.resistances[cell] = equations.resistance;
      if (repair) repairedSides(cell, count, repair);
      else mixedSides(cell, count);
    },
  };
}

function sideNumbers({ cellCount, cellStart }: Mesh, space: DofMap): number {
  let total = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const count = space.cellStart[cell + 1] - space.cellStart[cell];
    total += (cellStart[cell + 1] - cellStart[cell]) * (SIDE_HEADER + count);
  }
  return total;
}
