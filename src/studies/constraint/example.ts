// The paper's 30 × 30 example. Its random numbers are lost, so every claim is tried on many seeds.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import type { Pacer } from '../../core/pacer.ts';
import { seededRandom } from '../../core/random.ts';
import { ConjugateGradients } from '../../linalg/conjugate-gradients.ts';
import {
  type Blocks,
  scaleBlocks,
  scaled,
  systemOfBlocks,
} from '../../linalg/constrained/blocks.ts';
import { identity } from '../../linalg/constrained/iterate.ts';
import {
  type Observation,
  observer,
  type WatchSetting,
} from '../../linalg/constrained/monitors.ts';
import { constraintScaling } from '../../linalg/constrained/preconditioners.ts';
import { forEachEntry, mapEntries } from '../../linalg/sparse-algebra.ts';
import { SparseBuilder, type SparseMatrix } from '../../linalg/sparse.ts';

export const PRIMAL = 25;
const CONSTRAINTS = 5;

export interface Example extends Blocks {
  readonly load: Float64Array;
}

/** A = tridiag(1, 4, 1) / τ, with B and f uniform on [0, 1] and g = 0. */
export function example(seed: number, tau: number): Example {
  const random = seededRandom(seed);
  const [a, b] = [new SparseBuilder(PRIMAL), new SparseBuilder(PRIMAL, CONSTRAINTS)];
  const load = new Float64Array(PRIMAL + CONSTRAINTS);
  for (let i = 0; i < PRIMAL; i++) {
    for (let j = Math.max(i - 1, 0); j < Math.min(i + 2, PRIMAL); j++) a.add(i, j, i === j ? 4 : 1);
    for (let j = 0; j < CONSTRAINTS; j++) b.add(i, j, random.uniform());
    load[i] = random.uniform();
  }
  return { a: mapEntries(a.build(), (value) => value / tau), b: b.build(), load };
}

export async function rescaled(given: Example, scaling: string, pacer: Pacer): Promise<Example> {
  const { diagonal } = await constraintScaling(systemOfBlocks(given), { scaling, tau: 1 }, pacer);
  const blocks = scaleBlocks(given, diagonal);
  return { ...blocks, load: scaled(given.load, blocks.factors) };
}

/** Watches a method on one example: by default, 40 steps of conjugate gradients. */
export async function watcher(
  given: Example,
  pacer: Pacer,
): Promise<(setting?: Partial<WatchSetting>) => Promise<Observation>> {
  const observe = await observer(systemOfBlocks(given), pacer);
  return (setting) =>
    observe(given.load, { options: { iteration: 'indefinite-cg' }, steps: 40, ...setting });
}

function dense(matrix: SparseMatrix, columns: number): Matrix {
  const full = Matrix.zeros(matrix.rowCount, columns);
  forEachEntry(matrix, (i, j, value) => void full.set(i, j, value));
  return full;
}

/** The x of each step of plain conjugate gradients on ZᵀA Z, with Z from a dense SVD of B. */
export function reducedIterates({ a, b, load }: Example, steps: number): Float64Array[] {
  const { leftSingularVectors } = new SingularValueDecomposition(dense(b, PRIMAL));
  const z = leftSingularVectors.subMatrix(0, PRIMAL - 1, CONSTRAINTS, PRIMAL - 1);
  const times = (matrix: Matrix, x: Float64Array): number[] =>
    matrix.mmul(Matrix.columnVector(x)).to1DArray();
  const reduced = z.transpose().mmul(dense(a, PRIMAL)).mmul(z);
  const size = PRIMAL - CONSTRAINTS;
  const cg = new ConjugateGradients(
    { size, apply: (x, out) => out.set(times(reduced, x)) },
    identity(size),
  );
  cg.residual.set(times(z.transpose(), load.subarray(0, PRIMAL)));
  cg.start();
  return Array.from({ length: steps }, () => {
    cg.step();
    return Float64Array.from(times(z, cg.solution));
  });
}
