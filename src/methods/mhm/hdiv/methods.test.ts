import { describe, expect, test } from 'vitest';
import { energyError } from '../../../analysis/energy-error.ts';
import { InputError } from '../../../core/errors.ts';
import { maxAbs } from '../../../linalg/vector.ts';
import { CELL_NAMES } from '../../../problem/testing/build-problem.ts';
import { sceneWith, sessionOn, solveWith } from '../../../scene/testing/scenes.ts';
import { CUBIC, errorsOn, LINEAR, QUADRATIC } from '../../testing/manufactured.ts';
import { roughScene } from './testing/scenes.ts';

const hdiv = (options) => ({ method: 'mhm-hdiv', options });
const gridOf = (cell, n, more = {}) => ({
  cell,
  grid: Array(cell === 'triangle' || cell === 'quadrilateral' ? 2 : 3).fill(n),
  ...more,
});
const gap = (a, b) => maxAbs(a.map((value, k) => value - b[k])) / maxAbs(b);

describe('MHM-H(div) is exact for what its spaces hold, under every kind of condition', () => {
  test.each(CELL_NAMES.flatMap((cell) => ['condensed', 'basis'].map((route) => [cell, route])))(
    'a linear velocity on %s cells, by the %s route',
    async (cell, route) => {
      const solver = hdiv({ boxes: 2, interiorDegree: 2, route });
      const mesh = { ...gridOf(cell, 2), grid: [4, 2, 2].slice(0, gridOf(cell, 2).grid.length) };
      const { pressure, velocity } = await errorsOn(QUADRATIC, mesh, solver);
      expect(Math.max(pressure, velocity)).toBeLessThan(1e-10);
    },
  );

  test.each(['bubbles', 'all'])('a cubic pressure, with %s of degree 5', async (enrich) => {
    for (const cell of ['triangle', 'quadrilateral']) {
      const solver = hdiv({ boxes: 2, degree: 2, interiorDegree: 5, enrich });
      const { pressure, velocity } = await errorsOn(CUBIC, gridOf(cell, 4), solver);
      expect(Math.max(pressure, velocity)).toBeLessThan(1e-9);
    }
  });

  test('a uniform flow under gravity, through jagged macro faces', async () => {
    const mesh = gridOf('triangle', 9, { jitter: 0.25 });
    const solver = hdiv({ boxes: 3, degree: 0, interiorDegree: 1 });
    const { pressure, velocity } = await errorsOn(LINEAR, mesh, solver, [0.3, -2, 0]);
    expect(Math.max(pressure, velocity)).toBeLessThan(1e-10);
  });
});

describe.each(['triangle', 'quadrilateral'])('on rough %s cells with wells', (cell) => {
  test.each([
    { degree: 0, interiorDegree: 0 },
    { degree: 1, interiorDegree: 3, pieces: 2 },
    { degree: 1, interiorDegree: 2, enrich: 'all', boundaryFaces: 'fine', macroCells: 'ells' },
    { degree: 1, interiorDegree: 1, refinement: 1 },
  ])('both routes agree for %j', async (options) => {
    const [a, b] = await Promise.all(
      ['condensed', 'basis'].map((route) =>
        solveWith({ ...roughScene(cell), solver: hdiv({ boxes: 2, ...options, route }) }),
      ),
    );
    expect(b.summary.converged).toBe(true);
    for (const part of ['pressure', 'flux', 'linkOutflow']) {
      expect(gap(a.solution[part], b.solution[part])).toBeLessThan(1e-10);
    }
  });

  test.each([1, 2])('the finest skeleton gives RT%i', async (degree) => {
    const options = { boxes: 3, degree, interiorDegree: degree, pieces: 64 };
    const multiscale = await solveWith({ ...roughScene(cell), solver: hdiv(options) });
    const solver = { method: `rt${degree}`, tolerance: 1e-12 };
    const fine = await solveWith({ ...roughScene(cell), solver });
    expect(gap(multiscale.solution.pressure, fine.solution.pressure)).toBeLessThan(1e-9);
    expect(energyError(fine.built.problem, multiscale.solution, fine.solution)).toBeLessThan(1e-8);
  });
});

test('a stroke solves again only the macro cell that it is in', async () => {
  const session = sessionOn();
  const scene = sceneWith({ mesh: { grid: [16, 16] }, solver: hdiv({ boxes: 4 }) });
  await session.solve(scene);
  const strokes = [{ points: [[0.37, 0.37]], radius: 0.06, value: 100 }];
  const { summary } = await session.solve({ ...scene, strokes });
  expect(summary.diagnostics).toMatchObject({ macroCells: 16, localSolves: 1 });
  expect(summary.diagnostics.regularity).toBeLessThan(0.8);
});

test.each([
  ['mhm-hdiv', [4, 4], { degree: 2, interiorDegree: 1 }, /interior degree 1 is below the face/],
  ['mhm-hdiv-faces', [4, 4], { degree: 3 }, /Raise the interior degree to 3/],
  ['mhm-hdiv-cells', [4, 4], { degree: 1, interiorDegree: 0 }, /below the face degree 1/],
  ['mhm-hdiv', [2, 2, 2], { interiorDegree: 3 }, /at most 2, not 3/],
  ['mhm-hdiv-cells', [2, 2, 2], {}, /needs a plane mesh/],
])('%s on the grid %j explains why not %j', async (method, grid, options, message) => {
  const solve = solveWith({ mesh: { grid }, solver: { method, options } });
  await expect(solve).rejects.toThrow(InputError);
  await expect(solve).rejects.toThrow(message);
});
