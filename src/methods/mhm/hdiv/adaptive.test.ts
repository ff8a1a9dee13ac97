import { describe, expect, test } from 'vitest';
import { energyError } from '../../../analysis/energy-error.ts';
import { compileExpression } from '../../../expression/evaluate.ts';
import { parseExpression } from '../../../expression/parse.ts';
import { norm } from '../../../linalg/vector.ts';
import { CELL_NAMES } from '../../../problem/testing/build-problem.ts';
import { sceneWith, sessionOn, solveWith } from '../../../scene/testing/scenes.ts';
import { errorsOn, QUADRATIC, SMOOTH } from '../../testing/manufactured.ts';
import { roughScene } from './testing/scenes.ts';

const PLANE = ['triangle', 'quadrilateral'];
const faces = (options) => ({ method: 'mhm-hdiv-faces', options });
const cells = (options) => ({ method: 'mhm-hdiv-cells', options });
const gridOf = (cell, n) => ({ cell, grid: Array(PLANE.includes(cell) ? 2 : 3).fill(n) });
const figure = ({ report }, id) => report.diagnostics.find((own) => own.id === id).value;

/** Of `SMOOTH`, under the tensor of `errorsOn`. */
function smoothError({ built, solution }) {
  const [px, py] = SMOOTH.slopes.map((slope) =>
    compileExpression(parseExpression(slope), new Map()),
  );
  const velocity = (...x) => {
    const [a, b] = [px, py].map(({ at }) => at(Float64Array.from(x))[0]);
    return [-2 * a - 0.5 * b, -0.5 * a - b];
  };
  return energyError(built.problem, solution, { velocity }, { order: 8 });
}

describe.each(CELL_NAMES)('the estimate on %s cells', (cell) => {
  test('vanishes for an exact solution', async () => {
    const { solution } = await errorsOn(QUADRATIC, gridOf(cell, 2), faces({ boxes: 2 }));
    expect(figure(solution, 'relativeEstimate')).toBeLessThan(1e-10);
  });

  test('bounds the error, within a small factor', async () => {
    const run = await errorsOn(
      SMOOTH,
      gridOf(cell, PLANE.includes(cell) ? 8 : 4),
      faces({ boxes: 2 }),
    );
    const effectivity = figure(run.solution, 'estimate') / smoothError(run);
    expect(effectivity).toBeGreaterThan(1);
    // The published effectivities on meshes as coarse as the solid ones reach 2.45.
    expect(effectivity).toBeLessThan(2.5);
  });
});

test('a flux that the traces cannot carry is in the bound', async () => {
  // p = cos(kx) e^(-ky) / k. The flux on the floor has no mean on any edge, so RT0 sees none of it.
  const k = 8 * Math.PI;
  const { built, solution } = await solveWith({
    mesh: { grid: [4, 4], cell: 'quadrilateral' },
    boundary: { ymin: { flux: `-cos(${k}*x)` }, ymax: { pressure: 0 } },
    solver: faces({ boxes: 2, degree: 0, interiorDegree: 1 }),
  });
  const velocity = (x, y) => [Math.sin(k * x), Math.cos(k * x)].map((u) => u * Math.exp(-k * y));
  const error = energyError(built.problem, solution, { velocity }, { order: 12 });
  expect(figure(solution, 'darcyTerm')).toBeLessThan(0.1 * error);
  expect(figure(solution, 'fluxTerm')).toBeGreaterThan(error);
});

describe.each(PLANE)('on %s cells', (cell) => {
  test('hanging nodes keep a linear velocity exact, and the potential with it', async () => {
    // The indicators are rounding noise, which cuts cells at random and to any depth.
    const solver = cells({ steps: 5, threshold: 0.6 });
    const { solution, pressure, velocity } = await errorsOn(QUADRATIC, gridOf(cell, 3), solver);
    const depths = solution.named.find(({ id }) => id === 'depth').values;
    expect(Math.max(...depths) - Math.min(...depths)).toBeGreaterThanOrEqual(2);
    expect(Math.max(pressure, velocity, figure(solution, 'estimate'))).toBeLessThan(1e-9);
  });

  test('cutting every cell is the uniform refinement', async () => {
    const cut = await errorsOn(SMOOTH, gridOf(cell, 4), cells({ steps: 1, threshold: 0 }));
    const fine = await errorsOn(SMOOTH, gridOf(cell, 8), cells({}));
    expect(cut.solution.report.unknowns).toBe(fine.solution.report.unknowns);
    expect(figure(cut.solution, 'estimate') / figure(fine.solution, 'estimate')).toBeCloseTo(1, 3);
  });

  test('the bound holds with hanging nodes', async () => {
    const run = await errorsOn(SMOOTH, gridOf(cell, 4), cells({ steps: 1, threshold: 0.5 }));
    const effectivity = figure(run.solution, 'estimate') / smoothError(run);
    expect(effectivity).toBeGreaterThan(1);
    expect(effectivity).toBeLessThan(4);
  });

  test.each([faces({ boxes: 3, steps: 3 }), cells({ steps: 3 })])(
    '$method lowers the estimate on rough rock with wells, and every cell balances',
    async (solver) => {
      const { summary, solution } = await solveWith({ ...roughScene(cell), solver });
      expect(summary.converged).toBe(true);
      expect(summary.massImbalance).toBeLessThan(1e-11);
      const history = summary.adaptation;
      expect(history).toHaveLength(4);
      expect(history[3].estimate).toBeLessThan(0.8 * history[0].estimate);
      expect(history[3]).toEqual({
        unknowns: summary.unknowns,
        estimate: summary.diagnostics.estimate,
      });
      const { outline, values } = solution.skeleton;
      expect(values.find(({ at }) => at === 'piece').values).toHaveLength(
        outline.pieceStart.at(-1),
      );
      expect(norm(values.find(({ at }) => at === 'macro').values)).toBeCloseTo(
        history[3].estimate,
        12,
      );
    },
  );

  test('on rough rock the estimate exceeds the distance to a far finer solution', async () => {
    const scene = { ...roughScene(cell, 8), wells: [] };
    const { built, solution } = await solveWith({ ...scene, solver: faces({ boxes: 2 }) });
    const options = { boxes: 2, pieces: 8, degree: 4, interiorDegree: 4 };
    const fine = await solveWith({ ...scene, solver: { method: 'mhm-hdiv', options } });
    const ratio =
      figure(solution, 'estimate') / energyError(built.problem, fine.solution, solution);
    expect(ratio).toBeGreaterThan(1);
    expect(ratio).toBeLessThan(5);
  });
});

test.each([faces({ boxes: 2, steps: 1 }), cells({ steps: 5, threshold: 0.5 })])(
  '$method brackets the flow through a checkerboard, which is the geometric mean',
  async (solver) => {
    // Under a unit drop in pressure, the squared error is the flow that is missing.
    const { summary } = await solveWith({
      mesh: { grid: [4, 4], cell: 'quadrilateral' },
      permeability: '(x - 0.5)*(y - 0.5) > 0 ? 9 : 1',
      solver,
    });
    const effectivity = summary.diagnostics.estimate / Math.sqrt(3 - summary.outflow);
    expect(effectivity).toBeGreaterThan(1);
    expect(effectivity).toBeLessThan(2.5);
  },
);

test('cutting a well’s cell leaves the well as it was', async () => {
  const scene = { permeability: 1, wells: [{ at: [0.4, 0.6], pressure: 3, radius: 0.01 }] };
  const mesh = { grid: [4, 4], cell: 'quadrilateral' };
  const cut = await solveWith({ ...scene, mesh, solver: cells({ steps: 1, threshold: 0 }) });
  const options = { macroCells: 'cells', refinement: 1, pieces: 2, interiorDegree: 2 };
  const halved = await solveWith({ ...scene, mesh, solver: { method: 'mhm-hdiv', options } });
  expect(cut.summary.wells[0].rate).toBeCloseTo(halved.summary.wells[0].rate, 10);
});

describe('stepping', () => {
  const checkerboard = (options) =>
    sceneWith({
      mesh: { grid: [16, 16], cell: 'quadrilateral' },
      permeability: '(x - 0.5)*(y - 0.5) > 0 ? 20 : 1',
      solver: faces({ boxes: 4, threshold: 0.5, ...options }),
    });

  test('forwards and back gives what a fresh solve gives, and solves few local problems', async () => {
    const session = sessionOn();
    for (const steps of [0, 1, 2, 1]) {
      const { summary } = await session.solve(checkerboard({ steps }));
      const fresh = await sessionOn().solve(checkerboard({ steps }));
      expect(summary.adaptation).toEqual(fresh.summary.adaptation);
      expect(summary.flow).toEqual(fresh.summary.flow);
      if (steps > 0) expect(summary.diagnostics.localSolves).toBeLessThan(16);
    }
  });

  test('starts afresh when the rock or the boundary changes', async () => {
    const session = sessionOn();
    const scene = checkerboard({ steps: 2 });
    await session.solve(scene);
    for (const change of [{ permeability: '1 + x*y' }, { boundary: { ymin: { pressure: 'x' } } }]) {
      const [kept, fresh] = [session, sessionOn()].map((own) => own.solve({ ...scene, ...change }));
      expect((await kept).summary.adaptation).toEqual((await fresh).summary.adaptation);
    }
  });

  test.each([
    [{ steps: 30 }, /as fine as the mesh/],
    [{ steps: 30, goal: 0.9 }, /after 0 steps: the estimate meets the goal/],
  ])('with %j says why it ends early', async (options, notice) => {
    const { summary } = await sessionOn().solve(checkerboard(options));
    expect(summary.notices.join()).toMatch(notice);
  });
});
