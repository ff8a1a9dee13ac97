/** CG under our multigrid on the system in a folder, stopped by PETSc's default rule. */
import { ConjugateGradients } from '../../src/linalg/conjugate-gradients.ts';
import { buildMultigrid } from '../../src/linalg/multigrid/build.ts';
import { applyNetwork, sparseToNetwork } from '../../src/linalg/network.ts';
import { norm } from '../../src/linalg/vector.ts';
import { timeSolver } from './time-solver.ts';

const TOLERANCE = 1e-8;

await timeSolver(async (sparse, load) => {
  const matrix = sparseToNetwork(sparse);
  const { operator } = await buildMultigrid(matrix);
  const cg = new ConjugateGradients(
    { size: load.length, apply: (x, out) => applyNetwork(matrix, x, out) },
    operator,
  );
  cg.residual.set(load);
  cg.start();
  const target = TOLERANCE * norm(cg.preconditioned);
  let iterations = 0;
  while (norm(cg.preconditioned) > target && cg.step()) iterations++;
  return { x: cg.solution, iterations };
});
