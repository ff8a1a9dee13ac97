import { SparseBuilder, type SparseMatrix } from '../linalg/sparse.ts';
import { sideOf } from '../mesh/faces.ts';
import type { Mesh } from '../mesh/types.ts';

/**
 * RT0 where any number of cells meet (Vohralík, Maryška and Severýn, section 5.2). A face with m
 * cells carries m - 1 functions, whose outflows sum to zero; a boundary face carries one.
 */
export interface JunctionBasis {
  /** The face of each function. */
  readonly faces: Int32Array;
  /** By side, then function: v_i sends 1 out of every cell but number i + 1, which takes in m - 1. */
  readonly outflows: SparseMatrix;
  /**
   * By function, then side: N_j is the first cell's outflow less that of cell j + 1, over m. These are
   * dual to the basis, so they give the coefficients of a field's interpolant.
   */
  readonly functionals: SparseMatrix;
}

export function junctionBasis(mesh: Mesh): JunctionBasis {
  const { faceCount, faceStart, faceCells, cellFaces, boundaryFaces } = mesh;
  const size = cellFaces.length - faceCount + boundaryFaces.length;
  const faces = new Int32Array(size);
  const outflows = new SparseBuilder(cellFaces.length, size);
  const functionals = new SparseBuilder(size, cellFaces.length);
  for (let face = 0, next = 0; face < faceCount; face++) {
    const first = faceStart[face];
    const m = faceStart[face + 1] - first;
    const side = (k: number): number => sideOf(mesh, faceCells[first + k], face);
    if (m === 1) {
      outflows.add(side(0), next, 1);
      functionals.add(next, side(0), 1);
      faces[next++] = face;
    }
    for (let i = 1; i < m; i++) {
      for (let k = 0; k < m; k++) outflows.add(side(k), next, k === i ? 1 - m : 1);
      functionals.add(next, side(0), 1 / m);
      functionals.add(next, side(i), -1 / m);
      faces[next++] = face;
    }
  }
  return { faces, outflows: outflows.build(), functionals: functionals.build() };
}
