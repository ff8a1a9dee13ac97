import { describe, expect, test } from 'vitest';
import { l2Errors } from '../../../analysis/errors.ts';
import { InputError } from '../../../core/errors.ts';
import type { OptionValues } from '../../../core/options.ts';
import { seededRandom } from '../../../core/random.ts';
import { buildMesh } from '../../../mesh/build.ts';
import { type CellName, gridSource } from '../../../mesh/grid.ts';
import type { Mesh } from '../../../mesh/types.ts';
import { CELL_NAMES, problemOn, unitMesh } from '../../../problem/testing/build-problem.ts';
import type { Problem, Solution } from '../../../problem/types.ts';
import { solveProblem } from '../../solve-problem.ts';
import { meshWithout, relativeGap } from '../../testing/problems.ts';
import { MULTISCALE_DARCY } from './methods.ts';

async function solve(problem: Problem, method: string, options: OptionValues = {}, hooks = {}) {
  const solution = await solveProblem(problem, { method, options, tolerance: 1e-10 }, hooks);
  expect(solution.report.status, solution.report.notices.join(' ')).toBe('converged');
  return solution;
}

const diagnostic = ({ report }: Solution, id: string) =>
  report.diagnostics.find((own) => own.id === id)!.value;

/** Without its grid, so that boxes cut through it and their faces are jagged. */
function unstructured(cell: CellName, n: number) {
  const d = cell === 'triangle' || cell === 'quadrilateral' ? 2 : 3;
  const jitter = cell === 'prism' || cell === 'hexahedron' ? 0 : 0.25;
  const source = gridSource({ cell, grid: Array(d).fill(n), size: Array(d).fill(1), jitter });
  return buildMesh({ ...source, grid: undefined });
}

/** Every kind of datum at once. */
function busyProblem(mesh: Mesh) {
  const random = seededRandom(5);
  const cell = mesh.cellCount >> 1;
  return problemOn(mesh, {
    permeability: () => {
      const size = 100 ** random.uniform();
      return [2, 1, 1.5, 0.5, 0.2, 0.1].map((k) => size * k);
    },
    source: (x, y) => x - y * y,
    boundary: (x, y) =>
      x < 1e-9
        ? { pressure: 1 }
        : x > 1 - 1e-9
          ? { pressure: -1, conductance: 3 }
          : y < 1e-9
            ? { flux: x }
            : undefined,
    links: [
      { cell, conductance: 4, pressure: 2 },
      { cell, conductance: 1, pressure: -3 },
      { cell: 1, conductance: 9, pressure: 0 },
    ],
  });
}

describe.each(CELL_NAMES)('on %ss', (cell) => {
  const plane = cell === 'triangle' || cell === 'quadrilateral';
  const mesh = unstructured(cell, plane ? 11 : 3);
  const boxes = plane ? 3 : 2;

  test.each([
    ['mhm', { degree: 0 }],
    ['mhm', { degree: 0, refinement: 1, localDegree: 1 }],
    ['mhm', { degree: 0, innerBoxes: 2, macroCells: 'triangles' }],
    ['mhm-rt0', { degree: 1, pieces: 2 }],
    ['pgmhm', { degree: 0, macroCells: 'ells', pressure: 'enriched' }],
  ])('%s %o is exact for a uniform flow across jagged faces', async (method, options) => {
    const pressure = (x: number, y: number, z: number) => 1 + 2 * x - y + (plane ? 0 : z);
    const problem = {
      ...problemOn(mesh, {
        permeability: () => [2, 1, 1, 0.5, 0, 0],
        boundary: (x, y, z) => ({ pressure: pressure(x, y, z) }),
      }),
      variation: {
        boundary: (_: number, p: Float64Array) =>
          new Float64Array(p.length / 3).map((_, q) =>
            pressure(p[3 * q], p[3 * q + 1], p[3 * q + 2]),
          ),
      },
    };
    const solution = await solve(problem, method, { boxes, ...options });
    const errors = l2Errors(
      mesh,
      solution,
      { pressure, velocity: () => [-3.5, 0, plane ? 0 : -1] },
      2,
    );
    expect(errors.velocity).toBeLessThan(1e-9);
    if (method !== 'mhm-rt0') expect(errors.pressure).toBeLessThan(1e-10);
    expect(solution.report.massImbalance).toBeLessThan(1e-10);
  });

  test('RT0 local problems with the finest skeleton are the fine solution, whatever the data', async () => {
    const problem = busyProblem(mesh);
    const fine = await solve(problem, 'hybrid');
    for (const inner of [{}, { innerBoxes: 2, innerPieces: 256 }] as OptionValues[]) {
      const solution = await solve(problem, 'mhm-rt0', { boxes, degree: 0, pieces: 256, ...inner });
      expect(relativeGap(solution.flux, fine.flux)).toBeLessThan(1e-8);
      expect(relativeGap(solution.pressure, fine.pressure)).toBeLessThan(1e-8);
      expect(relativeGap(solution.linkOutflow, fine.linkOutflow)).toBeLessThan(1e-8);
    }
  });
});

test('with one macro cell, primal MHM is the conforming method', async () => {
  const mesh = unstructured('triangle', 6);
  const busy = busyProblem(mesh);
  const problem = {
    ...busy,
    boundary: problemOn(mesh, { boundary: (x) => ({ flux: x }) }).boundary,
  };
  const conforming = await solve(problem, 'conforming', { degree: 2 });
  const solution = await solve(problem, 'mhm', { boxes: 1, localDegree: 2 });
  expect(relativeGap(solution.pressure, conforming.pressure)).toBeLessThan(1e-8);
  expect(relativeGap(solution.linkOutflow, conforming.linkOutflow)).toBeLessThan(1e-8);
});

test('local refinement is the same as a finer mesh', async () => {
  const data = {
    permeability: (x: number) => (x < 0.5 ? 1 : 7),
    source: (_: number, y: number) => Number(y < 0.25),
  };
  const options = { boxes: 2, degree: 1, pieces: 2 };
  for (const method of ['mhm', 'mhm-rt0', 'pgmhm']) {
    const coarse = await solve(problemOn(unitMesh('triangle', 4), data), method, {
      ...options,
      refinement: 1,
    });
    const fine = await solve(problemOn(unitMesh('triangle', 8), data), method, options);
    expect(coarse.report.flow.xmax).toBeCloseTo(fine.report.flow.xmax, 10);
  }
});

test.each(MULTISCALE_DARCY)(
  '$id balances its macro cells, with holes and gravity',
  async (method) => {
    const mesh = meshWithout(
      unstructured('triangle', 12),
      (x, y) => Math.hypot(x - 0.3, y - 0.7) < 0.15,
    );
    const problem: Problem = { ...busyProblem(mesh), gravity: [0, -2, 0] };
    const solution = await solve(problem, method.id, 'boxes' in method.options ? { boxes: 4 } : {});
    const fine = await solve(problem, 'hybrid');
    expect(diagnostic(solution, 'macroImbalance')).toBeLessThan(1e-12);
    expect(solution.report.inflow).toBeCloseTo(solution.report.outflow, 9);
    expect(Math.abs(solution.report.flow.xmax / fine.report.flow.xmax - 1)).toBeLessThan(0.1);
  },
);

test('water at rest under gravity stays at rest', async () => {
  const problem = problemOn(unstructured('triangle', 8), {
    boundary: () => undefined,
    gravity: [0, -9, 0],
  });
  const { flux, pressure } = await solve(problem, 'mhm', { boxes: 3 });
  expect(Math.max(...flux.map(Math.abs))).toBeLessThan(1e-12);
  const y = problem.mesh.cellCentroids;
  pressure.forEach((p, cell) => expect(p).toBeCloseTo(9 * (0.5 - y[3 * cell + 1]), 10));
});

test.each([1e-13, 1, 1e6])('lenses of contrast 1e8 in rock of permeability %f', async (k) => {
  const problem = problemOn(unitMesh('triangle', 24), {
    permeability: (x, y) => k * (Math.sin(17 * x) * Math.sin(13 * y) > 0.4 ? 1e8 : 1),
  });
  const fine = await solve(problem, 'hybrid');
  const mixed = await solve(problem, 'mhm-rt0', { boxes: 4, degree: 0, pieces: 6 });
  expect(mixed.report.flow.xmax / fine.report.flow.xmax).toBeCloseTo(1, 6);
  const primal = await solve(problem, 'mhm', { boxes: 4, pieces: 3 });
  expect(Math.abs(primal.report.flow.xmax / fine.report.flow.xmax - 1)).toBeLessThan(0.2);
});

test.each(['triangle', 'quadrilateral'] as const)(
  'coarse RT0 is RT0 on the coarse %ss',
  async (cell) => {
    const data = {
      permeability: (x: number, y: number) => 1 + Math.floor(3 * x) + 4 * Math.floor(3 * y),
      source: () => 5,
    };
    const coarse = await solve(problemOn(unitMesh(cell, 3), data), 'hybrid');
    const macroCells = cell === 'triangle' ? 'triangles' : 'boxes';
    const solution = await solve(problemOn(unitMesh(cell, 12), data), 'coarse-rt0', {
      boxes: 3,
      macroCells,
    });
    expect(solution.report.flow.xmax).toBeCloseTo(coarse.report.flow.xmax, 8);
    expect(Math.max(...solution.pressure)).toBeCloseTo(Math.max(...coarse.pressure), 8);
  },
);

test("Chen and Hou's method lacks only the response to sources", async () => {
  const mesh = unitMesh('quadrilateral', 12);
  const permeability = (x: number, y: number) => 2 + Math.sin(20 * x * y);
  const gap = async (source: (x: number) => number) => {
    const problem = problemOn(mesh, { permeability, source });
    const mhm = await solve(problem, 'mhm-rt0', { boxes: 3, degree: 0 });
    return relativeGap((await solve(problem, 'mixed-msfem', { boxes: 3 })).flux, mhm.flux);
  };
  expect(await gap((x) => Math.floor(3 * x))).toBeLessThan(1e-12);
  expect(await gap((x) => 50 * Math.sin(18 * x))).toBeGreaterThan(0.1);
});

test('the three parts sum to the pressure', async () => {
  const { named, pressure } = await solve(busyProblem(unitMesh('triangle', 8)), 'mhm', {
    boxes: 2,
  });
  const [coarse, faces, sources] = named!.map(({ values }) => values);
  expect(
    relativeGap(
      coarse.map((p, c) => p + faces[c] + sources[c]),
      pressure,
    ),
  ).toBeLessThan(1e-13);
  const unloaded = await solve(problemOn(unitMesh('triangle', 8)), 'mhm', { boxes: 2 });
  expect(Math.max(...unloaded.named![2].values.map(Math.abs))).toBe(0);
});

test('a stroke solves only the macro cells that it touches, to the same answer', async () => {
  const mesh = unitMesh('triangle', 16);
  const hooks = { memory: new Map() };
  const painted = problemOn(mesh, {
    permeability: (x, y) => (Math.hypot(x - 0.25, y - 0.1) < 0.08 ? 50 : 1),
  });
  const first = await solve(problemOn(mesh), 'mhm', { boxes: 4 }, hooks);
  const second = await solve(painted, 'mhm', { boxes: 4 }, hooks);
  expect([first, second].map((solution) => diagnostic(solution, 'localSolves'))).toEqual([16, 2]);
  expect(second.flux).toEqual((await solve(painted, 'mhm', { boxes: 4 })).flux);
});

describe('an inadmissible pair of degrees is explained', () => {
  const problem = problemOn(unitMesh('triangle', 4), {
    boundary: () => ({ pressure: 0 }),
    source: () => 1,
  });

  test.each([
    [1, 1, /largest on the macro face through .* here k = 1 and ℓ = 1/],
    [1, 2, /moves nothing.* ℓ \+ 2 for an odd one; here k = 2 and ℓ = 1/],
    [3, 4, /moves nothing/],
    [2, 1, /has 3 multipliers, but the local functions beside it can tell only 2 apart/],
  ])('ℓ = %i, k = %i', async (degree, localDegree, message) => {
    const solving = solve(problem, 'primal-hybrid', { degree, localDegree });
    await expect(solving).rejects.toThrow(InputError);
    await expect(solving).rejects.toThrow(message);
  });

  test('but finer sub-meshes admit it', async () => {
    await solve(problem, 'mhm', { macroCells: 'cells', degree: 1, localDegree: 1, refinement: 2 });
  });
});
