import { describe, expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { seededRandom } from '../../core/random.ts';
import { SingularMatrixError } from '../direct/errors.ts';
import { factorise } from '../direct/factorise.ts';
import { relativeError } from '../direct/testing/matrices.ts';
import { diagonalInverse } from '../preconditioners.ts';
import { solveLinear } from '../solve-linear.ts';
import { multiplyTransposed, SparseBuilder } from '../sparse.ts';
import { dot, maxAbs } from '../vector.ts';
import { operatorOf, systemOfBlocks } from './blocks.ts';
import { Gmres } from './gmres.ts';
import { BASES } from './null-space.ts';

/** Constraints that form no graph, some rows of which are empty. */
function randomBlocks(seed: number, rows: number, columns: number) {
  const random = seededRandom(seed);
  const [a, b] = [new SparseBuilder(rows), new SparseBuilder(rows, columns)];
  for (let i = 0; i < rows; i++) a.add(i, i, 1 + 3 * random.uniform());
  for (let j = 0; j < columns; j++) {
    b.add(j, j, 4);
    for (let k = 0; k < 3; k++) b.add(Math.floor(rows * random.uniform()), j, random.uniform());
  }
  return { a: a.build(), b: b.build() };
}

describe.each([1, 2, 3])('on random constraints, seed %i', (seed) => {
  const blocks = randomBlocks(seed, 150, 90);
  const system = systemOfBlocks(blocks);
  const load = Float64Array.from({ length: system.size }, seededRandom(seed).normal);

  test('the basis from QR is orthonormal, and orthogonal to B', async () => {
    const basis = await BASES.qr(blocks.b, new Pacer());
    const columns = Array.from({ length: basis.size }, (_, k) => {
      const z = new Float64Array(150);
      basis.expand(new Float64Array(basis.size).fill(1, k, k + 1), z);
      return z;
    });
    expect(columns).toHaveLength(60);
    const misfit = new Float64Array(90);
    columns.forEach((z, i) => {
      multiplyTransposed(blocks.b, z, misfit);
      const products = Float64Array.from(columns, (other, j) => dot(z, other) - Number(i === j));
      expect(Math.max(maxAbs(misfit), maxAbs(products))).toBeLessThan(1e-14);
    });
  });

  test.each<Record<string, string>>([
    { iteration: 'null-space', preconditioner: 'none', basis: 'qr' },
    { iteration: 'null-space', preconditioner: 'none', basis: 'semi-normal' },
    { iteration: 'indefinite-cg', preconditioner: 'constraint', scaling: 'chi' },
  ])('%o meets the direct solver', async (options) => {
    const { status, solution } = await solveLinear(system, load, { options, tolerance: 1e-11 });
    const expected = factorise(system.matrix, { kind: 'indefinite' }).solve(load);
    expect(status).toBe('converged');
    expect(relativeError(solution, expected)).toBeLessThan(1e-9);
  });
});

test.each<Record<string, string>>([
  { iteration: 'null-space', preconditioner: 'none', basis: 'cycles' },
  { iteration: 'gmres', preconditioner: 'nash-sofer' },
])('%o refuses constraints that form no graph', async (options) => {
  const system = systemOfBlocks(randomBlocks(1, 20, 10));
  await expect(solveLinear(system, new Float64Array(30), { options })).rejects.toThrow(/is no arc/);
});

test.each(Object.entries(BASES))('the basis %s finds dependent constraints', async (_, build) => {
  const ring = new SparseBuilder(4, 3);
  for (let arc = 0; arc < 4; arc++) {
    ring.add(arc, arc % 3, 1);
    ring.add(arc, (arc + 1) % 3, -1);
  }
  await expect(build(ring.build(), new Pacer())).rejects.toThrow(SingularMatrixError);
});

test.each([false, true])('GMRES goes on after its basis is full (left: %s)', (left) => {
  const { a } = randomBlocks(1, 50, 1);
  const load = new Float64Array(50).fill(1);
  const gmres = new Gmres(operatorOf(a), diagonalInverse(load.map((_, i) => 1 + i / 50)), left, 4);
  gmres.start(new Float64Array(50), load);
  for (let step = 0; step < 50; step++) gmres.step();
  expect(gmres.bytes).toBeLessThan(10 * load.byteLength);
  expect(
    relativeError(
      gmres.solution,
      a.values.map((entry) => 1 / entry),
    ),
  ).toBeLessThan(1e-12);
});
