import { describe, expect, test } from 'vitest';
import { seededRandom } from '../core/random.ts';
import { factorise } from './direct/factorise.ts';
import { networkIteration } from './network-iteration.ts';
import { applyNetwork } from './network.ts';
import { Reduction } from './reduction.ts';
import { multiply, SparseBuilder } from './sparse.ts';
import { norm } from './vector.ts';

const random = seededRandom(3);

/** A five-point stencil with random conductances. One row sum is negative. */
function lattice(n: number, diagonals = false) {
  const builder = new SparseBuilder(n * n);
  const join = (i: number, j: number) => {
    const conductance = 1 + Math.exp(2 * random.normal());
    builder.add(i, j, -conductance);
    builder.add(j, i, -conductance);
  };
  for (let i = 0; i < n * n; i++) {
    if (i % n > 0) join(i, i - 1);
    if (i >= n) join(i, i - n);
    if (diagonals && i % n > 0 && i >= n) join(i, i - n - 1);
  }
  const grounding = Float64Array.from({ length: n * n }, (_, i) => (i < n ? 2 : 0));
  grounding[2 * n] = -0.01;
  return { couplings: builder.build(), grounding };
}

describe('red-black reduction', () => {
  const matrix = lattice(9);
  const reduction = Reduction.of(matrix)!;
  const load = Float64Array.from({ length: 81 }, random.normal);
  const residualOf = (x: Float64Array) => {
    const image = new Float64Array(81);
    applyNetwork(matrix, x, image);
    return norm(image.map((value, i) => load[i] - value));
  };

  test('round an exact solve is an exact solve, in place too', () => {
    expect(reduction.matrix.grounding.length).toBe(40);
    const x = load.slice();
    reduction.around(factorise(reduction.matrix)).apply(x, x);
    expect(residualOf(x)).toBeLessThan(1e-11);
  });

  test('has a prolongation that extends as it does', () => {
    const kept = Float64Array.from({ length: 40 }, random.normal);
    const [extended, prolonged] = [new Float64Array(81), new Float64Array(81)];
    reduction.extend(new Float64Array(81), kept, extended);
    multiply(reduction.prolongation(), kept, prolonged);
    prolonged.forEach((value, i) => expect(value).toBeCloseTo(extended[i], 13));
  });

  test('lets conjugate gradients report the residual of the whole system', () => {
    const identity = { size: 40, apply: (x: Float64Array, out: Float64Array) => out.set(x) };
    const cg = networkIteration(matrix, reduction.around(identity));
    cg.residual.set(load);
    cg.start();
    for (let step = 0; step < 5; step++) {
      cg.step();
      cg.catchUp!();
      expect(cg.residualNorm / residualOf(cg.solution)).toBeCloseTo(1, 10);
    }
  });

  test('is not used for another matrix, or where few unknowns are independent', () => {
    const preconditioner = reduction.around(factorise(reduction.matrix));
    expect(networkIteration(lattice(9), preconditioner).catchUp).toBeUndefined();
    expect(Reduction.of(lattice(9, true))).toBeUndefined();
  });
});
