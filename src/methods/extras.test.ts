import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { probe } from '../analysis/probe.ts';
import { hasModule, runPython, scratchFolder } from '../formats/testing/python.ts';
import { solveScene } from '../index.ts';
import { buildMesh } from '../mesh/build.ts';
import { QUADRILATERAL, TRIANGLE } from '../mesh/shapes.ts';
import { problemOn, unitMesh } from '../problem/testing/build-problem.ts';
import { exportResult } from '../scene/exports/index.ts';
import { solveWith } from '../scene/testing/scenes.ts';
import { pressureDetail } from '../view/detail.ts';
import { solveProblem } from './solve-problem.ts';

const folder = scratchFolder();
/** p = 5 + x (1 - x), which P2 holds. */
const PARABOLA = {
  version: 1 as const,
  mesh: { grid: [2, 2] },
  permeability: 1,
  source: 2,
  boundary: { xmin: { pressure: 5 }, xmax: { pressure: 5 } },
  solver: { method: 'conforming', options: { degree: 2 }, tolerance: 1e-12 },
};
const NODE_PRESSURES = Array(3)
  .fill([5, 5.25, 5])
  .flat()
  .map((p) => expect.closeTo(p, 10));

test('the library returns diagnostics and named fields', async () => {
  const { diagnostics, fields } = await solveScene(PARABOLA);
  expect(diagnostics.weakInflow).toBeCloseTo(2, 10);
  expect(fields.named.nodePressure.at).toBe('node');
  expect([...fields.named.nodePressure.values]).toEqual(NODE_PRESSURES);
});

test.skipIf(!hasModule('meshio'))('meshio reads a nodal field from the VTU', async () => {
  const [{ name, bytes }] = await exportResult(await solveWith(PARABOLA), 'nodal.vtu');
  writeFileSync(join(folder, name), bytes);
  const script =
    'import meshio; print(meshio.read("nodal.vtu").point_data["nodePressure"].tolist())';
  expect(JSON.parse(runPython(script, folder))).toEqual(NODE_PRESSURES);
});

test('the probe and the picture see inside a cell', async () => {
  const { built, solution } = await solveWith(PARABOLA);
  const reading = probe({ problem: built.problem, fields: solution }, [0.1, 0.3, 0]);
  expect(reading.pressure).toBeCloseTo(5.09, 10);
  expect(reading.velocity[0]).toBeCloseTo(-0.8, 10);
  // The first triangle has x = 0, 1/2 and 1/2 at its corners.
  expect([...pressureDetail(built.problem.mesh, solution).subarray(0, 6)]).toEqual(
    [0, 0.5, 0.5, 0.5, 0.25, 0.25].map((x) => expect.closeTo(5 + x * (1 - x), 10)),
  );
});

test('a source given by region reaches a higher-order method as a function', async () => {
  const mesh = {
    outline: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
    regions: [
      {
        name: 'left',
        outline: [
          [0, 0],
          [0.5, 0],
          [0.5, 1],
          [0, 1],
        ],
      },
    ],
    cellSize: 0.5,
  };
  const source = { regions: { left: '2*x' }, default: 0 };
  const boundary = { xmax: { pressure: 0 } };
  const { built, solution } = await solveWith({
    mesh,
    permeability: 1,
    source,
    boundary,
    solver: { method: 'rt2', tolerance: 1e-12 },
  });
  const speedAt = (x) =>
    probe({ problem: built.problem, fields: solution }, [x, 0.4, 0]).velocity[0];
  expect([speedAt(0.3), speedAt(0.8)]).toEqual([0.09, 0.25].map((u) => expect.closeTo(u, 9)));
});

test.each(['conforming', 'rt1', 'rt2'])(
  '%s joins triangles to quadrilaterals on a folded surface',
  async (method) => {
    // Two panels of length √(1/2), meeting in a ridge.
    const coordinates = Float64Array.of(
      0,
      0,
      0,
      0.5,
      0,
      0.5,
      1,
      0,
      0,
      0,
      1,
      0,
      0.5,
      1,
      0.5,
      1,
      1,
      0,
    );
    const cells = {
      shapes: Uint8Array.of(QUADRILATERAL, TRIANGLE, TRIANGLE),
      nodeStart: Int32Array.of(0, 4, 7, 10),
      nodes: Int32Array.of(0, 1, 4, 3, 1, 5, 2, 1, 5, 4),
    };
    const options = method === 'conforming' ? { degree: 3 } : {};
    const { report } = await solveProblem(problemOn(buildMesh({ coordinates, cells })), {
      method,
      options,
    });
    expect(report.flow.xmax).toBeCloseTo(Math.SQRT1_2, 7);
  },
);

test.each(['conforming', 'two-point', 'rt1', 'pressure-schur', 'unstable-pair'])(
  '%s solves one cell, and still water',
  async (method) => {
    const cell = unitMesh('quadrilateral', 1);
    expect((await solveProblem(problemOn(cell), { method })).report.flow.xmax).toBeCloseTo(1, 9);
    const still = problemOn(unitMesh('quadrilateral', 3), { boundary: () => ({ pressure: 7 }) });
    const { report, pressure } = await solveProblem(still, { method });
    expect([report.status, report.inflow, pressure[4]]).toEqual(['converged', 0, 7]);
  },
);
