import type { NetworkMatrix } from '../linalg/network.ts';

/**
 * Chebyshev smoothing as Jacobi sweeps x += ω D⁻¹ (b - A x), one for each root 1/ω of the
 * polynomial. D is the ℓ1 diagonal, so the eigenvalues of D⁻¹ A lie in (0, 1] for any positive
 * definite A, and none needs estimating (Baker, Falgout, Kolev and Yang, "Multigrid smoothers for
 * ultraparallel computing").
 */
export const SWEEP_WEIGHTS = chebyshevWeights(2, 0.2);

/** For the polynomial that is smallest on [lowest, 1]. */
function chebyshevWeights(degree: number, lowest: number): number[] {
  return Array.from({ length: degree }, (_, k) => {
    const root = Math.cos((Math.PI * (k + 0.5)) / degree);
    return 2 / (1 + lowest + (1 - lowest) * root);
  });
}

/** a_ii + Σ |a_ij|, in which negative couplings count twice and positive ones cancel. */
export function l1Diagonal({ couplings, grounding }: NetworkMatrix): Float64Array {
  const { rowCount, rowStart, values } = couplings;
  const diagonal = new Float64Array(rowCount);
  for (let i = 0, k = 0; i < rowCount; i++) {
    let sum = grounding[i];
    for (const end = rowStart[i + 1]; k < end; k++) if (values[k] < 0) sum -= 2 * values[k];
    diagonal[i] = sum;
  }
  return diagonal;
}
