import type { CellLink, Problem } from '../../../../problem/types.ts';
import type { DarcySetup } from '../../darcy/solve.ts';
import type { Skeleton } from '../../engine/types.ts';
import type { Foliage } from './cell-tree.ts';

/** Each link as one in every leaf of its cell, with the conductance shared out by area. */
export function leafWells(problem: Problem, { mesh, leaves }: Foliage): CellLink[][] {
  return problem.links.map(({ cell, conductance, pressure }) => {
    const perArea = conductance / problem.mesh.cellVolumes[cell];
    return leaves.flatMap(({ root }, leaf) =>
      root === cell
        ? [{ cell: leaf, conductance: perArea * mesh.cellVolumes[leaf], pressure }]
        : [],
    );
  });
}

/**
 * Makes the leaves of a well's cell draw at one rate per area. The well then sees their mean
 * pressure and spreads its rate evenly, as it did before the cell was cut: its index stays right.
 */
export function evenDraw(
  wells: readonly CellLink[][],
  { partition, local }: Skeleton,
): Pick<DarcySetup, 'constraintCount' | 'terms'> {
  const { cellVolumes } = partition.mesh;
  const byCell = new Map(wells.map((links) => [links[0].cell, links.slice(1)]));
  const pairs = [...byCell].flatMap(([first, rest]) => rest.map(({ cell }) => [first, cell]));
  return {
    constraintCount: pairs.length,
    terms(system) {
      pairs.forEach((pair, k) =>
        pair.forEach((leaf, side) => {
          const rate = system.unknownsOf(leaf)[local(leaf).traces.count];
          const weight = ((side ? -1 : 1) * cellVolumes[pair[0]]) / cellVolumes[leaf];
          system.add(system.firstConstraint + k, rate, weight);
          system.add(rate, system.firstConstraint + k, weight);
        }),
      );
    },
  };
}
