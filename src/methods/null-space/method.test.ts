import { describe, expect, test } from 'vitest';
import { CancelledError } from '../../core/errors.ts';
import { Pacer } from '../../core/pacer.ts';
import { problemOn, unitMesh } from '../../problem/testing/build-problem.ts';
import { assembleMixed } from '../dual-graph/mixed-system.ts';
import {
  EVERYTHING_AT_ONCE,
  expectAgreement,
  HARD_CASES,
} from '../dual-graph/testing/agreement.ts';
import { ROOT } from '../dual-graph/tree.ts';
import { solveProblem } from '../solve-problem.ts';
import { CycleBasis } from './basis.ts';
import { CYCLE_PRECONDITIONERS, diagonalBlocks } from './preconditioners.ts';
import { growTree, TREES } from './trees.ts';

const method = 'null-space';
const [, rich] = EVERYTHING_AT_ONCE[0];

describe.each(CYCLE_PRECONDITIONERS.map(({ id }) => id))('under %s', (preconditioner) => {
  test.each(EVERYTHING_AT_ONCE)('every tree agrees with hybrid on %s', async (_name, problem) => {
    for (const { id: tree } of TREES) {
      const solution = await solveProblem(problem, { method, options: { tree, preconditioner } });
      await expectAgreement(problem, solution, 1e-6);
    }
  });

  test.each(HARD_CASES)('the weighted trees agree with hybrid on %s', async (_name, problem) => {
    for (const tree of ['shortest-path', 'minimum-cost']) {
      const solution = await solveProblem(problem, { method, options: { tree, preconditioner } });
      await expectAgreement(problem, solution, 1e-6);
    }
  });
});

test.each(HARD_CASES)(
  'the unweighted tree is right on %s, or says that it is not',
  async (_name, problem) => {
    const solution = await solveProblem(problem, {
      method,
      maxIterations: 600,
      options: { tree: 'unweighted' },
    });
    if (solution.report.status === 'converged') await expectAgreement(problem, solution, 1e-6);
    else expect(solution.report.notices[0]).toMatch(/^Not converged/);
  },
);

test('the energy rule stops early, and says what was not met', async () => {
  const full = await solveProblem(rich, { method });
  const early = await solveProblem(rich, { method, options: { eta: 0.05 } });
  const later = await solveProblem(rich, { method, options: { eta: 0.05, delay: 20 } });
  expect(full.report.notices).toEqual([]);
  expect(early.report.iterations).toBeLessThan(later.report.iterations);
  expect(later.report.iterations).toBeLessThan(full.report.iterations);
  expect(early.report.residual).toBeGreaterThan(1e-4);
  expect(early.report.notices.join()).toMatch(/η = 0.05 .* tolerance of 1e-8 is not met/);
});

test('an unfinished solve is not called converged, yet conserves mass', async () => {
  const { report } = await solveProblem(rich, { method, maxIterations: 3 });
  expect(report).toMatchObject({ status: 'iteration-limit', iterations: 3 });
  expect(report.massImbalance).toBeLessThan(1e-14);
  expect((await solveProblem(rich, { method, tolerance: 1e-20 })).report.status).toBe('stalled');
});

test('a fluid at rest needs no step', async () => {
  const problem = problemOn(unitMesh('triangle', 4), { boundary: () => ({ pressure: 7 }) });
  const { report } = await solveProblem(problem, { method });
  expect(report).toMatchObject({ status: 'converged', iterations: 0, inflow: 0 });
});

test('can be cancelled', async () => {
  await expect(solveProblem(rich, { method }, { signal: AbortSignal.abort() })).rejects.toThrow(
    CancelledError,
  );
});

describe('trees and loops', () => {
  const system = assembleMixed(rich);
  const { freeArcs, tail, head } = system;
  const cost = system.diagonal.slice();
  for (const { arc, resistance } of system.outlets) cost[arc] = resistance;

  test('no arc is a short cut past the shortest-path tree', () => {
    const { order, parent, parentArc } = growTree(system, TREES[0]);
    const distance = new Map([[ROOT, 0]]);
    for (const cell of order)
      distance.set(cell, distance.get(parent[cell])! + cost[parentArc[cell]]);
    for (const arc of freeArcs) {
      const gap = Math.abs(distance.get(tail[arc])! - distance.get(head[arc])!);
      expect(gap).toBeLessThanOrEqual(cost[arc] + 1e-12);
    }
  });

  test('in the minimum-cost tree each loop costs most on its own arc', () => {
    const basis = new CycleBasis(system, growTree(system, TREES[1]));
    basis.cotree.forEach((own, k) => {
      const loop = new Float64Array(tail.length);
      basis.addLoops(
        Float64Array.from(basis.cotree, (_, j) => Number(j === k)),
        loop,
      );
      expect(Math.max(...cost.filter((_, arc) => loop[arc] !== 0))).toBe(cost[own]);
    });
  });

  test('the blocks, found by walking, are entries of the operator, found by sweeping', async () => {
    const basis = new CycleBasis(system, growTree(system, TREES[0]));
    const { rowStart, columns, values } = await diagonalBlocks(basis, 8, new Pacer());
    const row = new Float64Array(basis.size);
    expect(values.length).toBeGreaterThan(2 * basis.size);
    for (let i = 0; i < basis.size; i++) {
      basis.apply(
        row.map((_, j) => Number(j === i)),
        row,
      );
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        expect(values[k]).toBeCloseTo(row[columns[k]], 10);
    }
  });
});
