import { meansOver } from './averages.ts';
import type { CellSolver } from './cell-problems.ts';
import type { Elements, PeriodicCell } from './periodic-elements.ts';
import { principalAxes, symmetricPart, type Tensor } from './tensors.ts';

/** The homogenised K lies between these, as a quadratic form and so in each sorted eigenvalue. */
export interface Bounds {
  /** By mixed elements. */
  readonly lower: Tensor;
  /** By nodal elements. */
  readonly upper: Tensor;
}

/** The mean dissipation (Trykozko, Zijl and Bossavit, equation 3.ii). */
export async function homogenise(
  cell: PeriodicCell,
  elements: Elements,
  solver: CellSolver,
): Promise<Tensor> {
  return symmetricPart(meansOver(await solver.solve(cell, elements))[0].dissipation);
}

export async function boundsOf(cell: PeriodicCell, solver: CellSolver): Promise<Bounds> {
  const lower = await homogenise(cell, 'mixed', solver);
  return { lower, upper: await homogenise(cell, 'nodal', solver) };
}

/** The largest share of a principal value of the upper bound by which the lower falls short. */
export function gapOf({ lower, upper }: Bounds): number {
  const [low, high] = [lower, upper].map((tensor) => principalAxes(tensor).values);
  return Math.max(...high.map((value, k) => Math.abs(1 - low[k] / value)));
}
