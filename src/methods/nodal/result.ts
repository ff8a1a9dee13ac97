import type { PhysicsResult } from '../../problem/physics.ts';
import type { NodalSolution } from './conforming.ts';

/** Above this, a direct solve with refinement has met a matrix that double precision cannot hold. */
const LARGEST_RESIDUAL = 1e-5;

export function directResult({
  unknowns,
  residual,
}: NodalSolution): Pick<PhysicsResult, 'status' | 'unknowns' | 'residual' | 'failure'> {
  if (residual <= LARGEST_RESIDUAL) return { status: 'converged', unknowns, residual };
  const failure = 'the system is too ill-conditioned for double precision.';
  return { status: 'stalled', unknowns, residual, failure };
}
