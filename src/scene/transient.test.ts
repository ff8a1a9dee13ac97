import { describe, expect, test } from 'vitest';
import { erfc } from '../expression/erfc.ts';
import { solveScene } from '../index.ts';
import { maxAbs } from '../linalg/vector.ts';
import { frameStride } from '../methods/transient/frames.ts';
import { exportResult } from './exports/index.ts';
import { sessionOn } from './testing/scenes.ts';
import type { Scene } from './types.ts';

const run = (scene: Partial<Scene>, hooks = {}) => sessionOn().solve({ ...BASE, ...scene }, hooks);

const BASE: Scene = {
  version: 1,
  mesh: { grid: [6, 5] },
  permeability: 1,
  boundary: { xmin: { pressure: 1 }, xmax: { pressure: 0 } },
  time: { step: 0.02, end: 0.1 },
};

/** Everything that a step can hold. */
const BUSY: Partial<Scene> = {
  mesh: { grid: [6, 5], jitter: 0.2 },
  permeability: { principal: ['1 + 3*x', 0.5], angle: 30 },
  storage: '0.5 + y',
  source: 'sin(20*t)*x',
  gravity: [0, -0.3],
  wells: [
    { at: [0.3, 0.7], pressure: '2 + 10*t' },
    { at: [0.7, 0.3], rate: '-t' },
  ],
  boundary: {
    xmin: { pressure: '1 + t*y' },
    xmax: { flux: '0.2 - t' },
    ymax: { robin: { conductance: 2, pressure: '3*t' } },
  },
  time: { step: 0.02, end: 0.08, initial: 'x*y' },
};

const gap = (a: Float64Array, b: Float64Array) => maxAbs(a.map((value, k) => value - b[k]));

describe('against exact solutions', () => {
  test('erfc has its tabulated values', () => {
    const table = [
      0.4795001221869535, 0.004677734981047266, 1.541725790028002e-8, 1.842700792949715,
    ];
    [0.5, 2, 4, -1].forEach((x, k) => expect(erfc(x) / table[k]).toBeCloseTo(1, 12));
  });

  test.each(['triangle', 'quadrilateral', 'hexahedron'] as const)(
    'a sudden rise spreads as erfc on %s cells, at second order with Δt ~ h²',
    async (cell) => {
      const errors: number[] = [];
      for (const n of [20, 40]) {
        const solid = cell === 'hexahedron' ? [1] : [];
        const { built, solution } = await run({
          mesh: { grid: [n, 1, ...solid], size: [10, 10 / n, ...solid], cell },
          permeability: 2,
          storage: 4,
          time: { step: 50 / n ** 2, end: 2 },
        });
        const { cellCentroids } = built.problem.mesh;
        errors.push(
          gap(
            solution.pressure,
            solution.pressure.map((_, c) => erfc(cellCentroids[3 * c] / 2)),
          ),
        );
      }
      expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.85);
      // Backward Euler alone errs by about 0.14 Δt / t = 0.0022; the mesh may add as much again.
      expect(errors[1]).toBeLessThan(0.0044);
    },
  );

  test("a pumped well draws down as Theis's solution says, in the aquifer and in the bore", async () => {
    const [rate, conductivity, storage, end] = [100, 50, 1e-3, 0.1];
    const theis = (r: number) => {
      const u = (r * r * storage) / (4 * conductivity * end);
      let sum = -0.5772156649015329 - Math.log(u);
      for (let k = 1, term = u; k < 40; term *= -u / ++k) sum += term / k;
      return (rate * sum) / (4 * Math.PI * conductivity);
    };
    const { built, solution, summary } = await run({
      units: 'hydrogeology',
      mesh: { grid: [51, 51], size: [714, 714], origin: [-357, -357], cell: 'quadrilateral' },
      permeability: conductivity,
      storage,
      boundary: {},
      wells: [{ at: [0, 0], rate: -rate, radius: 0.1 }],
      time: { step: end / 50, end, initial: 30 },
    });
    for (const columns of [3, 5, 8]) {
      const cell = 25 * 51 + 25 + columns;
      const drawdown = 30 - solution.pressure[cell];
      const r = built.problem.mesh.cellCentroids[3 * cell];
      expect(Math.abs(drawdown / theis(r) - 1)).toBeLessThan(0.015);
    }
    expect(Math.abs((30 - summary.wells[0].pressure) / theis(0.1) - 1)).toBeLessThan(0.005);
    expect(summary.time?.stored).toBeCloseTo(-rate * end, 6);
  });

  test('p = x t is reproduced, with its source and boundary values following t', async () => {
    const { built, solution } = await run({
      mesh: { grid: [5, 3], cell: 'quadrilateral' },
      source: '2*x',
      storage: 2,
      boundary: { xmin: { flux: 't' }, xmax: { pressure: 't' } },
    });
    const exact = solution.pressure.map((_, c) => 0.1 * built.problem.mesh.cellCentroids[3 * c]);
    expect(gap(solution.pressure, exact)).toBeLessThan(1e-8);
  });

  test('reservoir units: a closed block rises by volume over storage', async () => {
    const { summary } = await run({
      units: 'reservoir',
      mesh: { grid: [3, 3, 2], size: [100, 100, 10] },
      permeability: 200,
      storage: 1e-4,
      boundary: {},
      wells: [{ at: [50, 50], rate: 20 }],
      time: { step: 1, end: 5, initial: 250 },
    });
    expect(summary.converged).toBe(true);
    expect(summary.pressure.mean).toBeCloseTo(250 + 100 / (1e-4 * 1e5), 6);
  });
});

describe('a run', () => {
  test('stores what came in, as the pressures themselves show', async () => {
    const { built, frames = [], summary } = await run(BUSY);
    const { capacities, initial } = built.evolution ?? expect.unreachable();
    const last = frames[frames.length - 1];
    const gained = capacities.reduce(
      (sum, c, cell) => sum + c * (last.pressure[cell] - initial[cell]),
      0,
    );
    const supplied = frames.slice(1).reduce((sum, { problem, report, linkOutflow }) => {
      const sources = problem.sources.reduce((a, b) => a + b);
      return sum + 0.02 * (sources - report.flow.all - linkOutflow[0]);
    }, 0);
    expect(gained).toBeCloseTo(supplied, 8);
    expect(summary.time?.stored).toBeCloseTo(gained, 10);
    expect(summary.massImbalance).toBeLessThan(1e-8);
    expect(summary.wells.map(({ rate, pressure }, k) => (k ? rate : pressure))).toEqual([
      2.8, -0.08,
    ]);
  });

  test.each([
    ['textbook-hybrid', { inverse: 'closed-form' }],
    ['textbook-hybrid', { inverse: 'ldl', solver: 'cg' }],
    ['textbook-hybrid', { inverse: 'cramer' }],
    ['flux-schur', {}],
    ['flux-schur', { solver: 'direct' }],
    ['indefinite', {}],
    ['indefinite', { solver: 'direct' }],
    ['hybrid', { preconditioner: 'direct' }],
  ])('by %s %j agrees with the default, on a busy scene', async (method, options) => {
    const reference = (await run({ ...BUSY, solver: { tolerance: 1e-12 } })).frames?.[4];
    const { frames, summary } = await run({
      ...BUSY,
      solver: { method, options, tolerance: 1e-11 },
    });
    expect(summary.converged).toBe(true);
    for (const key of ['pressure', 'flux', 'linkOutflow', 'stored', 'traces'] as const) {
      const [a, b] = [frames?.[4][key], reference?.[key]].map((v) => v ?? expect.unreachable());
      expect(gap(a, b)).toBeLessThan(1e-9);
    }
  });

  test.each([
    ['conforming', { degree: 1 }, 'triangle'],
    ['conforming', { degree: 2 }, 'triangle'],
    ['finite-differences', {}, 'quadrilateral'],
    ['two-point', {}, 'quadrilateral'],
  ] as const)(
    'by %s %j, a mode decays at second order with Δt ~ h²',
    async (method, options, cell) => {
      const errors: number[] = [];
      for (const n of [6, 12]) {
        const { summary, built, solution } = await run({
          mesh: { grid: [n, n], size: [1, 2], cell },
          permeability: [1, 4],
          storage: 2,
          boundary: { all: { pressure: 't' } },
          source: 2,
          time: { step: 0.9 / n ** 2, end: 0.1, initial: 'sin(pi*x)*sin(pi*y/2)' },
          solver: { method, options },
        });
        expect(summary.converged).toBe(true);
        const at = built.problem.mesh.cellCentroids;
        const shape = (c: number) =>
          Math.sin(Math.PI * at[3 * c]) * Math.sin((Math.PI * at[3 * c + 1]) / 2);
        const exact = solution.pressure.map(
          (_, c) => 0.1 + shape(c) * Math.exp(-0.1 * Math.PI ** 2),
        );
        errors.push(gap(solution.pressure, exact));
      }
      expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.7);
      // Sixteen Euler steps err by 0.0113 on this mode, and a five-point stencil by 0.0021 more.
      expect(errors[1]).toBeLessThan(0.0135);
    },
  );

  test('exact in time is the limit of short steps, even in a closed domain', async () => {
    const scene = { boundary: {}, source: 'x', permeability: '1 + y' };
    const at = async (step: number, method = 'auto') =>
      (await run({ ...scene, time: { step, end: 0.1, initial: 'y' }, solver: { method } })).solution
        .pressure;
    const exact = await at(0.1, 'exact-in-time');
    expect(gap(exact, await at(0.025, 'exact-in-time'))).toBeLessThan(1e-12);
    expect(gap(exact, await at(0.004)) / gap(exact, await at(0.002))).toBeCloseTo(2, 1);
  });

  test.each(['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'] as const)(
    'refined on %s cells gives the totals of a scene that is refined itself',
    async (cell) => {
      const mesh = {
        grid: cell === 'triangle' || cell === 'quadrilateral' ? [3, 2] : [2, 2, 2],
        cell,
      };
      const boundary = {
        ...BASE.boundary,
        ymin: { flux: -1 },
        ymax: { robin: { conductance: 2, pressure: 1 } },
      };
      const scene = { boundary, source: 1, time: { step: 0.02, end: 0.04 } };
      const { summary } = await run({ ...scene, mesh, solver: { method: 'refined' } });
      const refine = Math.log2(summary.diagnostics.workingCells / summary.cells) / mesh.grid.length;
      const fine = (await run({ ...scene, mesh: { ...mesh, refine } })).summary;
      expect(refine).toBeGreaterThan(0);
      expect(summary.converged).toBe(true);
      expect(summary.pressure.mean).toBeCloseTo(fine.pressure.mean, 7);
      expect(summary.flow.xmin).toBeCloseTo(fine.flow.xmin, 6);
      expect(summary.flow.ymax).toBeCloseTo(fine.flow.ymax, 6);
    },
  );

  test('moving nodes follow a front along both axes, round a well and a lens, and keep mass', async () => {
    const scene: Partial<Scene> = {
      mesh: { grid: [16, 12], size: [16, 12], cell: 'quadrilateral' },
      permeability: 'x > 2 && x < 5 && y < 4 ? 3 : 1',
      boundary: { xmin: { pressure: 1 }, ymax: { flux: -0.5 } },
      wells: [{ at: [10.5, 3.5], pressure: 1 }],
      time: { step: 0.05, end: 0.2 },
    };
    const plain = (await run(scene)).summary;
    const moved = (await run({ ...scene, solver: { method: 'moving-nodes' } })).summary;
    expect(moved.converged).toBe(true);
    expect(moved.flow.ymax).toBeCloseTo(-8, 10);
    expect(moved.diagnostics.workingOutOfBounds).toBeLessThan(plain.diagnostics.outOfBounds / 20);
  });

  test.each([1, 1e10])('settles on the steady answer at a contrast of %d', async (k) => {
    const permeability = `abs(x - 0.5) < 0.2 && y < 0.6 ? ${k} : 1`;
    const steady = await run({ permeability, time: undefined });
    const late = await run({ permeability, time: { step: 1, end: 12 } });
    expect(late.summary.converged).toBe(true);
    expect(gap(late.solution.flux, steady.solution.flux)).toBeLessThan(1e-7);
  });

  test.each([
    { boundary: { all: { pressure: 1 } }, time: { step: 5, end: 200 } },
    { boundary: {}, time: { step: 5, end: 200, initial: 'x' } },
    { boundary: {}, time: { step: 1, end: 2, initial: 7 } },
    { time: { step: 1e-9, end: 3e-9 } },
    { storage: 1e-14 },
  ])('converges when the flow dies away, or storage is extreme: %j', async (scene) => {
    expect((await run(scene)).summary.notices).toEqual([]);
  });

  test('takes equal steps to the end, and keeps frames within the limits', async () => {
    const { summary } = await run({ time: { step: 0.03, end: 0.1 } });
    expect(summary.time).toMatchObject({ time: 0.1, steps: 4, step: 0.025 });
    expect(summary.notices[0]).toMatch(/shortened to 0.025/);
    const long = await run({ mesh: { grid: [1, 1] }, time: { step: 1, end: 1001 } });
    expect(long.frames?.length).toBe(502);
    expect(long.frames?.at(-1)?.time).toBe(1001);
    expect(frameStride(100, 80e6)).toBe(25);
  });

  test('can be cancelled between frames', async () => {
    const controller = new AbortController();
    const solving = run({}, { signal: controller.signal, onFrame: () => controller.abort() });
    await expect(solving).rejects.toThrow('Cancelled');
  });

  test('stops at a step that reaches the iteration limit', async () => {
    const { summary } = await run({
      solver: { maxIterations: 2, options: { preconditioner: 'jacobi' } },
    });
    expect(summary.status).toBe('iteration-limit');
    expect(summary.notices.join(' ')).toMatch(/Not converged at t = 0.02: .* stopped at t = 0.02/);
  });

  test('reaches the library and a .pvd series', async () => {
    const { times, frames, fields } = await solveScene({
      ...BASE,
      time: { step: 0.5, end: 1, initial: 3 },
    });
    expect(times).toEqual([0, 0.5, 1]);
    expect(frames?.[0].pressure[0]).toBe(3);
    expect(frames?.[2].pressure).toEqual(fields.pressure);
    const result = await run({});
    const files = await exportResult({ built: result.built }, 'a.pvd');
    expect(files).toHaveLength(7);
    expect(new TextDecoder().decode(files[0].bytes)).toMatch(/timestep="0.1"[^>]*a_0005.vtu/);
    await expect(exportResult(result, 'a.mtx')).rejects.toThrow(/transient/);
  });
});

test.each<[Partial<Scene>, RegExp]>([
  [{ solver: { method: 'null-space' } }, /steady flow only/],
  [{ solver: { method: 'flux-schur' }, time: undefined }, /has no "time"/],
  [{ solver: { method: 'moving-nodes' } }, /grid of rectangles/],
  [{ solver: { method: 'refined' }, time: { step: 1e-12, end: 1e-12 } }, /longer steps/],
  [{ mesh: { grid: [6, 5], pinch: { at: [0, 0], share: 0.1 } } }, /move the boundary/],
  [{ time: { step: 0, end: 1 } }, /time.step: must be positive/],
  [{ time: { step: 1e-9, end: 1 } }, /the limit is 100,000/],
  [{ time: { step: 1, end: 1, initial: 'sqrt(-x)' } }, /time.initial: .* cell 1/],
  [{ storage: 'x - 0.5' }, /storage: the value is -0.\d+ in cell 1/],
  [{ source: 'sqrt(0.05 - t)' }, /at t = 0.06: source/],
  [{ boundary: { all: { robin: { conductance: 't', pressure: 1 } } } }, /not a conductance/],
])('refuses %j', async (scene, message) => {
  await expect(run(scene)).rejects.toThrow(message);
});
