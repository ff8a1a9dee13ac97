import { describe, expect, test } from 'vitest';
import { equalFluxSeeds } from '../../analysis/streamlines/seeds.ts';
import { Tracer } from '../../analysis/streamlines/tracer.ts';
import { maxAbs } from '../../linalg/vector.ts';
import { buildMesh, uniformElements } from '../../mesh/build.ts';
import { firstCell } from '../../mesh/faces.ts';
import { refineUniformly } from '../../mesh/refine/uniform.ts';
import { SEGMENT, TRIANGLE } from '../../mesh/shapes.ts';
import { massDefects } from '../../problem/balance.ts';
import { problemOn } from '../../problem/testing/build-problem.ts';
import { cellVelocities } from '../../problem/velocity.ts';
import { METHODS } from '../catalogue.ts';
import { solveProblem, verdictOn } from '../solve-problem.ts';

const TIPS = [
  [-1, 0],
  [1, 0],
  [0, 1],
  [0, -1],
];
const K = [2, 1, 3, 4];
const FAR = [10, 0, 1, 2];
const JOINT = K.reduce((sum, k, leaf) => sum + k * FAR[leaf], 0) / 10;
const leafAt = (x: number, y: number) => TIPS.findIndex(([u, v]) => u * x + v * y > 1e-9);

/** Four unit leaves round the z axis, as segments or as sheets of unit width. */
function star(shape: number) {
  const points = [[0, 0], ...TIPS].flatMap(([x, y]) => [x, y, 0, x, y, 1]);
  const nodes = [2, 4, 6, 8].flatMap((n) =>
    shape === SEGMENT ? [0, n] : [0, n, n + 1, 0, n + 1, 1],
  );
  const cells = uniformElements(shape, Int32Array.from(nodes));
  const source = { coordinates: Float64Array.from(points), cells };
  return problemOn(buildMesh(refineUniformly(refineUniformly(source))), {
    permeability: (x, y) => K[leafAt(x, y)],
    boundary: (x, y) => (Math.hypot(x, y) > 0.999 ? { pressure: FAR[leafAt(x, y)] } : undefined),
  });
}

describe.each([
  ['segments', SEGMENT],
  ['triangles', TRIANGLE],
])('four leaves of %s', (_, shape) => {
  const problem = star(shape);
  const { mesh } = problem;

  test('share the weighted mean of their far pressures', async () => {
    const solution = await solveProblem(problem, { tolerance: 1e-12 });
    expect(solution.report.status).toBe('converged');
    expect(maxAbs(massDefects(problem, solution))).toBeLessThan(1e-13);
    const velocities = cellVelocities(mesh, solution.flux);
    solution.pressure.forEach((pressure, cell) => {
      const [x, y] = mesh.cellCentroids.subarray(3 * cell);
      const leaf = leafAt(x, y);
      expect(pressure).toBeCloseTo(JOINT + Math.hypot(x, y) * (FAR[leaf] - JOINT), 9);
      for (const i of [0, 1]) {
        expect(velocities[3 * cell + i]).toBeCloseTo(
          K[leaf] * (JOINT - FAR[leaf]) * TIPS[leaf][i],
          9,
        );
      }
    });
  });

  test('divide particles as they divide the flow', async () => {
    const flow = { problem, fields: await solveProblem(problem) };
    const tracer = new Tracer(flow);
    const shares = [0, 0, 0, 0];
    for (const seed of equalFluxSeeds(flow, 4000)) {
      const [x, y] = mesh.cellCentroids.subarray(3 * firstCell(mesh, tracer.trace(seed).endFace));
      shares[leafAt(x, y)] += 1 / 4000;
    }
    const inflow = K[0] * (FAR[0] - JOINT);
    for (const leaf of [1, 2, 3]) {
      // Four standard deviations of the binomial share.
      expect(Math.abs(shares[leaf] - (K[leaf] * (JOINT - FAR[leaf])) / inflow)).toBeLessThan(0.032);
    }
  });

  test('count a junction that leaks as a defect', async () => {
    const solution = await solveProblem(problem);
    solution.flux[mesh.faceCount] += 0.5;
    expect(massDefects(problem, solution)[mesh.cellCount]).toBeCloseTo(0.5, 7);
  });

  test('are refused by the methods that cannot join them', () => {
    for (const method of METHODS.filter(({ joinsSheets }) => !joinsSheets)) {
      expect(verdictOn(method, problem)).toMatch(/three or more cells meet at the face at/);
    }
  });
});
