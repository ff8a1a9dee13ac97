import { multiply, type SparseMatrix } from '../../src/linalg/sparse.ts';
import { addScaled, norm } from '../../src/linalg/vector.ts';
import type { Timing } from '../peers/petsc.ts';
import { readSystem } from '../peers/system-files.ts';

const MAX_RESIDUAL = 1e-7;

type Solver = (
  matrix: SparseMatrix,
  load: Float64Array,
) => Promise<{ x: Float64Array; iterations: number }>;

/** Times a solver on the folder named on the command line; prints what the peers' driver prints. */
export async function timeSolver(solve: Solver): Promise<void> {
  const { matrix, load } = readSystem(process.argv[2]);
  const started = performance.now();
  const usage = process.cpuUsage();
  const { x, iterations } = await solve(matrix, load);
  const { user, system } = process.cpuUsage(usage);
  const seconds = (performance.now() - started) / 1000;

  const misfit = new Float64Array(load.length);
  multiply(matrix, x, misfit);
  addScaled(misfit, -1, load);
  const residual = norm(misfit) / norm(load);
  if (!(residual < MAX_RESIDUAL)) throw new Error(`The relative residual is ${residual}.`);
  const timing: Timing = { seconds, cpuSeconds: (user + system) / 1e6, iterations, residual };
  console.log(JSON.stringify(timing));
}
