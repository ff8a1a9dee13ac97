import { describe, expect, test } from 'vitest';
import { resolveOptions } from '../core/options.ts';
import { Pacer } from '../core/pacer.ts';
import { problemOn, unitMesh } from '../problem/testing/build-problem.ts';
import { solveWith } from '../scene/testing/scenes.ts';
import { EVERYTHING_AT_ONCE, HARD_CASES } from './dual-graph/testing/agreement.ts';
import { solveMixed } from './higher-order/solve.ts';
import { NETWORK_OPTIONS } from './network/solve.ts';
import { solveProblem } from './solve-problem.ts';
import { errorsOn, LINEAR } from './testing/manufactured.ts';
import { relativeGap } from './testing/problems.ts';

const solve = (problem, method, options = {}) =>
  solveProblem(problem, { method, options, backend: 'cpu', tolerance: 1e-10 });
const figure = ({ report }, id) =>
  report.diagnostics.find((diagnostic) => diagnostic.id === id).value;
const everything = Object.fromEntries(EVERYTHING_AT_ONCE);

describe('the pressure Schur form', () => {
  test.each([...EVERYTHING_AT_ONCE, ...HARD_CASES])(
    'agrees with hybrid: %s',
    async (_, problem) => {
      const [schur, hybrid] = [
        await solve(problem, 'pressure-schur'),
        await solve(problem, 'hybrid'),
      ];
      expect(schur.report.status).toBe('converged');
      expect(schur.report.history).toHaveLength(schur.report.iterations + 1);
      expect(relativeGap(schur.flux, hybrid.flux)).toBeLessThan(1e-8);
      expect(relativeGap(schur.pressure, hybrid.pressure)).toBeLessThan(1e-8);
    },
  );

  test('takes iterations in proportion to 1/h, unless multigrid preconditions it', async () => {
    const counts = async (preconditioner) => {
      const problems = [16, 32].map((n) =>
        problemOn(unitMesh('triangle', n), { source: (x, y) => x * y }),
      );
      const solutions = await Promise.all(
        problems.map((problem) => solve(problem, 'pressure-schur', { preconditioner })),
      );
      return solutions[1].report.iterations / solutions[0].report.iterations;
    };
    expect(await counts('none')).toBeGreaterThan(1.7);
    expect(await counts('multigrid')).toBeLessThan(1.2);
  });
});

describe('two-point finite volumes', () => {
  test('are five-point differences with harmonic means on rectangles', async () => {
    const [nx, ny, hx, hy] = [6, 5, 0.5, 0.2];
    const { built, solution } = await solveWith({
      mesh: { grid: [nx, ny], size: [3, 1], cell: 'quadrilateral' },
      permeability: ['exp(sin(5*x + 9*y))', '3 + x'],
      source: 2,
      boundary: { all: { pressure: 0 } },
      solver: { method: 'two-point', tolerance: 1e-12 },
    });
    const k = built.problem.permeability.values;
    solution.pressure.forEach((p, cell) => {
      let divergence = 0;
      for (const [di, dj] of [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]) {
        const [i, j, axis, h] = [
          (cell % nx) + di,
          Math.floor(cell / nx) + dj,
          di ? 0 : 1,
          di ? hx : hy,
        ];
        const inside = i >= 0 && i < nx && j >= 0 && j < ny;
        const resistance = 1 / k[3 * cell + axis] + (inside ? 1 / k[3 * (i + nx * j) + axis] : 0);
        divergence +=
          (2 * (p - (inside ? solution.pressure[i + nx * j] : 0))) / (resistance * h * h);
      }
      expect(divergence).toBeCloseTo(2, 9);
    });
    expect(solution.report.notices).toEqual([]);
  });

  test('at circumcentres are RT0 where there is no source', async () => {
    const problem = problemOn(unitMesh('triangle', 8), {
      permeability: (x, y) => Math.exp(3 * Math.sin(9 * x * y)),
    });
    const [lumped, hybrid] = [await solve(problem, 'two-point'), await solve(problem, 'hybrid')];
    expect(relativeGap(lumped.flux, hybrid.flux)).toBeLessThan(1e-5);
    expect(relativeGap(lumped.pressure, hybrid.pressure)).toBeLessThan(1e-5);
    expect(lumped.report.notices).toEqual([]);
  });

  test('say that they are inconsistent under a turned tensor, and refining does not help', async () => {
    const run = (n) =>
      errorsOn(LINEAR, { grid: [n, n], cell: 'quadrilateral' }, { method: 'two-point' });
    const [coarse, fine] = [await run(8), await run(32)];
    expect(fine.velocity).toBeGreaterThan(0.9 * coarse.velocity);
    expect(fine.solution.report.notices.join()).toMatch(/inconsistent in 1,024 of the cells/);
    // The sine of the angle is Kxy / √(Kxx Kyy).
    expect(figure(fine.solution, 'largestSkew')).toBeCloseTo(
      (Math.asin(0.5 / Math.SQRT2) * 180) / Math.PI,
      8,
    );
  });

  test('count the edges that are not Delaunay in the metric of K', async () => {
    const problem = problemOn(unitMesh('triangle', 4), {
      permeability: () => [1, 1, 1, -0.5, 0, 0],
    });
    const solution = await solve(problem, 'two-point');
    expect(figure(solution, 'negativeFaces')).toBe(16);
    expect(solution.report.notices.join()).toMatch(/inconsistent at 16 of the edges/);
  });
});

describe('Crouzeix-Raviart', () => {
  test.each(['triangle', 'tetrahedron'])('has the fluxes of RT0 on a %s mesh', async (cell) => {
    const problem = { ...everything[cell], links: [] };
    const [own, hybrid] = [
      await solve(problem, 'crouzeix-raviart'),
      await solve(problem, 'hybrid'),
    ];
    expect(relativeGap(own.flux, hybrid.flux)).toBeLessThan(1e-8);
  });
});

describe('conforming elements', () => {
  test('and mixed ones bracket the flow, more tightly at a higher degree', async () => {
    const problem = problemOn(unitMesh('triangle', 8), {
      permeability: (x, y) => (x < 0.5 === y < 0.5 ? 1 : 9),
    });
    const flows = [];
    for (const method of ['hybrid', 'rt1', 'rt2'])
      flows.push((await solve(problem, method)).report.inflow);
    // Keller and Dykhne: a checkerboard conducts as the geometric mean.
    flows.push(3);
    for (const degree of [3, 2, 1])
      flows.push(figure(await solve(problem, 'conforming', { degree }), 'weakInflow'));
    expect(flows).toEqual(flows.toSorted((a, b) => a - b));
    expect(flows[4] - flows[2]).toBeLessThan((flows[6] - flows[0]) / 2);
  });

  test('report their imbalance without calling it a stall, and seal walls on request', async () => {
    const leaky = await solve(everything.quadrilateral, 'conforming');
    expect(leaky.report.status).toBe('converged');
    expect(leaky.report.massImbalance).toBeGreaterThan(1e-3);
    expect(leaky.report.notices.join()).toMatch(/does not conserve mass/);
    const sealed = await solve(everything.quadrilateral, 'conforming', { walls: 'sealed' });
    const top = everything.quadrilateral.mesh.faceCount - 1;
    expect([leaky.flux[top] === 0, sealed.flux[top] === 0]).toEqual([false, true]);
  });

  test.each(['triangle', 'quadrilateral', 'tetrahedron'])(
    'repair a linear pressure to the exact flux on a %s mesh',
    async (cell) => {
      const mesh = { cell, grid: cell === 'tetrahedron' ? [2, 2, 2] : [3, 3], jitter: 0.2 };
      const { solution, built } = await errorsOn(
        LINEAR,
        mesh,
        { method: 'conforming' },
        [0, -2, 0],
      );
      const exact = await errorsOn(LINEAR, mesh, { method: 'hybrid' }, [0, -2, 0]);
      expect(relativeGap(solution.flux, exact.solution.flux)).toBeLessThan(1e-8);
      const x = built.problem.mesh.coordinates;
      solution.named[0].values.forEach((p, node) => {
        expect(p).toBeCloseTo(1 + 2 * x[3 * node] - 3 * x[3 * node + 1] + x[3 * node + 2], 8);
      });
    },
  );
});

describe('every scene', () => {
  const methods = ['two-point', 'conforming', 'crouzeix-raviart', 'rt1', 'rt2', 'bdm1'];
  test.each(methods)('%s obeys links and balances', async (method) => {
    const problem = everything.triangle;
    const { report, pressure, linkOutflow } = await solve(problem, method);
    expect(report.status).toBe('converged');
    if (method !== 'conforming') expect(report.massImbalance).toBeLessThan(1e-12);
    // Two-point links hang on the circumcentre's pressure, and not on the mean.
    if (method === 'two-point') return;
    problem.links.forEach((link, k) => {
      expect(linkOutflow[k]).toBeCloseTo(
        link.conductance * (pressure[link.cell] - link.pressure),
        6,
      );
    });
  });

  const hard = HARD_CASES.filter(([name]) => /lens of|between|1e-18|closed/.test(name));
  test.each(methods.flatMap((method) => hard.map(([name, problem]) => [method, name, problem])))(
    '%s is near RT0 on %s',
    async (method, _, problem) => {
      const [own, hybrid] = [await solve(problem, method), await solve(problem, 'hybrid')];
      expect(own.report.status).toBe('converged');
      expect(relativeGap(own.pressure, hybrid.pressure)).toBeLessThan(0.1);
      expect(own.report.inflow / hybrid.report.inflow).toBeCloseTo(1, 0.5);
    },
  );

  test.each([
    ['bdm1', 'quadrilateral', /needs triangles, and the mesh has a quadrilateral/],
    ['rt1', 'tetrahedron', /needs triangles or quadrilaterals/],
    ['crouzeix-raviart', 'prism', /needs triangles or tetrahedra/],
    ['unstable-pair', 'hexahedron', /needs a plane mesh/],
  ])('%s refuses a %s mesh', async (method, cell, reason) => {
    await expect(solve(everything[cell], method)).rejects.toThrow(reason);
  });
});

test.each(['triangle', 'quadrilateral'])(
  'the general machinery at degree 0 is hybrid, links included, on a %s mesh',
  async (cell) => {
    const problem = { ...everything[cell], gravity: undefined };
    const context = {
      options: resolveOptions(NETWORK_OPTIONS),
      tolerance: 1e-11,
      maxIterations: 500,
      pacer: new Pacer(),
      onProgress() {},
      wantsIterate: () => false,
      onIterate() {},
    };
    const [own, hybrid] = [
      await solveMixed(problem, 'RT', 0, context),
      await solve(problem, 'hybrid'),
    ];
    for (const field of ['pressure', 'flux', 'linkOutflow'])
      expect(relativeGap(own[field], hybrid[field])).toBeLessThan(1e-8);
  },
);
