import { type Blocks, halves, subtractProduct } from '../../linalg/constrained/blocks.ts';
import { product, submatrix } from '../../linalg/sparse-algebra.ts';
import {
  multiply,
  multiplyTransposed,
  SparseBuilder,
  type SparseMatrix,
  transpose,
} from '../../linalg/sparse.ts';
import { addScaled } from '../../linalg/vector.ts';
import type { Reduction } from './reduction.ts';
import type { Unreduced } from './unreduced.ts';

/** `a` is H = ZᵀA Z and `b` is E = ZᵀB, which make the ordinary mixed system. */
export interface ContinuityReduction extends Blocks, Reduction {
  readonly z: SparseMatrix;
}

/** Algorithm 3.1 of Arioli, Maryška, Rozložník and Tůma: the null space of Cᵀ alone. */
export function reduceByContinuity({ a, b: both, cellCount }: Unreduced): ContinuityReduction {
  const fluxes = a.rowCount;
  const b = submatrix(both, [0, fluxes], [0, cellCount]);
  const c = submatrix(both, [0, fluxes], [cellCount, both.columnCount]);
  const sidesOf = transpose(c);
  const z = continuityBasis(c, sidesOf);
  const across = transpose(z);
  const work = new Float64Array(fluxes);

  /** v ← (CᵀC)⁻¹v */
  function divide(v: Float64Array): Float64Array {
    for (let j = 0; j < v.length; j++) v[j] /= sidesOf.rowStart[j + 1] - sidesOf.rowStart[j];
    return v;
  }

  /** u₁ = C (CᵀC)⁻¹q₃ */
  function particular(load: Float64Array, out: Float64Array): void {
    multiply(c, divide(load.slice(fluxes + cellCount)), out);
  }

  return {
    z,
    a: product(across, product(a, z)),
    b: product(across, b),
    reduce(load) {
      const reduced = new Float64Array(z.columnCount + cellCount);
      const [f, g] = halves(reduced, z.columnCount);
      const [u, rest] = [work.slice(), load.slice(0, fluxes)];
      particular(load, u);
      subtractProduct(rest, a, u, work);
      multiply(across, rest, f);
      multiplyTransposed(b, u, g);
      for (let cell = 0; cell < cellCount; cell++) g[cell] = load[fluxes + cell] - g[cell];
      return reduced;
    },
    recover(load, solution) {
      const whole = new Float64Array(load.length);
      const [w, p] = halves(solution, z.columnCount);
      const [u, lambda] = [whole.subarray(0, fluxes), whole.subarray(fluxes + cellCount)];
      particular(load, u);
      multiply(z, w, work);
      addScaled(u, 1, work);
      whole.set(p, fluxes);
      const rest = load.slice(0, fluxes);
      subtractProduct(rest, a, u, work);
      subtractProduct(rest, b, p, work);
      multiply(sidesOf, rest, lambda);
      divide(lambda);
      return whole;
    },
  };
}

/** A column (+1, -1) for each inner face, and a unit column for each flux that C leaves free. */
function continuityBasis(c: SparseMatrix, { rowStart, columns }: SparseMatrix): SparseMatrix {
  const builder = new SparseBuilder(c.rowCount);
  let count = 0;
  for (let side = 0; side < c.rowCount; side++) {
    if (c.rowStart[side] < c.rowStart[side + 1]) {
      const face = c.columns[c.rowStart[side]];
      const last = columns[rowStart[face + 1] - 1];
      if (last === side) continue;
      builder.add(last, count, -1);
    }
    builder.add(side, count++, 1);
  }
  return { ...builder.build(), columnCount: count };
}
