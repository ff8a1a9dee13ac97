import { describe, expect, test } from 'vitest';
import { Pacer } from '../../core/pacer.ts';
import { seededRandom } from '../../core/random.ts';
import { rhombus } from '../../studies/kaasschieter-cg/rhombus.ts';
import { fivePoint, loadFor } from '../../studies/kaasschieter-cg/thesis.ts';
import { fromDense } from '../direct/testing/matrices.ts';
import { type LinearSystem, networkOf, systemOfNetwork } from '../linear-system.ts';
import { systemOfMatrix } from '../matrix-system.ts';
import { solveLinear } from '../solve-linear.ts';
import { SparseBuilder } from '../sparse.ts';
import { type FactorRule, triangularFactor } from './build.ts';
import { incompleteCholesky } from './cholesky.ts';
import type { TriangularFactor } from './factor.ts';
import { maximalNodes, reverseCuthillMcKee } from './ordering.ts';

const range = (n: number) => Array.from({ length: n }, (_, i) => i);
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
const dense = (system: LinearSystem) =>
  range(system.size).map((j) => [
    ...loadFor(system, new Float64Array(system.size).fill(1, j, j + 1)),
  ]);

/** C = (D + L) D^-½. */
function choleskyForm({ upper, pivots }: TriangularFactor) {
  const c = range(pivots.length).map(() => new Array<number>(pivots.length).fill(0));
  pivots.forEach((pivot, k) => {
    c[k][k] = Math.sqrt(pivot);
    for (let a = upper.rowStart[k]; a < upper.rowStart[k + 1]; a++) {
      c[upper.columns[a]][k] = upper.values[a] / c[k][k];
    }
  });
  return c;
}

async function matrixOf(rule: FactorRule, system: LinearSystem, patch = 1) {
  const options = { ordering: 'natural', patch, weight: 1 };
  const c = choleskyForm(await triangularFactor(rule, system, { options, pacer: new Pacer() }));
  return c.map((left) => c.map((right) => sum(left.map((entry, k) => entry * right[k]))));
}

/** On the full pattern, so that the weights alone decide what is ignored. */
function weighted(a: number[][], theta: (i: number, j: number) => number) {
  const upper = new SparseBuilder(a.length);
  a.forEach((row, i) => row.forEach((entry, j) => j > i && upper.add(i, j, entry)));
  const rowSums = Float64Array.from(a, sum);
  return incompleteCholesky(upper.build(), rowSums, { weight: theta, modified: false });
}

describe('weighted incomplete Cholesky of a singular Stieltjes matrix', () => {
  const a = dense(fivePoint(4, 'Neumann'));

  test.each(range(5))('is the published algorithm, with positive pivots (seed %i)', (seed) => {
    const random = seededRandom(seed);
    const thetas = a.map((row) => row.map(() => random.uniform()));
    const c = a.map((row) => row.map(() => 0));
    for (let i = 0; i < a.length; i++) {
      for (let j = 0; j <= i; j++) {
        const entry = a[i][j] - thetas[j][i] * sum(range(j).map((k) => c[i][k] * c[j][k]));
        c[i][j] = i === j ? Math.sqrt(entry) : entry / c[j][j];
      }
    }
    const factor = weighted(a, (i, j) => thetas[i][j]);
    expect(Math.min(...factor.pivots)).toBeGreaterThan(0);
    choleskyForm(factor).forEach((row, i) =>
      row.forEach((entry, j) => expect(entry).toBeCloseTo(c[i][j], 12)),
    );
  });

  test('is singular only when it is complete, part by part', () => {
    expect(weighted(a, () => 1).pivots.indexOf(0)).toBe(15);
    expect(weighted(a, (i, j) => (i === 1 && j === 4 ? 0.9 : 1)).pivots.indexOf(0)).toBe(-1);
    const zeros = a.map(() => 0);
    const twice = [...a.map((row) => [...row, ...zeros]), ...a.map((row) => [...zeros, ...row])];
    const { pivots } = weighted(twice, (i, j) => (i === 17 && j === 20 ? 0 : 1));
    expect(range(32).filter((k) => !(pivots[k] > 0))).toEqual([15]);
  });
});

describe.each(['P1', 'P2', 'Q1'] as const)('on %s elements', (element) => {
  const { system } = rhombus('Dirichlet', element, 2, 6);
  const a = dense(system);
  const each = (check: (i: number, j: number) => void) =>
    a.forEach((row, i) => row.forEach((_, j) => check(i, j)));

  test('each factorisation keeps what defines it', async () => {
    const [dic, ic, mic] = await Promise.all(
      (['dic', 'ic', 'mic'] as const).map((rule) => matrixOf(rule, system)),
    );
    each((i, j) => {
      if (a[i][j] === 0) return;
      expect(ic[i][j]).toBeCloseTo(a[i][j], 12);
      if (i === j) expect(dic[i][i]).toBeCloseTo(a[i][i], 12);
      expect(i === j ? sum(mic[i]) : mic[i][j]).toBeCloseTo(i === j ? sum(a[i]) : a[i][j], 12);
    });
  });

  test.each(['ic', 'mic', 'fep', 'emf'] as const)('%s on one patch is complete', async (rule) => {
    const elements = () => ({ ...system.elements!(), patches: undefined });
    const m = await matrixOf(rule, systemOfNetwork(networkOf(system), { elements }), 72);
    each((i, j) => expect(m[i][j]).toBeCloseTo(a[i][j], 11));
  });

  test.each(['Dirichlet', 'Neumann'] as const)(
    'FEP fails at the first maximal node of a shuffled %s problem, and reordering cures it',
    async (problem) => {
      const ordered = rhombus(problem, element, 2, 12).system;
      const random = seededRandom(3);
      const keys = range(ordered.size).map(() => random.uniform());
      const rank = Int32Array.from(range(ordered.size).sort((i, j) => keys[i] - keys[j]));
      const { rowStart, columns, values } = ordered.matrix;
      const builder = new SparseBuilder(ordered.size);
      rank.forEach((to, i) => {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
          builder.add(to, rank[columns[k]], values[k]);
      });
      const cells = ordered.elements!();
      const elements = { ...cells, terminals: cells.terminals.map((i) => (i < 0 ? i : rank[i])) };
      const shuffled = systemOfMatrix(builder.build(), { elements: () => elements });
      const b = loadFor(shuffled, Float64Array.from(keys));
      const solve = (ordering: string) =>
        solveLinear(shuffled, b, { options: { preconditioner: 'fep', ordering } });

      const maximal = maximalNodes(elements, Int32Array.from(range(ordered.size)));
      expect(maximal.length).toBeGreaterThan(1);
      expect(await solve('natural')).toMatchObject({
        status: 'breakdown',
        failedPivot: maximal[0],
      });
      const cured = reverseCuthillMcKee(networkOf(shuffled));
      expect(maximalNodes(elements, cured)).toHaveLength(problem === 'Neumann' ? 1 : 0);
      expect((await solve('rcm')).status).toBe('converged');
    },
  );
});

test("IC breaks down at the last pivot of Kershaw's matrix", async () => {
  const kershaw = [
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ];
  const { status, notices } = await solveLinear(
    systemOfMatrix(fromDense(kershaw)),
    Float64Array.of(1, 0, 0, 0),
    {
      options: { preconditioner: 'ic', ordering: 'natural' },
    },
  );
  expect(status).toBe('breakdown');
  expect(notices?.[0]).toContain('the pivot of row 4 of 4 is -5.');
});

test('conjugate gradients reports a matrix that only looks definite', async () => {
  const system = systemOfMatrix(
    fromDense([
      [1, 2],
      [2, 1],
    ]),
  );
  const result = await solveLinear(system, Float64Array.of(1, -1), {
    options: { preconditioner: 'none' },
  });
  expect(result.status).toBe('breakdown');
  expect(result.notices?.[0]).toMatch(/step 1: the matrix is not positive definite/);
});

test('a tolerance below rounding is a stall, though the recurrence meets it', async () => {
  const system = fivePoint(12, 'Dirichlet');
  const b = Float64Array.from(range(system.size), Math.sin);
  for (const stop of ['residual', 'energy-error']) {
    const settings = { options: { preconditioner: 'ic', stop }, tolerance: 1e-20 };
    expect((await solveLinear(system, b, settings)).status).toBe('stalled');
  }
});
