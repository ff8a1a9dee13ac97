import { InputError } from '../../core/errors.ts';
import { findRecord } from '../../core/options.ts';
import { analyse, type Analysis } from '../../linalg/direct/analysis.ts';
import { SingularMatrixError } from '../../linalg/direct/errors.ts';
import { factorisePaced } from '../../linalg/direct/factorise.ts';
import { type BlockSystem, refineBlocks } from '../../linalg/direct/refine-blocks.ts';
import { incompleteLu } from '../../linalg/incomplete/lu.ts';
import { BreakdownError } from '../../linalg/linear-system.ts';
import { systemOfMatrix } from '../../linalg/matrix-system.ts';
import { SOLVERS } from '../../linalg/solvers.ts';
import type { LinearOperator, SparseMatrix } from '../../linalg/sparse.ts';
import { norm, trueResidual } from '../../linalg/vector.ts';
import type { PhysicsResult } from '../../problem/physics.ts';
import type { MethodContext } from '../../problem/types.ts';

export interface Solved extends Pick<
  PhysicsResult,
  'status' | 'residual' | 'iterations' | 'history' | 'failure'
> {
  readonly x: Float64Array;
}

interface Factored {
  readonly matrix: SparseMatrix;
  readonly analysis: Analysis;
  readonly factor: LinearOperator;
}

const MEMORY_KEY = 'transport factors';

function same(a: Int32Array | Float64Array, b: Int32Array | Float64Array): boolean {
  return a.length === b.length && a.every((entry, k) => entry === b[k]);
}

/** A stroke of source keeps the factors, and a stroke of anything else keeps their ordering. */
async function factorsOf(
  matrix: SparseMatrix,
  { memory, pacer }: MethodContext,
): Promise<LinearOperator> {
  const old = memory?.get(MEMORY_KEY) as Factored | undefined;
  const fits =
    old && same(old.matrix.rowStart, matrix.rowStart) && same(old.matrix.columns, matrix.columns);
  if (fits && same(old.matrix.values, matrix.values)) return old.factor;
  const analysis = fits ? old.analysis : analyse(matrix);
  try {
    const factor = await factorisePaced(matrix, pacer, { kind: 'general', analysis });
    memory?.set(MEMORY_KEY, { matrix, analysis, factor } satisfies Factored);
    return factor;
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError(
      'coefficients.diffusivity: the equations are singular to working precision. Somewhere the ' +
        'flow traps solute, against a wall or in an eddy, and diffusion is too weak to let it out. ' +
        'Raise the diffusivity, give a decay rate, or open the boundary where water leaves.',
    );
  }
}

export async function solveDirectly(system: BlockSystem, context: MethodContext): Promise<Solved> {
  if (system.load.length === 0) return { x: system.load, status: 'converged', residual: 0 };
  const { x, history } = refineBlocks(system, await factorsOf(system.matrix, context));
  const residual = history[history.length - 1];
  return { x, residual, status: residual <= context.tolerance ? 'converged' : 'stalled' };
}

export async function solveByGmres(
  { matrix, load }: BlockSystem,
  context: MethodContext,
): Promise<Solved> {
  let inverse: LinearOperator;
  try {
    inverse = incompleteLu(matrix);
  } catch (error) {
    if (!(error instanceof BreakdownError)) throw error;
    const failure = `${error.message} Use the direct solver.`;
    return { x: new Float64Array(load.length), status: 'breakdown', residual: 1, failure };
  }
  const system = systemOfMatrix(matrix);
  const history: number[] = [];
  const { solution, status, iterations } = await findRecord(SOLVERS, 'gmres', 'iteration').solve(
    system,
    load,
    inverse,
    {
      ...context,
      options: { side: 'right' },
      monitor({ residual }) {
        history.push(residual);
        context.onProgress({ stage: 'iterating', history });
      },
    },
  );
  const rest = new Float64Array(load.length);
  trueResidual(system.operator, load, solution, rest);
  return { x: solution, status, iterations, history, residual: norm(rest) / (norm(load) || 1) };
}
