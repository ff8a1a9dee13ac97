import type { OptionValues } from '../../core/options.ts';
import type { Pacer } from '../../core/pacer.ts';
import { seededRandom } from '../../core/random.ts';
import { factorisePaced } from '../direct/factorise.ts';
import { buildTriangular } from '../incomplete/build.ts';
import { BreakdownError, type LinearSystem, placeOf, systemOfNetwork } from '../linear-system.ts';
import { type NetworkMatrix, sparseToNetwork } from '../network.ts';
import type { Preconditioner, PreconditionerRecord } from '../preconditioners.ts';
import { diagonalOf } from '../sparse-algebra.ts';
import { type LinearOperator, multiply, multiplyTransposed, type SparseMatrix } from '../sparse.ts';
import { addScaled, dot } from '../vector.ts';
import { type Blocks, blocksOf, gram, halves, subtractProduct } from './blocks.ts';
import { cycleBasis } from './cycle-basis.ts';

export const BUILDERS = {
  /** IP of Arioli, Maryška, Rozložník and Tůma: IC(0) of A, and of Bᵀ diag(A)⁻¹ B. */
  async 'block-diagonal'(system, { pacer }) {
    const { a, b } = blocksOf(system);
    const schur = gram(b, positiveDiagonal(system));
    const first = await incompleteCholesky(sparseToNetwork(a), pacer);
    const second = await incompleteCholesky(schur, pacer);
    function apply(r: Float64Array, z: Float64Array): void {
      const [[f, g], [x, y]] = [halves(r, a.rowCount), halves(z, a.rowCount)];
      first.operator.apply(f, x);
      second.operator.apply(g, y);
    }
    const bytes = (first.bytes ?? 0) + (second.bytes ?? 0);
    return { operator: { size: system.size, apply }, bytes };
  },

  /** Their IQ: the constraint preconditioner on diag(A), with IC(0) of its Schur complement. */
  async 'constraint-ic'(system, { pacer }) {
    const { b } = blocksOf(system);
    const diagonal = positiveDiagonal(system);
    const { operator, bytes = 0 } = await incompleteCholesky(gram(b, diagonal), pacer);
    return { operator: constraintInverse(b, diagonal, operator), bytes: bytes + 16 * b.rowCount };
  },

  /** Their NS: the null-space method, with diag(A) outside the tree in place of Zᵀ A Z. */
  async 'nash-sofer'(system) {
    const { a, b } = blocksOf(system);
    const diagonal = positiveDiagonal(system);
    const basis = cycleBasis(b);
    const { cotree } = basis.cycles;
    const [rest, work] = [diagonal.slice(), diagonal.slice()];
    const loops = new Float64Array(basis.size);
    function apply(r: Float64Array, z: Float64Array): void {
      const [[f, g], [x, y]] = [halves(r, a.rowCount), halves(z, a.rowCount)];
      basis.particular(g, x);
      rest.set(f);
      subtractProduct(rest, a, x, work);
      basis.restrict(rest, loops);
      for (let k = 0; k < loops.length; k++) loops[k] /= diagonal[cotree[k]];
      basis.expand(loops, work);
      addScaled(x, 1, work);
      rest.set(f);
      subtractProduct(rest, a, x, work);
      basis.multipliers(rest, y);
    }
    return { operator: { size: system.size, apply }, bytes: basis.bytes + 24 * a.rowCount };
  },

  /** Rozložník and Simoncini's [I B; Bᵀ 0] for the scaled system is [D B; Bᵀ 0] for this one. */
  async constraint(system, { pacer, options }) {
    const { b } = blocksOf(system);
    const { diagonal, factor } = await constraintScaling(system, options, pacer);
    return { operator: constraintInverse(b, diagonal, factor), bytes: factor.bytes };
  },
} satisfies Record<string, PreconditionerRecord['build']>;

export type SaddlePreconditionerId = keyof typeof BUILDERS;

export function incompleteCholesky(matrix: NetworkMatrix, pacer: Pacer): Promise<Preconditioner> {
  const options = { ordering: 'natural', patch: 1, weight: 1 };
  return buildTriangular('ic', systemOfNetwork(matrix), { pacer, options });
}

function positiveDiagonal(system: LinearSystem): Float64Array {
  const diagonal = diagonalOf(blocksOf(system).a);
  const row = diagonal.findIndex((entry) => !(entry > 0));
  if (row < 0) return diagonal;
  const place = placeOf(system, row);
  throw new BreakdownError(`The first block is not positive definite: see ${place}.`, row);
}

/** [D B; Bᵀ 0]⁻¹ by Rozložník and Simoncini's (2.3), given the inverse of Bᵀ D⁻¹ B. */
export function constraintInverse(
  b: SparseMatrix,
  diagonal: Float64Array,
  schurInverse: LinearOperator,
): LinearOperator {
  const { rowCount: primal, columnCount: constraints } = b;
  const load = new Float64Array(constraints);
  return {
    size: primal + constraints,
    apply(r, z) {
      const [[f, g], [x, y]] = [halves(r, primal), halves(z, primal)];
      for (let i = 0; i < primal; i++) x[i] = f[i] / diagonal[i];
      multiplyTransposed(b, x, load);
      addScaled(load, -1, g);
      schurInverse.apply(load, y);
      multiply(b, y, x);
      for (let i = 0; i < primal; i++) x[i] = (f[i] - x[i]) / diagonal[i];
    },
  };
}

/** The D that the options `scaling` and `tau` divide A by, and the inverse of Bᵀ D⁻¹ B. */
export async function constraintScaling(
  system: LinearSystem,
  { scaling, tau }: OptionValues,
  pacer: Pacer,
): Promise<{ diagonal: Float64Array; factor: LinearOperator & { bytes: number } }> {
  const blocks = blocksOf(system);
  const parts = String(scaling).split('-');
  const base = positiveDiagonal(system);
  if (!parts.includes('diagonal')) base.fill(1);
  const factor = await factorisePaced(gram(blocks.b, base), pacer);
  const divisor = parts.includes('chi') ? chi(blocks, base, factor) : Number(tau);
  function apply(g: Float64Array, y: Float64Array): void {
    factor.apply(g, y);
    for (let j = 0; j < y.length; j++) y[j] *= divisor;
  }
  return {
    diagonal: base.map((entry) => divisor * entry),
    factor: { size: factor.size, apply, bytes: factor.bytes + base.byteLength },
  };
}

/** vᵀA v / vᵀD v for a random v with Bᵀv = 0, which is sure to lie in the band [α, β]. */
function chi({ a, b }: Blocks, diagonal: Float64Array, schurInverse: LinearOperator): number {
  const { rowCount: primal, columnCount: constraints } = b;
  if (primal === constraints) return 1;
  const random = seededRandom(1);
  const [r, z] = [new Float64Array(primal + constraints), new Float64Array(primal + constraints)];
  diagonal.forEach((entry, i) => (r[i] = Math.sqrt(entry) * random.normal()));
  constraintInverse(b, diagonal, schurInverse).apply(r, z);
  const [v, work] = [z.subarray(0, primal), r.subarray(0, primal)];
  multiply(a, v, work);
  return dot(v, work) / v.reduce((sum, entry, i) => sum + diagonal[i] * entry * entry, 0);
}
