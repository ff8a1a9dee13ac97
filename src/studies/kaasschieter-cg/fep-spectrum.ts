import { SingularMatrixError } from '../../linalg/direct/errors.ts';
import { factorise } from '../../linalg/direct/factorise.ts';
import { triangularFactor } from '../../linalg/incomplete/build.ts';
import type { TriangularFactor } from '../../linalg/incomplete/factor.ts';
import type { LinearSystem } from '../../linalg/linear-system.ts';
import { SparseBuilder } from '../../linalg/sparse.ts';
import { near } from '../rows.ts';
import type { StudyContext, StudyRow } from '../types.ts';
import { rhombus } from './rhombus.ts';

const WIDTH = 1e-8;

/** Theorems 4.5 and 5.3. A - σM is definite exactly when σ is below every eigenvalue of M⁻¹A. */
export async function* fepSpectrumRows({ pacer }: StudyContext): AsyncGenerator<StudyRow> {
  for (const problem of ['Dirichlet', 'Neumann'] as const) {
    for (const [element, patch] of [
      ['P1', 1],
      ['P2', 1],
      ['Q1', 4],
    ] as const) {
      const { system } = rhombus(problem, element, (5 * Math.PI) / 6);
      const factor = await triangularFactor('fep', system, {
        options: { ordering: 'natural', patch },
        pacer,
      });
      const brackets =
        isDefinite(system, factor, 1 - WIDTH) && !isDefinite(system, factor, 1 + WIDTH);
      const name = `${problem} ${element}, 5π/6, FEP(${patch}): least eigenvalue of M⁻¹A is 1 ± 1e-8`;
      yield near(name, Number(brackets), 1, 0, 'exact');
    }
  }
}

/** Of A - σM. Where both vanish on the constant, the last unknown is left out. */
function isDefinite(
  { matrix, nullSpace, size }: LinearSystem,
  { upper, pivots }: TriangularFactor,
  sigma: number,
): boolean {
  const kept = nullSpace ? size - 1 : size;
  const difference = new SparseBuilder(kept);
  for (let k = 0; k < kept; k++) {
    for (let a = matrix.rowStart[k]; a < matrix.rowStart[k + 1]; a++) {
      if (matrix.columns[a] < kept) difference.add(k, matrix.columns[a], matrix.values[a]);
    }
    const column = [[k, pivots[k]]];
    for (let a = upper.rowStart[k]; a < upper.rowStart[k + 1]; a++) {
      if (upper.columns[a] < kept) column.push([upper.columns[a], upper.values[a]]);
    }
    for (const [i, left] of column) {
      for (const [j, right] of column) difference.add(i, j, (-sigma * (left * right)) / pivots[k]);
    }
  }
  try {
    factorise(difference.build());
    return true;
  } catch (error) {
    if (error instanceof SingularMatrixError) return false;
    throw error;
  }
}
