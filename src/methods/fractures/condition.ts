import { tridiagonalExtremes } from '../../linalg/condition.ts';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.ts';
import { systemOfNetwork } from '../../linalg/linear-system.ts';
import { type NetworkSystem, rightHandSide } from '../../linalg/network-system.ts';
import type { Diagnostic, MethodContext } from '../../problem/types.ts';

/**
 * Plain conjugate gradients are Lanczos's method in disguise: their step lengths α and weights β
 * give a tridiagonal matrix, whose outer eigenvalues approach the system's from within.
 */
export async function estimateCondition(
  system: NetworkSystem,
  { tolerance, maxIterations, pacer }: MethodContext,
): Promise<Diagnostic[]> {
  const { operator, size } = systemOfNetwork(system.matrix, {});
  const cg = new ConjugateGradients(operator, { size, apply: (r, z) => z.set(r) });
  cg.residual.set(rightHandSide(system));
  cg.start();
  const goal = tolerance * cg.residualNorm;
  const diagonal: number[] = [];
  const beside = [0];
  for (let carried = 0; cg.residualNorm > goal && diagonal.length < maxIterations && cg.step();) {
    diagonal.push(1 / cg.alpha + carried);
    beside.push(Math.sqrt(cg.beta) / cg.alpha);
    carried = cg.beta / cg.alpha;
    await pacer.checkpoint();
  }
  if (diagonal.length === 0) return [];
  const [lowest, highest] = tridiagonalExtremes(diagonal, beside);
  return [
    { id: 'condition', label: 'Condition number, from below', value: highest / lowest },
    { id: 'plainIterations', label: 'Iterations without a preconditioner', value: diagonal.length },
  ];
}
