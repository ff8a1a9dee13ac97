import { describe, expect, test } from 'vitest';
import { l2Errors } from '../analysis/errors.ts';
import { fittedSlope } from '../core/slope.ts';
import { distortedMesh, mappedMesh } from '../analysis/testing/meshes.ts';
import { buildMesh } from '../mesh/build.ts';
import { QUADRILATERAL, TRIANGLE } from '../mesh/shapes.ts';
import type { Mesh } from '../mesh/types.ts';
import { CELL_NAMES, problemOn, unitGrid, unitMesh } from '../problem/testing/build-problem.ts';
import { cellVelocities } from '../problem/velocity.ts';
import { solveProblem } from './solve-problem.ts';

/** xx, yy, zz, xy, yz, xz of a tensor whose axes are not the mesh's. */
const ROTATED = [3, 2, 1.5, 1.2, -0.6, 0.7];
const ROTATED_IN_PLANE = [3, 2, 1, 1.2, 0, 0];

function times(k: number[], [x, y, z]: number[]) {
  return [
    k[0] * x + k[3] * y + k[5] * z,
    k[3] * x + k[1] * y + k[4] * z,
    k[5] * x + k[4] * y + k[2] * z,
  ];
}

function methodsFor(mesh: Mesh) {
  return mesh.axes.length === 2 ? ['hybrid', 'stream-function'] : ['hybrid'];
}

async function expectLinearPressureExact(mesh: Mesh, k: number[], gradient: number[]) {
  const pressure = (x: number, y: number, z: number) =>
    1 + gradient[0] * x + gradient[1] * y + gradient[2] * z;
  const problem = problemOn(mesh, {
    permeability: () => k,
    boundary: (x, y, z) => ({ pressure: pressure(x, y, z) }),
  });
  const velocity = times(k, gradient).map((component) => -component);
  for (const method of methodsFor(mesh)) {
    const solution = await solveProblem(problem, { method, tolerance: 1e-13 });
    expect(solution.report.status).toBe('converged');
    const velocities = cellVelocities(mesh, solution.flux);
    velocities.forEach((value, at) => expect(value).toBeCloseTo(velocity[at % 3], 10));
    solution.pressure.forEach((value, cell) => {
      const [x, y, z] = mesh.cellCentroids.subarray(3 * cell);
      expect(value).toBeCloseTo(pressure(x, y, z), 11);
    });
  }
}

describe('linear pressure is exact', () => {
  test.each(CELL_NAMES)('on a sheared mesh of %s cells, with a rotated tensor', async (cell) => {
    const mesh = mappedMesh(cell, 5, (x, y, z) => [
      x + 0.4 * y + 0.2 * z,
      0.7 * y - 0.1 * x,
      1.3 * z,
    ]);
    const solid = mesh.dimension === 3;
    await expectLinearPressureExact(mesh, solid ? ROTATED : ROTATED_IN_PLANE, [
      2,
      -1,
      solid ? 0.5 : 0,
    ]);
  });

  test.each(['triangle', 'tetrahedron'] as const)('on jittered %s cells', async (cell) => {
    const mesh = distortedMesh(cell, 5, 1);
    const solid = mesh.dimension === 3;
    await expectLinearPressureExact(mesh, solid ? ROTATED : ROTATED_IN_PLANE, [
      2,
      -1,
      solid ? 0.5 : 0,
    ]);
  });

  test('on triangles and quadrilaterals together, some of them clockwise', async () => {
    const { coordinates, cells } = unitGrid('quadrilateral', 6);
    const pieces = Array.from(cells.shapes, (_, box) => {
      const [a, b, c, d] = cells.nodes.subarray(4 * box);
      return [
        [[a, b, c, d]],
        [
          [a, c, b],
          [a, c, d],
        ],
        [[d, c, b, a]],
      ][(box % 5) % 3];
    }).flat();
    const nodeStart = [0];
    for (const piece of pieces) nodeStart.push(nodeStart.at(-1)! + piece.length);
    const mesh = buildMesh({
      coordinates,
      cells: {
        shapes: Uint8Array.from(pieces, (piece) => (piece.length === 3 ? TRIANGLE : QUADRILATERAL)),
        nodeStart: Int32Array.from(nodeStart),
        nodes: Int32Array.from(pieces.flat()),
      },
    });
    await expectLinearPressureExact(mesh, ROTATED_IN_PLANE, [2, -1, 0]);
  });

  test('on a section in the x-z plane', async () => {
    const mesh = mappedMesh('triangle', 5, (x, y) => [x, 7, y]);
    await expectLinearPressureExact(mesh, [3, 9, 2, 0, 0, 1.2], [2, 0, -1]);
  });

  test('on a sheet that is tilted in space', async () => {
    const mesh = mappedMesh('quadrilateral', 5, (x, y) => [x, y, x]);
    await expectLinearPressureExact(mesh, [2, 5, 2, 0, 0, 0], [1, -3, 1]);
  });
});

describe('pressure and flux converge at first order', () => {
  const { sin, cos, PI } = Math;
  const pressure = (x: number, y: number, z: number) => sin(PI * x + y + 0.5 * z);

  test.each(CELL_NAMES.flatMap((cell) => [false, true].map((bent) => ({ cell, bent }))))(
    'on $cell cells, bent: $bent',
    async ({ cell, bent }) => {
      const solid = unitMesh(cell, 1).dimension === 3;
      const k = solid ? ROTATED : ROTATED_IN_PLANE;
      const wave = [PI, 1, solid ? 0.5 : 0];
      const kWave = times(k, wave);
      const curvature = kWave[0] * wave[0] + kWave[1] * wave[1] + kWave[2] * wave[2];
      const velocity = (x: number, y: number, z: number) => {
        const slope = -cos(PI * x + y + 0.5 * z);
        return [slope * kWave[0], slope * kWave[1], slope * kWave[2]] as const;
      };
      const bend = bent ? 0.06 : 0;

      const counts = solid ? [3, 6, 12] : [8, 16, 32];
      const errors = [];
      for (const n of counts) {
        const mesh = mappedMesh(cell, n, (x, y, z) => [
          x + bend * sin(PI * x) * sin(PI * y) * (1 + z),
          y + bend * sin(2 * x + y),
          z * (1 + bend * x * y),
        ]);
        const solution = await solveProblem(
          problemOn(mesh, {
            permeability: () => k,
            source: (x, y, z) => curvature * pressure(x, y, z),
            boundary: (x, y, z) => ({ pressure: pressure(x, y, z) }),
          }),
        );
        expect(solution.report.status).toBe('converged');
        expect(solution.report.massImbalance).toBeLessThan(1e-13);
        errors.push(l2Errors(mesh, solution, { pressure, velocity }));
      }

      const sizes = counts.map((n) => 1 / n);
      expect(
        fittedSlope(
          sizes,
          errors.map((e) => e.pressure),
        ),
      ).toBeGreaterThan(0.95);
      expect(
        fittedSlope(
          sizes,
          errors.map((e) => e.velocity),
        ),
      ).toBeGreaterThan(0.95);
      // On a cube of side h the best constant misses by h ‖∇f‖ / √12; allow half as much again.
      const best = (sizes[2] * Math.hypot(...wave)) / Math.sqrt(24);
      expect(errors[2].pressure).toBeLessThan(1.5 * best);
      expect(errors[2].velocity).toBeLessThan(1.5 * best * Math.hypot(...kWave));
    },
  );
});
