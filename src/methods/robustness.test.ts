import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { distortedMesh, mappedMesh } from '../analysis/testing/meshes.ts';
import { CancelledError } from '../core/errors.ts';
import { seededRandom } from '../core/random.ts';
import { maxAbs } from '../linalg/vector.ts';
import { massDefects } from '../problem/balance.ts';
import { leftToRight, problemOn, unitMesh } from '../problem/testing/build-problem.ts';
import type { FlowFields } from '../problem/types.ts';
import { solveProblem } from './solve-problem.ts';
import { meshWithout, relativeGap } from './testing/problems.ts';

const BOTH = ['hybrid', 'stream-function'];
const distance = (x: number, y: number) => Math.hypot(x - 0.5, y - 0.5);

test('both forms agree on any mix of holes, pinched nodes, sources, wells and conditions', async () => {
  const anyScene = fc.record({
    seed: fc.nat(),
    cell: fc.constantFrom('triangle' as const, 'quadrilateral' as const),
    holes: fc.constantFrom(0, 0.05, 0.2),
    wells: fc.nat(2),
    recharge: fc.boolean(),
  });
  const agree = fc.asyncProperty(anyScene, async ({ seed, cell, holes, wells, recharge }) => {
    const random = seededRandom(seed);
    const mesh = meshWithout(distortedMesh(cell, 9, seed), () => random.uniform() < holes);
    const base = problemOn(mesh, {
      permeability: () => [
        Math.exp(random.normal()) + 0.5,
        Math.exp(random.normal()) + 0.5,
        1,
        0.4,
        0,
        0,
      ],
      source: () => (recharge ? random.normal() : 0),
      boundary: () =>
        [
          { pressure: random.normal() },
          { pressure: random.normal(), conductance: 5 },
          { flux: random.normal() },
          undefined,
        ][Math.floor(4 * random.uniform())],
      links: Array.from({ length: wells }, () => ({
        cell: Math.floor(mesh.cellCount * random.uniform()),
        conductance: 2,
        pressure: random.normal(),
      })),
    });
    const [hybrid, stream] = await Promise.allSettled(
      BOTH.map((method) => solveProblem(base, { method, tolerance: 1e-11 })),
    );
    // Removing cells at random can seal off a source.
    fc.pre(hybrid.status === 'fulfilled' || !/unbalanced/.test(hybrid.reason));
    if (hybrid.status === 'rejected') throw hybrid.reason;
    if (stream.status === 'rejected') throw stream.reason;
    expect([hybrid.value.report.status, stream.value.report.status]).toEqual([
      'converged',
      'converged',
    ]);
    expect(relativeGap(stream.value.flux, hybrid.value.flux)).toBeLessThan(1e-9);
    expect(relativeGap(stream.value.pressure, hybrid.value.pressure)).toBeLessThan(1e-9);
  });
  await fc.assert(agree, { seed: 1, numRuns: 60 });
});

describe('twelve decades of contrast', () => {
  const mesh = unitMesh('triangle', 48);
  const random = seededRandom(3);
  const blobs = (k: number) => (x: number, y: number) =>
    Math.sin(25 * x) * Math.sin(25 * y) > 0.4 ? k : 1;
  const MEDIA = {
    'lenses, some on the boundary': blobs(1e12),
    barriers: blobs(1e-12),
    'K drawn for each cell': () => 10 ** (-12 * random.uniform() ** 3),
    'a pocket sealed by a ring': (x: number, y: number) =>
      Math.abs(distance(x - 0.1, y) - 0.2) < 0.05 ? 1e-12 : 1,
  };

  // The two forms are each other's duals, so they fail in opposite places if at all.
  test.each(Object.entries(MEDIA))('%s', async (_, permeability) => {
    const problem = problemOn(mesh, { permeability });
    const reference = await solveProblem(problem, {
      method: 'hybrid',
      tolerance: 1e-13,
      options: { preconditioner: 'direct' },
    });
    for (const method of BOTH) {
      const { report, pressure, flux } = await solveProblem(problem, { method });
      expect(report.status).toBe('converged');
      expect(report.massImbalance).toBeLessThan(1e-13);
      expect(report.flow.xmax / reference.report.flow.xmax).toBeCloseTo(1, 7);
      expect(relativeGap(flux, reference.flux)).toBeLessThan(1e-6);
      expect(relativeGap(pressure, reference.pressure)).toBeLessThan(1e-6);
    }
  });

  test.each(BOTH)('%s gets the trickle through a wall right', async (method) => {
    const problem = problemOn(mesh, {
      permeability: (x) => (Math.abs(x - 0.5) < 0.125 ? 1e-12 : 1),
    });
    const { report } = await solveProblem(problem, { method });
    expect(report.status).toBe('converged');
    expect(report.flow.xmax * (0.75 + 0.25e12)).toBeCloseTo(1, 7);
  });

  test('a source inside a seal defeats the stream function, which says so; auto carries on', async () => {
    const problem = problemOn(mesh, {
      permeability: (x, y) => (Math.abs(distance(x, y) - 0.2) < 0.05 ? 1e-12 : 1),
      source: (x, y) => (distance(x, y) < 0.1 ? 30 : 0),
    });
    expect((await solveProblem(problem, { method: 'stream-function' })).report.status).toBe(
      'stalled',
    );
    const { report } = await solveProblem(problem);
    expect(report).toMatchObject({ status: 'converged', method: 'hybrid' });
    expect(report.notices.join()).toMatch(/"hybrid" took over/);
  });
});

describe.each(BOTH)('%s', (method) => {
  const rough = (x: number, y: number) => Math.exp(4 * Math.sin(9 * x + 2 * y) * Math.cos(11 * y));
  const scaled = (scale: number) =>
    problemOn(unitMesh('triangle', 24), {
      permeability: (x, y) => scale * rough(x, y),
      source: (x) => scale * x,
      boundary: (x, y, z) => (y < 1e-12 ? { flux: -scale } : leftToRight(x, y, z)),
    });

  test.each([1e-18, 1e-90, 1e90])('scales with K and the fluxes by %s', async (scale) => {
    const unit = await solveProblem(scaled(1), { method });
    const { flux, pressure, report } = await solveProblem(scaled(scale), { method });
    expect(report.status).toBe('converged');
    expect(
      relativeGap(
        flux.map((value) => value / scale),
        unit.flux,
      ),
    ).toBeLessThan(1e-12);
    expect(relativeGap(pressure, unit.pressure)).toBeLessThan(1e-12);
  });

  test('scales to the last bit by a power of two', async () => {
    const unit = await solveProblem(scaled(1), { method });
    const { flux, pressure } = await solveProblem(scaled(2 ** -60), { method });
    expect(flux.map((value) => value * 2 ** 60)).toEqual(unit.flux);
    expect(pressure).toEqual(unit.pressure);
  });

  test('says so when it cannot reach the tolerance, or runs out of iterations', async () => {
    const stalled = await solveProblem(scaled(1), { method, tolerance: 1e-25 });
    expect(stalled.report.status).toBe('stalled');
    expect(stalled.report.notices[0]).toMatch(/^Not converged: the solver stalled/);
    const cut = await solveProblem(scaled(1), { method, maxIterations: 2 });
    expect(cut.report).toMatchObject({ status: 'iteration-limit', iterations: 2 });
    expect(cut.report.history).toHaveLength(3);
  });

  test('can be cancelled between iterations', async () => {
    const controller = new AbortController();
    const solving = solveProblem(
      scaled(1),
      { method },
      {
        signal: controller.signal,
        onProgress: ({ stage }) => stage === 'iterating' && controller.abort(),
      },
    );
    await expect(solving).rejects.toThrow(CancelledError);
  });

  test.each(['jacobi', 'direct'])(
    'agrees with itself under the %s preconditioner',
    async (preconditioner) => {
      const expected = await solveProblem(scaled(1), { method });
      const { flux, report } = await solveProblem(scaled(1), {
        method,
        options: { preconditioner },
      });
      expect(report.status).toBe('converged');
      expect(relativeGap(flux, expected.flux)).toBeLessThan(1e-6);
    },
  );
});

test('every iterate of the stream function conserves mass', async () => {
  const problem = problemOn(unitMesh('triangle', 32), {
    permeability: (x, y) => Math.exp(6 * x * y),
    source: () => 1,
  });
  const iterates: FlowFields[] = [];
  await solveProblem(
    problem,
    { method: 'stream-function' },
    { onIterate: (fields) => iterates.push(fields) },
  );
  expect(iterates.length).toBeGreaterThan(0);
  for (const fields of iterates) expect(maxAbs(massDefects(problem, fields))).toBeLessThan(1e-13);
});

test('a method that does not fit says why', async () => {
  const sheet = problemOn(mappedMesh('triangle', 2, (x, y) => [x, y, x]));
  await expect(solveProblem(sheet, { method: 'stream-function' })).rejects.toThrow(
    /coordinate plane/,
  );
  await expect(solveProblem(sheet, { method: 'magic' })).rejects.toThrow(
    /unknown method "magic".*hybrid/,
  );
  await expect(solveProblem(sheet, { options: { preconditioner: 'magic' } })).rejects.toThrow(
    /one of multigrid/,
  );
});
