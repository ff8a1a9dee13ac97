import { type LinearSystem, systemOfNetwork } from '../../linalg/linear-system.ts';
import { findNullSpace } from '../../linalg/singular.ts';
import { type LinearResult, type LinearSettings, solveLinear } from '../../linalg/solve-linear.ts';
import { mirrorLower, SparseBuilder } from '../../linalg/sparse.ts';
import { TrueError } from '../../linalg/true-error.ts';

/** Five-point differences on side × side unknowns. Along a closed boundary the weights are halved. */
export function fivePoint(side: number, boundary: 'Dirichlet' | 'Neumann'): LinearSystem {
  const lower = new SparseBuilder(side * side);
  const grounding = new Float64Array(side * side);
  const atEnd = (i: number): number => Number(i === 0 || i === side - 1);
  const weight = (line: number): number => (boundary === 'Neumann' && atEnd(line) ? 0.5 : 1);
  for (let j = 0, k = 0; j < side; j++) {
    for (let i = 0; i < side; i++, k++) {
      if (i > 0) lower.add(k, k - 1, -weight(j));
      if (j > 0) lower.add(k, k - side, -weight(i));
      if (boundary === 'Dirichlet') grounding[k] = atEnd(i) + atEnd(j);
    }
  }
  const network = { couplings: mirrorLower(lower.build()), grounding };
  return systemOfNetwork(network, { nullSpace: findNullSpace(network) });
}

/** A x. */
export function loadFor({ operator, size }: LinearSystem, x: Float64Array): Float64Array {
  const b = new Float64Array(size);
  operator.apply(x, b);
  return b;
}

/** Iterates until the true relative error in energy is below `goal`, and lists those errors. */
export async function solveToTrueError(
  system: LinearSystem,
  b: Float64Array,
  x: Float64Array,
  goal: number,
  settings: LinearSettings,
): Promise<LinearResult & { errors: number[] }> {
  const truth = new TrueError(system, x);
  const errors: number[] = [];
  const result = await solveLinear(system, b, {
    ...settings,
    tolerance: 0,
    monitor: ({ solution }) => errors[errors.push(truth.energy(solution)) - 1] <= goal,
  });
  return { ...result, errors };
}
