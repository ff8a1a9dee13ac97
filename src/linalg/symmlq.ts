import { LanczosProcess } from './lanczos-process.ts';
import type { LinearOperator } from './sparse.ts';
import { addScaled, norm } from './vector.ts';

/**
 * SYMMLQ for a symmetric matrix of any sign, without preconditioner (Paige and Saunders, "Solution
 * of sparse indefinite systems of linear equations"). It adds A⁻¹b to x, and yields the estimated
 * ‖r‖₂ after each iteration. Once that meets `target`, x moves to the conjugate-gradient point,
 * which it is the residual of. If the caller stops earlier, x is left at the LQ point.
 */
export function* symmlq(
  operator: LinearOperator,
  b: Float64Array,
  x: Float64Array,
  target: number,
): Generator<number, void> {
  /** The right-hand side of the triangular system, in the next row to be reached. */
  let pending = norm(b);
  if (pending === 0) return;
  const lanczos = new LanczosProcess(operator, b);
  const direction = lanczos.vector.slice();
  let [cos, sin, below, z] = [-1, 0, 0, 0];
  for (;;) {
    lanczos.step();
    const { alpha, beta, vector } = lanczos;
    const pivot = sin * below - cos * alpha;
    const load = pending - (cos * below + sin * alpha) * z;
    pending = -sin * beta * z;
    below = -cos * beta;

    // A zero pivot means that there is no conjugate-gradient point, and the estimate is infinite.
    const residual = Math.abs(beta * (sin * z - (cos * load) / pivot));
    if (residual <= target) addScaled(x, load / pivot, direction);
    yield residual;
    const length = Math.hypot(pivot, beta);
    if (residual <= target || !(length > 0)) return;

    cos = pivot / length;
    sin = beta / length;
    z = load / length;
    for (let i = 0; i < x.length; i++) {
      x[i] += z * (cos * direction[i] + sin * vector[i]);
      direction[i] = sin * direction[i] - cos * vector[i];
    }
  }
}
