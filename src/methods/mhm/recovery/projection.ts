import type { Pacer } from '../../../core/pacer.ts';
import { lagrange } from '../../../elements/lagrange.ts';
import { dofMap } from '../../../elements/terminals.ts';
import { factorisePaced } from '../../../linalg/direct/factorise.ts';
import { SparseBuilder } from '../../../linalg/sparse.ts';
import type { Skeleton } from '../engine/types.ts';
import type { RecoveryTables } from './tables.ts';

/** From and to values at the weighted points, cell after cell. */
export type Projection = (values: Float64Array) => Float64Array;

/** Π of equation 3.5: in L², on P_m that is continuous within each macro cell. For m = 0, its mean. */
export async function macroProjection(
  { partition, local }: Skeleton,
  { element, tests, weights }: RecoveryTables,
  pacer: Pacer,
): Promise<Projection> {
  const { cellCount, cellVolumes } = partition.mesh;
  const width = tests[0].length;
  const dofs = new Int32Array(width * cellCount);
  let size = 0;
  partition.cells.forEach(({ members }, macro) => {
    const own =
      element.degree > 0 ? dofMap(local(macro).sub.mesh, lagrange(element.degree)) : undefined;
    members.forEach((cell, k) => {
      for (let i = 0; i < width; i++)
        dofs[width * cell + i] = size + (own?.dofs[width * k + i] ?? 0);
    });
    size += own?.size ?? 1;
  });

  const mass = new SparseBuilder(size);
  for (let i = 0; i < width; i++) {
    for (let j = 0; j < width; j++) {
      const entry = weights.reduce(
        (sum, weight, q) => sum + weight * (tests[q][i] * tests[q][j]),
        0,
      );
      cellVolumes.forEach((volume, cell) =>
        mass.add(dofs[width * cell + i], dofs[width * cell + j], volume * entry),
      );
    }
  }
  const factor = await factorisePaced(mass.build(), pacer);

  return (values) => {
    const x = new Float64Array(size);
    for (let cell = 0, at = 0; cell < cellCount; cell++) {
      for (let q = 0; q < weights.length; q++, at++) {
        const share = cellVolumes[cell] * weights[q] * values[at];
        for (let i = 0; i < width; i++) x[dofs[width * cell + i]] += share * tests[q][i];
      }
    }
    factor.apply(x, x);
    const projected = new Float64Array(values.length);
    for (let cell = 0, at = 0; cell < cellCount; cell++) {
      for (let q = 0; q < weights.length; q++, at++) {
        for (let i = 0; i < width; i++) projected[at] += tests[q][i] * x[dofs[width * cell + i]];
      }
    }
    return projected;
  };
}
