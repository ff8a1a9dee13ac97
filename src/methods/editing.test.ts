import { describe, expect, test } from 'vitest';
import { CancelledError } from '../core/errors.ts';
import { leftToRight, problemOn, unitMesh } from '../problem/testing/build-problem.ts';
import type { Problem } from '../problem/types.ts';
import { solveProblem } from './solve-problem.ts';
import { relativeGap } from './testing/problems.ts';

const mesh = unitMesh('triangle', 72);
const rock = (x: number, y: number) => Math.exp(2 * Math.sin(9 * x + 2 * y) * Math.cos(11 * y));
const dab = (at: number[], value: number) => (x: number, y: number) =>
  Math.hypot(x - at[0], y - at[1]) < 0.04 ? value : rock(x, y);
const isotropic = (x: number, y: number) => [rock(x, y), rock(x, y), 1, 0, 0, 0];

const EDITS: Record<string, Parameters<typeof problemOn>[1]> = {
  start: { permeability: rock },
  'a barrier': { permeability: dab([0.5, 0.5], 1e-8) },
  'a lens on the wall': { permeability: dab([0.3, 0], 1e6) },
  'a lens at the inlet': { permeability: dab([0, 0.4], 1e6) },
  'tensors everywhere': { permeability: isotropic },
  'a turned tensor, which needs new entries': {
    permeability: (x, y) =>
      Math.hypot(x - 0.5, y - 0.5) < 0.04 ? [2, 2, 1, 1.5, 0, 0] : isotropic(x, y),
  },
  recharge: { permeability: rock, source: () => 1 },
  'a barrier under recharge': { permeability: dab([0.5, 0.5], 1e-3), source: () => 1 },
  'a well': { permeability: rock, links: [{ cell: 5000, conductance: 2, pressure: 3 }] },
  'the well moved': { permeability: rock, links: [{ cell: 6100, conductance: 2, pressure: 3 }] },
  'a Robin side': {
    permeability: rock,
    boundary: (x, y, z) => (y < 1e-12 ? { pressure: 2, conductance: 1 } : leftToRight(x, y, z)),
  },
  'a leakier one': {
    permeability: rock,
    boundary: (x, y, z) => (y < 1e-12 ? { pressure: 2, conductance: 90 } : leftToRight(x, y, z)),
  },
};

describe.each(['hybrid', 'stream-function'])('%s after an edit', (method) => {
  async function expectSameAsCold(problem: Problem, memory: Map<string, unknown>, edit: string) {
    const warm = await solveProblem(problem, { method }, { memory, onIterate() {} });
    const cold = await solveProblem(problem, { method });
    expect(warm.report.status, edit).toBe('converged');
    expect(relativeGap(warm.flux, cold.flux), edit).toBeLessThan(1e-6);
    expect(relativeGap(warm.pressure, cold.pressure), edit).toBeLessThan(1e-6);
    return warm.report;
  }

  test('gives what a cold solve gives', async () => {
    const memory = new Map();
    for (const [edit, data] of Object.entries(EDITS))
      await expectSameAsCold(problemOn(mesh, data), memory, edit);
  });

  test('needs no iteration when nothing has changed', async () => {
    const memory = new Map();
    await solveProblem(problemOn(mesh, EDITS['a barrier']), { method }, { memory });
    const again = await solveProblem(problemOn(mesh, EDITS['a barrier']), { method }, { memory });
    expect(again.report).toMatchObject({ status: 'converged', iterations: 0 });
  });

  test('mends the old multigrid so well that the contrast of a dab hardly matters', async () => {
    const iterations = [];
    for (const value of [1e-2, 1e-10, 1e10]) {
      const memory = new Map();
      await solveProblem(problemOn(mesh, EDITS.start), { method }, { memory });
      const hierarchy = memory.get('multigrid');
      const report = await expectSameAsCold(
        problemOn(mesh, { permeability: dab([0.5, 0.5], value) }),
        memory,
        'dab',
      );
      expect(memory.get('multigrid')).toBe(hierarchy);
      iterations.push(report.iterations);
    }
    expect(Math.max(...iterations)).toBeLessThan(2 * iterations[0]);
  });

  test.each(['preconditioning', 'iterating'])(
    'recovers from a solve cancelled while %s',
    async (when) => {
      const memory = new Map();
      await solveProblem(problemOn(mesh, EDITS.start), { method }, { memory });
      const controller = new AbortController();
      const cancelled = solveProblem(
        problemOn(mesh, EDITS['a barrier']),
        { method },
        {
          memory,
          signal: controller.signal,
          onProgress: ({ stage }) => stage === when && controller.abort(),
        },
      );
      await expect(cancelled).rejects.toThrow(CancelledError);
      await expectSameAsCold(problemOn(mesh, EDITS['a lens on the wall']), memory, 'next edit');
    },
  );
});
